import { t } from 'polymapper';
import { errorOf, messageOf, mistakeOf, newMapper, summaryOf } from '../support';

const mapper = newMapper();

describe('encodings', () => {
  const text = '{"a":"é€😀\uFFFD\uFEFF"}';
  const utf16 = (source: string) => Buffer.from(source, 'utf16le');

  test.each([
    ['a string with a mark', `\uFEFF${text}`],
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', utf16(text)],
    ['UTF-16LE with a mark', utf16(`\uFEFF${text}`)],
    ['UTF-16BE', utf16(text).swap16()],
    ['UTF-16BE with a mark', utf16(`\uFEFF${text}`).swap16()],
    ['an ArrayBuffer', new TextEncoder().encode(text).buffer as any],
  ])('%s reads as clean text does', (_name, input) => {
    expect(mapper.fromJson(input, t.json)).toEqual(JSON.parse(text));
  });

  test.each([
    ['Windows-1252', Buffer.from('{\n"a":"café"}', 'latin1'), 'line 2, column 9'],
    ['UTF-32', Uint8Array.of(0x31, 0, 0, 0), 'UTF-32'],
    ['half of UTF-16', utf16(text).subarray(0, 5), 'UTF-16'],
    ['UTF-16 that was read as UTF-8', utf16('{}').toString(), 'misread'],
  ])('%s is refused for its encoding', (_name, input, detail) => {
    const error = errorOf(() => mapper.fromJson(input, t.json));
    expect(summaryOf(error)).toEqual(['syntax']);
    expect(error.message).toContain('encoding');
    expect(error.message).toContain(detail);
  });
});

test.each([
  ['', 1, 1, 'empty'],
  [' \n', 2, 1, 'empty'],
  ['{\n  // note\n}', 2, 3, 'comment'],
  ['[1] /* note */', 1, 5, 'comment'],
  ['[1,\r\n]', 2, 1, 'trailing comma'],
  ['{"a":1,}', 1, 8, 'trailing comma'],
  ["{'a':1}", 1, 2, 'single quotes'],
  ['{"a":[1,2', 1, 10, 'cut off'],
  ['{"a":"sec', 1, 6, 'cut off'],
  ['{"a":tr', 1, 6, 'cut off'],
  ['{"a":"\\u12', 1, 6, 'cut off'],
  ['[1.', 1, 2, 'cut off'],
  ['\n<!DOCTYPE html><html>', 2, 1, 'HTML'],
  ['{"a":1}\n{"a":2}', 2, 1, 'readStream'],
  ['{"a":1}}', 1, 8, 'after the end'],
  ['```json\n{}\n```', 1, 1, 'code fence'],
  ['{a:1}', 1, 2, 'double quotes'],
  ['[NaN]', 1, 2, 'JSON does not have'],
  ['[1 2]', 1, 4, 'expected a comma'],
  ['"a\tb"', 1, 1, 'control character'],
  ['"C:\\dir"', 1, 1, 'backslash'],
])('the syntax error in %j is at line %d, column %d, and names its cause: %s', (text, line, column, cause) => {
  const error = errorOf(() => mapper.fromJson(text, t.json));
  expect(summaryOf(error)).toEqual(['syntax']);
  expect(error.message).toMatch(new RegExp(`^\\$: invalid JSON at line ${line}, column ${column}: .*${cause}`));
  expect(error.message).not.toContain('sec"');
});

test('a parsed value, or a promise, given to fromJson points to the remedy', () => {
  expect(mistakeOf(() => mapper.fromJson({} as any, t.json))).toContain('use fromPlain');
  expect(mistakeOf(() => mapper.fromJson(Promise.resolve('') as any, t.json))).toContain('await it');
});

test('text given to fromPlain points to fromJson', () => {
  expect(messageOf(() => mapper.fromPlain('[1]', [Number]))).toContain('fromJson');
});

test('JSON that was encoded twice is named as such', () => {
  const twice = JSON.stringify('[1]');
  expect(messageOf(() => mapper.fromJson(twice, [Number]))).toContain('the string itself holds JSON');
  expect(mapper.fromJson(twice, String)).toBe('[1]');
  expect(messageOf(() => mapper.fromJson('"text"', [Number]))).toBe('$: expected an array, found a string');
});

test('indent is as in JSON.stringify', () => {
  expect(mapper.toJson({ a: [1] }, { indent: '\t' })).toBe('{\n\t"a": [\n\t\t1\n\t]\n}');
  expect(mapper.toJson([1], [Number], { indent: 2 })).toBe('[\n  1\n]');
});
