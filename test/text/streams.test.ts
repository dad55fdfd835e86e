import { MappingError, t } from 'polymapper';
import { collect, mistakeOf, newMapper, summaryOf, zoo } from '../support';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

const mapper = newMapper();
const { Animal, rex, tom } = zoo();
const [dog, cat] = [mapper.toJson(rex), mapper.toJson(tom)];
const bytewise = (bytes: Uint8Array) => [...bytes].map((byte) => Uint8Array.of(byte));

async function failureOf(items: AsyncIterable<unknown>): Promise<MappingError> {
  const error = await collect(items).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(MappingError);
  return error;
}

describe('JSON Lines', () => {
  test('allow a mark, CRLF, blank lines and no last newline', async () => {
    expect(await collect(mapper.readStream([`\uFEFF${dog}\r\n\r\n \n${cat}`], Animal))).toStrictEqual([rex, tom]);
    expect(await collect(mapper.readStream([], Animal))).toEqual([]);
  });

  test.each(['utf8', 'utf16le'] as const)('in %s may split inside a character', async (encoding) => {
    const chunks = bytewise(Buffer.from('\uFEFF"é😀"\n"\uFEFF\uFFFD"', encoding));
    expect(await collect(mapper.readStream(chunks, String))).toEqual(['é😀', '\uFEFF\uFFFD']);
  });

  test('name the line of an error, after the items before it', async () => {
    const items = mapper.readStream([`${cat}\n\n{"type":"cat"}\n`], Animal);
    expect((await items.next()).value).toStrictEqual(tom);
    const error = await failureOf(items);
    expect(summaryOf(error)).toEqual(['missing at 1.name']);
    expect(error.message).toMatch(/\(line 3\)$/);
  });

  test('go on after each kind of bad item with onError', async () => {
    const errors: MappingError[] = [];
    const source = Buffer.from(`1\n"x"\n{oops\n"café"\n${'9'.repeat(30)}\n2\n`, 'latin1');
    const limited = newMapper({ limits: { maxLength: 20 } });
    for (const chunks of [[source], bytewise(source)]) {
      expect(await collect(limited.readStream(chunks, Number, { onError: (error) => errors.push(error) }))).toEqual([
        1, 2,
      ]);
      expect(errors.flatMap(summaryOf)).toEqual(['type at 1', 'syntax at 2', 'syntax at 3', 'limit at 4']);
      expect(errors.splice(0).map(({ message }) => /line (\d)/.exec(message)![1])).toEqual(['2', '3', '4', '5']);
    }
  });

  test('end in an error when cut off, even with onError', async () => {
    for (const source of [Buffer.from(`${cat}\n{"type":"ca`), Buffer.from('"é').subarray(0, 2)]) {
      expect((await failureOf(mapper.readStream([source], t.json, { onError() {} }))).issues[0].code).toBe('syntax');
    }
  });

  test('keep a long line whole', async () => {
    const text = `${'é😀'.repeat(800_000)}\ud800`;
    const chunks = `"${text}"`.match(/[^]{1,65535}/g)!;
    expect((await collect(mapper.readStream(chunks, String)))[0] === text).toBe(true);
  });
});

describe('an array', () => {
  const read = (text: string, path?: string[]) => mapper.readStream([...text], t.json, { format: 'array', path });

  test.each([
    [' [ ] ', undefined, []],
    ['[1, "a,]\\"\\\\", [2, [3]], {"b": [4]}]\n', undefined, [1, 'a,]"\\', [2, [3]], { b: [4] }]],
    ['{"x":{"items":[0]},"y":"items","items":[1,2],"z":[{}]}', ['items'], [1, 2]],
    ['{"a.b":{"c":1,"\\u002a":[1]},"d":null}', ['a.b', '*'], [1]],
  ])('%s at %j gives its items', async (text, path, items) => {
    expect(await collect(read(text, path))).toEqual(items);
  });

  test.each([
    ['', undefined, 'syntax', 'empty'],
    ['<html>, [', undefined, 'syntax', 'HTML'],
    ['[1,2', undefined, 'syntax', 'cut off'],
    ['[1,]', undefined, 'syntax', 'trailing comma'],
    ['[1}', undefined, 'syntax', 'closing ]'],
    ['[1] 2', undefined, 'syntax', 'after the end'],
    ['[1]\n[2]', undefined, 'syntax', "format: 'lines'"],
    ['[1,2 3]', undefined, 'syntax at 1', 'within the item'],
    ['{"a":[]}', undefined, 'type', 'expected an array, found an object'],
    ['5', undefined, 'type', 'found a number'],
    ['[]', ['a'], 'type', 'expected an object'],
    ['{"b":[]}', ['a'], 'missing at a', 'path option'],
    ['{}', ['a'], 'missing at a', 'path option'],
    ['{"a":null}', ['a'], 'type at a', 'found null'],
    ['{"a":[1]', ['a'], 'syntax', 'cut off'],
    ['{"a":[1],}', ['a'], 'syntax', 'trailing comma'],
    ['{"a":[1] 2}', ['a'], 'syntax', 'expected a comma'],
    ['{"a":[1],"a":[2]}', ['a'], 'syntax at a', 'twice'],
    ['{"b":[oops],"a":[]}', ['a'], 'syntax', 'in a member'],
  ])('%j at %j is refused', async (text, path, issue, cause) => {
    const error = await failureOf(read(text, path));
    expect(summaryOf(error)).toEqual([issue]);
    expect(error.message).toContain(cause);
  });

  test('names the index of a bad item, and goes on with onError', async () => {
    const errors: MappingError[] = [];
    const limited = newMapper({ limits: { maxLength: 12 } });
    const text = '{"a":[1,"x",[oops],[0,0,0,0,0,0,0,0],2]}';
    const items = limited.readStream([...text], Number, { path: ['a'], onError: (error) => errors.push(error) });
    expect(await collect(items)).toEqual([1, 2]);
    expect(errors.flatMap(summaryOf)).toEqual(['type at a.1', 'syntax at a.2', 'limit at a.3']);
  });

  test('limits each member around it too', async () => {
    const limited = newMapper({ limits: { maxLength: 12 } });
    const text = `{"b":"${'x'.repeat(20)}","a":[]}`;
    for (const chunks of [[text], [...text]]) {
      expect(summaryOf(await failureOf(limited.readStream(chunks, Number, { path: ['a'] })))).toEqual(['limit']);
    }
  });
});

describe('writing', () => {
  test.each([
    ['lines', [rex, tom], `${dog}\n${cat}\n`],
    ['lines', [], ''],
    ['array', [rex, tom], `[${dog},${cat}]`],
    ['array', [], '[]'],
  ] as const)('%s gives the text of its items (%#)', async (format, values, text) => {
    expect((await collect(mapper.writeStream(values, Animal, { format }))).join('')).toBe(text);
  });

  test('names the index of a bad item', async () => {
    expect(summaryOf(await failureOf(mapper.writeStream([rex, {}], Animal)))).toEqual(['unregistered at 1']);
  });
});

describe.each([
  ['lines', '', '\n'],
  ['array', '[', ']'],
] as const)('maxLength, in the format %s,', (format, before, after) => {
  const item = '"aé€😀"';
  const read = (chunks: (string | Uint8Array)[], maxLength: number) =>
    newMapper({ limits: { maxLength } }).readStream(chunks, String, { format });

  test.each(['utf8', 'utf16le'] as const)('counts the bytes of %s', async (encoding) => {
    const [bytes, size] = [Buffer.from(before + item + after, encoding), Buffer.byteLength(item, encoding)];
    for (const chunks of [[bytes], bytewise(bytes)]) {
      expect(await collect(read(chunks, size))).toEqual(['aé€😀']);
      expect(summaryOf(await failureOf(read(chunks, size - 1)))).toEqual(['limit at 0']);
    }
  });

  test('counts the characters of text', async () => {
    expect(await collect(read([before + item + after], item.length))).toEqual(['aé€😀']);
    expect(summaryOf(await failureOf(read([before + item + after], item.length - 1)))).toEqual(['limit at 0']);
  });
});

describe('sources', () => {
  test('chunks of bytes and of text keep their order', async () => {
    expect(await collect(mapper.readStream([Buffer.from('1'), '2\n'], Number))).toEqual([12]);
    const [first, second] = bytewise(Buffer.from('é'));
    expect(await collect(mapper.readStream(['"', first, '', second, '"'], String))).toEqual(['é']);
    const broken = mapper.readStream([Buffer.from('"a'), first, '"\n"', second, '"\n'], String);
    expect(summaryOf(await failureOf(broken))).toEqual(['syntax at 0']);
  });

  test('Node streams work in a pipeline', async () => {
    let written = '';
    await pipeline(
      Readable.from([Buffer.from(`${dog}\n${cat}`)]),
      (source) => mapper.readStream(source, Animal),
      (animals) => mapper.writeStream(animals, Animal, { format: 'array' }),
      new Writable({ write: (chunk, _encoding, done) => done(void (written += chunk)) }),
    );
    expect(written).toBe(`[${dog},${cat}]`);
  });

  test('stopping early closes a Node stream and a web stream', async () => {
    const cancel = jest.fn();
    const node = new Readable({ read: () => node.push('1\n') });
    const web = new ReadableStream({ pull: (controller) => controller.enqueue(Buffer.from('1\n')), cancel });
    for (const source of [node, web]) for await (const item of mapper.readStream(source, Number)) if (item === 1) break;
    expect(node.destroyed).toBe(true);
    expect(cancel).toHaveBeenCalledTimes(1);
  });

  test("an error closes the source, and the source's own error comes through", async () => {
    const endless = new Readable({ read: () => endless.push('x\n') });
    await failureOf(mapper.readStream(endless, Number));
    expect(endless.destroyed).toBe(true);
    const broken = new Readable({ read: () => broken.destroy(new Error('reset')) });
    await expect(collect(mapper.readStream(broken, Number, { onError() {} }))).rejects.toThrow('reset');
  });

  test('a wrong call is a ModelError', async () => {
    expect(mistakeOf(() => mapper.readStream(Buffer.from('1') as any, Number))).toContain(
      'put a single value in an array',
    );
    expect(mistakeOf(() => mapper.readStream([], Number, { format: 'lines', path: [] }))).toContain("format: 'array'");
    expect(mistakeOf(() => mapper.writeStream([], { format: 'array' } as any))).toContain('options third');
    await expect(collect(mapper.readStream([{}] as any, Number))).rejects.toThrow('use fromPlain');
  });
});
