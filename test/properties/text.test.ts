// The scanners of text, with JSON.parse as the judge.
import fc from 'fast-check';
import { Mapper, MappingError, t } from 'polymapper';
import { NumberLiterals } from '../../src/scanner/number-literals';
import { collect, errorOf } from '../support';
import { SEEDED } from './models';

type Path = (string | number)[];

/** JSON text, with its members in the order of the text and the numbers that count as being in it. */
interface Written {
  text: string;
  numbers: string[];
  members?: [string | number, Written][];
}

const mapper = new Mapper();
const blank = fc.constantFrom('', '', '', ' ', '\n', '\r\n\t ');
const LONG = ['9007199254740992', '9007199254740993', '-1234567890123456789', '0.1000000000000000001'];
const NUMBERS = ['0', '-0', '1', '1.0', '1E+0', '10e-1', '0.1', '-2.50', '1e40', ...LONG];
const KEYS = ['"a"', '"\\u0061"', '"b"', '"0"', '""', '"__proto__"', '"\\\\"', '"],\\""', `"${'k'.repeat(120)}"`];
const key = fc.constantFrom(...KEYS);
const STRING_PARTS = ['a', 'é😀', '\\"', '\\\\', '\\n', '\\u0020', '[', ']', '{', '}', ',', ' 1.0 ', 'x'.repeat(40)];

const scalar = fc.oneof(
  fc.constantFrom(...NUMBERS).map((text): Written => ({ text, numbers: [text] })),
  fc.constantFrom('true', 'false', 'null').map((text): Written => ({ text, numbers: [] })),
  fc.array(fc.constantFrom(...STRING_PARTS, ...LONG), { maxLength: 4 }).map((parts): Written => {
    const text = `"${parts.map((part) => (LONG.includes(part) ? `${part};` : part)).join('')}"`;
    return { text, numbers: parts.filter((part) => LONG.includes(part)) };
  }),
);

function containers(value: fc.Arbitrary<Written>, size: fc.ArrayConstraints) {
  const members = fc.array(fc.tuple(key, blank, value), size);
  return fc.tuple(fc.boolean(), members, blank).map(([isArray, all, last]): Written => {
    const inside = all.map(([name, gap, { text }]) => `${isArray ? '' : `${gap}${name}${gap}:`}${gap}${text}`).join();
    return {
      text: isArray ? `[${inside}${last}]` : `{${inside}${last}}`,
      numbers: all.flatMap(([, , { numbers }]) => numbers),
      members: all.map(([name, , member], index) => [isArray ? index : JSON.parse(name), member]),
    };
  });
}

const nested = (inner: fc.Arbitrary<Written>) => fc.oneof(scalar, containers(inner, { maxLength: 4 }));
const written = nested(nested(fc.oneof(nested(scalar), containers(scalar, { minLength: 31, maxLength: 36 }))));

const DAMAGE = [...'[]{},:"\\/-+.e0x\' \n\t\u00a0', '', 'true', '\\u', '//'];
const damaged = (texts: fc.Arbitrary<string>) =>
  fc
    .tuple(
      texts,
      fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1e9), fc.constantFrom(...DAMAGE)), { maxLength: 2 }),
    )
    .map(([whole, edits]) =>
      edits.reduce((text, [place, removed, added]) => {
        const characters = [...text];
        characters.splice(place % (characters.length + 1), removed, added);
        return characters.join('');
      }, whole),
    );

function parsed(text: string): { value?: any; error?: string } {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    return { error: (error as Error).message };
  }
}

/** `t.json` refuses a number beyond a double. */
const hasInfinity = (value: unknown): boolean =>
  typeof value === 'object' ? Object.values(value ?? {}).some(hasInfinity) : value === Infinity || value === -Infinity;

/** JSON.parse takes the text, or would if the right text followed. */
function beginsJson(text: string) {
  const { error } = parsed(text);
  return !error || error.includes('end of JSON') || Number(/at position (\d+)/.exec(error)?.[1]) >= text.length;
}

test('a syntax error is located at the token where JSON.parse gives up', () => {
  const property = fc.property(damaged(written.map(({ text }) => text)), (text) => {
    if (!parsed(text).error) return;
    const { message } = errorOf(() => mapper.fromJson(text, t.json));
    const [line, column] = /line (\d+), column (\d+)/.exec(message)!.slice(1).map(Number);
    const offset = text.split('\n', line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
    const [token] = /^(?:"(?:[^"\\]|\\[^])*["\\]?|[^ \t\r\n[\]{}",:]+|[^]|)/.exec(text.slice(offset))!;
    expect(token).not.toMatch(/^[ \t\r\n]/);
    expect(beginsJson(text.slice(0, offset))).toBe(true);
    const end = offset + token.length;
    if (end < text.length) expect(beginsJson(text.slice(0, end + 1))).toBe(false);
  });
  fc.assert(property, SEEDED);
});

test('an array stream gives the items of JSON.parse or fails with it, wherever its chunks end', async () => {
  const documents = fc.tuple(fc.array(written, { maxLength: 4 }), written, blank, fc.boolean());
  const cases = documents.chain(([items, other, gap, isInside]) => {
    const array = `${gap}[${gap}${items.map(({ text }) => text).join(`${gap},`)}]${gap}`;
    const text = isInside ? `{"before":${other.text},${gap}"items":${array},"after":${other.text}}` : array;
    return fc.tuple(damaged(fc.constant(text)), fc.constant(isInside));
  });
  const sizes = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1 });
  const property = fc.asyncProperty(cases, sizes, fc.boolean(), async ([text, isInside], lengths, asBytes) => {
    const whole = asBytes ? Buffer.from(text) : text;
    const chunks: (string | Uint8Array)[] = [];
    for (let start = 0; start < whole.length;) {
      chunks.push(whole.slice(start, (start += lengths[chunks.length % lengths.length])));
    }
    const items = collect(mapper.readStream(chunks, t.json, { path: isInside ? ['items'] : [] }));
    const { value } = parsed(text);
    const expected = isInside ? value?.items : value;
    if (Array.isArray(expected) && !hasInfinity(expected)) expect(await items).toEqual(expected);
    else await expect(items).rejects.toBeInstanceOf(MappingError);
  });
  await fc.assert(property, SEEDED);
});

describe('the digits of numbers', () => {
  /** Each value that JSON.parse keeps, with its path and its container. */
  function placesIn(value: Written, path: Path = [], container = value): [Path, Written, Written][] {
    const members = [...new Map(value.members)];
    return [[path, value, container], ...members.flatMap(([step, member]) => placesIn(member, [...path, step], value))];
  }

  test('are found at each path', () => {
    const property = fc.property(written, (document) => {
      const literals = new NumberLiterals(document.text);
      const root = JSON.parse(document.text);
      for (const [path, { text }] of placesIn(document)) {
        const value = path.reduce((container, step) => container[step], root);
        expect(literals.at(path)).toBe(typeof value === 'number' ? text : undefined);
        expect(literals.at([...path, 99])).toBeUndefined();
      }
    });
    fc.assert(property, SEEDED);
  });

  test('are found by value within each path, in any order of questions', () => {
    const questions = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...NUMBERS).map(Number), fc.boolean()), {
      minLength: 20,
    });
    const property = fc.property(written, questions, (document, all) => {
      const literals = new NumberLiterals(document.text);
      const places = placesIn(document);
      for (const [place, number, goesAstray] of all) {
        const [path, value, container] = places[place % 4 === 0 ? 0 : place % places.length];
        const { numbers } = /^[tfn]/.test(value.text) ? container : value;
        const expected = [...new Set(numbers.filter((spelling) => Number(spelling) === number))].slice(0, 2);
        expect(literals.within(goesAstray ? [...path, 'nowhere', 0] : path, number)).toEqual(expected);
      }
    });
    fc.assert(property, SEEDED);
  });
});
