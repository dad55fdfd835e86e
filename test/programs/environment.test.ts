import { node } from './run';

const PRELUDE = `
  const { Mapper, mapping, t } = require('polymapper');
  class Node {}
  class Leaf extends Node {}
  class Branch extends Node {}
  const mappings = (style) => [
    mapping(Node, { polymorphic: { style } }),
    mapping(Leaf, { subType: 'leaf', fields: { value: Number } }),
    mapping(Branch, { subType: 'branch', fields: { child: Node } }),
  ];
  const mapper = new Mapper({ mappings: mappings('property') });
`;

function outputOf(flags: string[], body: string, env = {}) {
  const script = `${PRELUDE} (async () => { ${body} })().then(console.log, (error) => console.log(error.name, error.message.slice(-200)))`;
  const { stdout, stderr } = node([...flags, '-e', script], env);
  return (stdout + stderr).trim();
}

test('works with no set-up where code generation is forbidden', () => {
  const body = `return mapper.toJson(mapper.fromJson('{"type":"leaf","value":1}', Node))`;
  expect(outputOf(['--disallow-code-generation-from-strings'], body)).toBe('{"type":"leaf","value":1}');
});

test.each([
  ['Asia/Kolkata', 'tr_TR.UTF-8'],
  ['America/Los_Angeles', 'ar_EG.UTF-8'],
])('gives the same results in %s and %s', (TZ, LC_ALL) => {
  const body = `
    const type = t.tuple([Date, t.date({ zone: 'utc' }), t.enum({ A: 'TITLE' }, { ignoreCase: true }), t.decimal()]);
    return mapper.toJson(mapper.fromJson('["2024-03-10","2024-03-10 02:30:00","title",1234.50]', type), type)`;
  expect(outputOf([], body, { TZ, LC_ALL })).toBe(
    '["2024-03-10T00:00:00.000Z","2024-03-10T02:30:00.000Z","TITLE","1234.50"]',
  );
});

test('loads nothing of Nest', () => {
  const loaded = `Object.keys(require.cache).filter((path) => /nestjs|rxjs|class-validator/.test(path)).length > 0`;
  const body = `mapper.fromJson('{"type":"leaf","value":1.50}', Node); mapper.fromJson('1', BigInt); return ${loaded}`;
  expect(outputOf([], body)).toBe('false');
});

test('loads and maps text where there is no TextDecoder', () => {
  const script = `delete globalThis.TextDecoder; ${PRELUDE} console.log(mapper.toJson(mapper.fromJson('[1]', [BigInt])))`;
  expect(node(['-e', script]).stdout.trim()).toBe('["1"]');
});

describe('in a heap of 256 MB', () => {
  const inSmallHeap = (body: string) => outputOf(['--max-old-space-size=256'], body);

  test.each([
    ['100,000 nested arrays', `mapper.fromJson('['.repeat(1e5) + ']'.repeat(1e5), t.json)`, 'maxDepth'],
    [
      '100,000 nested subtypes',
      `mapper.fromJson('{"type":"branch","child":'.repeat(1e5) + '1' + '}'.repeat(1e5), Node)`,
      'maxDepth',
    ],
    [
      '100,000 nested arrays on writing',
      `let list = []; for (let i = 0; i < 1e5; i++) list = [list]; mapper.toJson(list)`,
      'maxDepth',
    ],
    ['a million bad items', `mapper.fromJson('[' + '{},'.repeat(1e6) + '{}]', [Node])`, 'maxIssues'],
    ['a million bad items on writing', `mapper.toJson(Array(1e6).fill({}), [Node])`, 'maxIssues'],
    ['a million-digit number', `mapper.fromJson('9'.repeat(1e6), BigInt)`, '1000 digits'],
    [
      'a cycle behind a long list',
      `const loop = { list: Array(2e5).fill(new Date(0)) }; loop.self = loop; mapper.toJson(loop)`,
      'contains itself',
    ],
    ['a long string that is cut off', `mapper.fromJson('"' + 'x'.repeat(3e7), String)`, 'cut off'],
    ['a syntax error after 9 MB of spaces', `mapper.fromJson('[' + ' '.repeat(9e6) + 'x]', t.json)`, 'column 9000002'],
    [
      'a syntax error after 20 MB of escapes',
      `mapper.fromJson('["' + '\\\\n'.repeat(1e7) + '",x]', t.json)`,
      'column 20000005',
    ],
    ...['lines', 'array'].map((format) => [
      `an item that never ends, in ${format}`,
      `function* endless() { yield '["'; for (;;) yield Buffer.alloc(65536, 'x'); } await mapper.readStream(endless(), String, { format: '${format}' }).next()`,
      'maxLength',
    ]),
  ])('refuses %s', (_name, body, cause) => {
    expect(inSmallHeap(body)).toMatch(new RegExp(`^MappingError [^]*${cause}`));
  });

  test.each(['1', '1.0'])('reads one BigInt beside 8 MB of %s', (number) => {
    const body = `
      const text = '[[' + '${number},'.repeat(8e6 / ${number.length + 1}) + '1],9007199254740993]';
      return String(mapper.fromJson(text, t.tuple([t.json, BigInt]))[1])`;
    expect(inSmallHeap(body)).toBe('9007199254740993');
  });

  test('traces numbers that an adapter has moved among 8 MB of others', () => {
    const body = `
      const moved = t.custom(t.json, { read: ({ ids }, context) => context.read(ids, [BigInt]), write: String });
      const text = '{"rest":[' + '1.0,'.repeat(2e6) + '1],"ids":[' + '9007199254740993,'.repeat(1e4) + '2]}';
      return [...new Set(mapper.fromJson(text, moved))].join()`;
    expect(inSmallHeap(body)).toBe('9007199254740993,2');
  });

  test('streams one chunk that is longer than any string', () => {
    const body = `
      const chunk = Buffer.alloc(520 * 2 ** 20, '"' + 'x'.repeat(65533) + '"\\n');
      let count = 0;
      for await (const item of mapper.readStream([chunk], String)) count++;
      return String(count)`;
    expect(inSmallHeap(body)).toBe(String(520 * 16));
  });

  test('keeps no document alive for the digits that were read from it', () => {
    const body = `
      const type = t.tuple([t.decimal(), String]);
      const read = (index) => mapper.fromJson('[1234567890123456789.' + index + ',"' + 'x'.repeat(1e6) + '"]', type)[0];
      const heap = () => (gc(), process.memoryUsage().heapUsed);
      const before = heap();
      const kept = Array.from({ length: 40 }, (_, index) => read(index));
      return [heap() - before < 5e6, kept[39]].join()`;
    expect(outputOf(['--max-old-space-size=256', '--expose-gc'], body)).toBe('true,1234567890123456789.39');
  });

  test.each([
    [
      'deep deduction',
      `new Mapper({ mappings: mappings('deduce') }).fromJson('{"child":'.repeat(450) + '{"value":1}' + '}'.repeat(450), Node)`,
    ],
    [
      'deep unions',
      `const list = t.union(Date, String, [() => list]); mapper.toJson(mapper.fromJson('['.repeat(450) + '"a"' + ']'.repeat(450), list), list)`,
    ],
    [
      'many undeclared keys',
      `mapper.with({ naming: 'snake_case' }).fromJson('{"type":"leaf","value":1' + Array.from({ length: 2e5 }, (_, i) => ',"a_b' + i + '":1').join('') + '}', Node)`,
    ],
    [
      'a very long key',
      `mapper.with({ naming: 'snake_case' }).fromPlain({ type: 'leaf', value: 1, ['a' + '_'.repeat(1e6)]: 1 }, Node)`,
    ],
    [
      'references that come before their object',
      `class Item {} new Mapper({ mappings: [mapping(Item, { identity: true })] }).fromJson('[' + '1,'.repeat(49e4) + '{"@id":1}]', [Item])`,
    ],
    ['many long numbers', `mapper.fromJson('[' + '9007199254740993,'.repeat(3e5) + '1]', [BigInt])`],
    [
      'a wide list below 300 adapters',
      `const chain = t.custom(t.json, { read: (json, c) => [json, json.next && c.read(json.next, chain)], write: String });
       mapper.fromJson('{"next":'.repeat(300) + '{"list":[' + '{},'.repeat(2e5) + '{}]}' + '}'.repeat(300), chain)`,
    ],
  ])('maps %s', (_name, body) => {
    expect(inSmallHeap(`${body}; return 'done'`)).toBe('done');
  });
});

describe('what a mapper remembers stays small', () => {
  test.each([
    ['choices of groups', `mapper.fromPlain({ type: 'leaf', value: 1 }, Node, { groups: ['g' + i] })`, 2000],
    ['undeclared keys', `snake.toPlain(snake.fromPlain({ value: 1, [text(i, 90)]: 1 }, Leaf))`, 40_000],
    ['long undeclared keys', `snake.toPlain(snake.fromPlain({ value: 1, [text(i, 10_000)]: 1 }, Leaf))`, 900],
    ['unknown tags', `open.toPlain(open.fromPlain({ type: text(i, 1000) }, Node))`, 10_000],
  ])('after many %s', (_name, action, count) => {
    const body = `
      class Other extends Node {}
      const snake = mapper.with({ naming: 'snake_case' });
      const open = new Mapper({
        mappings: [
          mapping(Node, { polymorphic: { onUnknown: () => Other } }),
          mapping(Leaf, { subType: 'leaf' }),
          mapping(Other, { fields: { type: String } }),
        ],
      });
      const text = (i, length) => Buffer.from(('k' + i).padEnd(length, 'x')).toString();
      const run = (i) => ${action};
      const heap = () => (gc(), gc(), process.memoryUsage().heapUsed);
      for (let i = -100; i < 0; i++) run(i);
      const before = heap();
      for (let i = 0; i < ${count}; i++) run(i);
      const growth = heap() - before;
      run(0);
      return growth`;
    expect(Number(outputOf(['--expose-gc'], body))).toBeLessThan(4e6);
  });
});

describe('the work for ten times the input', () => {
  /** `action` is an expression in the size `n`. Its first run at each size builds the codecs, and is not counted. */
  function growthOf(action: string, size: number) {
    const body = `
      const { workOf } = require('./test/programs/work-meter.js');
      const [deducing, snake] = [new Mapper({ mappings: mappings('deduce') }), mapper.with({ naming: 'snake_case' })];
      const list = t.union(Date, String, [() => list]);
      const moved = t.custom(t.json, { read: ({ ids }, context) => context.read(ids, [BigInt]), write: String });
      const adapted = mapper.with({ mappings: [mapping(Node, { adapter: { write: (node, c) => c.writeDefault(node) } })] });
      const lenient = t.custom(t.json, {
        read(json, c) { for (const key in json) try { c.read(json[key], String); } catch {} },
        write: String,
      });
      const wideMappers = new Map();
      const wide = (n) => wideMappers.get(n) ?? wideMappers.set(n, mapper.with({
        mappings: [mapping(Leaf, { fields: Object.fromEntries(Array.from({ length: n }, (_, i) => ['f' + i, Number])) })],
      })).get(n);
      const times = (n, item) => Array.from({ length: n }, (_, i) => item(i)).join();
      const run = (n) => ${action};
      run(${size});
      run(${10 * size});
      return workOf(() => run(${10 * size})) / workOf(() => run(${size}))`;
    // Optimised code does not count the calls that it inlines.
    return Number(outputOf(['--no-opt', '--require', './test/programs/work-meter.js'], body));
  }

  test.each([
    ['deep deduction', `deducing.fromJson('{"child":'.repeat(n) + '{"value":1}' + '}'.repeat(n), Node)`, 45],
    ['deep unions', `mapper.toJson(mapper.fromJson('['.repeat(n) + '"a"' + ']'.repeat(n), list), list)`, 45],
    [
      'many undeclared keys',
      `snake.fromJson('{"type":"leaf","value":1,' + times(n, (i) => '"a_b' + i + '":1') + '}', Node)`,
      // Well past the number of keys whose names are remembered.
      20_000,
    ],
    [
      'deep class adapters',
      `adapted.toJson(mapper.fromJson('{"type":"branch","child":'.repeat(n) + '{"type":"leaf","value":1}' + '}'.repeat(n), Node))`,
      40,
    ],
    [
      'errors that an adapter catches',
      `mapper.fromJson('{' + times(n, (i) => '"k' + i + '":' + i) + '}', lenient)`,
      1000,
    ],
    [
      'many fields',
      `wide(n).toJson(wide(n).fromJson('{"value":1,' + times(n, (i) => '"f' + i + '":1') + '}', Leaf))`,
      200,
    ],
    ['a very long key', `snake.fromPlain({ type: 'leaf', value: 1, ['a' + '_'.repeat(n)]: 1 }, Node)`, 1000],
    ['many long numbers', `mapper.fromJson('[' + times(n, () => '9007199254740993') + ']', [BigInt])`, 1000],
    [
      'long numbers under many keys',
      `mapper.fromJson('{' + times(n, (i) => '"k' + i + '":9007199254740993') + '}', t.record(BigInt))`,
      1000,
    ],
    [
      'many moved numbers',
      `mapper.fromJson('{"ids":[' + times(n, (i) => i + 1 + '0000000000000001') + ']}', moved)`,
      500,
    ],
    [
      'moved numbers in many places',
      `mapper.fromJson('[' + times(n, (i) => '{"ids":[1,2,3,' + i + ']}') + ']', [moved])`,
      500,
    ],
  ])('is about tenfold for %s', (_name, action, size) => {
    expect(growthOf(action, size)).toBeLessThan(15);
  });

  test.each([
    ['a loop', `{ let sum = 0; for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) sum += j; }`],
    ['a built-in', `Array(n).fill(0).forEach((_, i, all) => all.includes(i))`],
  ])('is seen to be far more where %s is quadratic', (_name, action) => {
    expect(growthOf(action, 100)).toBeGreaterThan(50);
  });
});
