// JSON that earlier versions wrote, by `toJson` of each case. These files never change; a new format gets a new folder.
// Commit 943f398 (release 0.1.0) wrote v1/, and commit 2121695 wrote v2/.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newMapper } from '../support';
import { CASES } from './models';
import { CASES_V2 } from './models-v2';

describe.each([
  ['v1', CASES],
  ['v2', CASES_V2],
])('%s', (version, byName) => {
  const folder = join(__dirname, version);
  const textOf = (name: string) => readFileSync(join(folder, `${name}.json`), 'utf8').trimEnd();
  const cases = Object.entries(byName);

  test('each stored file has its models', () => {
    expect(readdirSync(folder).sort()).toEqual(cases.map(([name]) => `${name}.json`).sort());
  });

  for (const [name, { options, type, value, original }] of cases) {
    if (original === undefined) {
      test(`${name} opens whole, and is written back the same`, () => {
        const mapper = newMapper(options);
        const stored = textOf(name);
        const read = mapper.fromJson(stored, type);
        expect(read).toStrictEqual(value);
        expect(mapper.toJson(read, type)).toBe(stored);
        expect(mapper.toJson(value, type)).toBe(stored);
      });
    } else {
      test(`${name} opens with all that it holds, and loses no more when it is stored again`, () => {
        const mapper = newMapper(options);
        const read = mapper.fromJson(textOf(name), type);
        expect(read).toStrictEqual(value);
        expect(mapper.fromJson(mapper.toJson(read, type), type)).toStrictEqual(value);
      });
    }
  }
});
