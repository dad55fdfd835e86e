import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CASES } from './models';
import { newMapper } from '../support';

const folder = join(__dirname, 'v1');

test('each stored file has its models', () => {
  expect(readdirSync(folder).sort()).toEqual(
    Object.keys(CASES)
      .map((name) => `${name}.json`)
      .sort(),
  );
});

test.each(Object.entries(CASES))('%s opens whole, and is written back the same', (name, { options, type, value }) => {
  const mapper = newMapper(options);
  const stored = readFileSync(join(folder, `${name}.json`), 'utf8').trimEnd();
  const read = mapper.fromJson(stored, type);
  expect(read).toStrictEqual(value);
  expect(mapper.toJson(read, type)).toBe(stored);
  expect(mapper.toJson(value, type)).toBe(stored);
});
