import fc from 'fast-check';
import { inspect } from 'node:util';
import { Mapper, MappingError, t } from 'polymapper';
import { collect } from '../support';
import { cases, json, mutated, mutations, SEEDED, STYLES } from './models';

/** Shows classes too, and is not misled by a key named `constructor`. */
const shown = (value: unknown) => inspect(value, { depth: null, sorted: true });

function outcomeOf(action: () => unknown) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    return { issues: error.issues };
  }
}

test.each(STYLES)('generated models and values round-trip in the %s style', (style) => {
  const roundTrips = fc.property(cases([style]), ({ type, value, options }) => {
    const mapper = new Mapper(options);
    expect(shown(mapper.fromJson(mapper.toJson(value), type))).toBe(shown(value));
    expect(shown(mapper.fromPlain(mapper.toPlain(value, type), type))).toBe(shown(value));
  });
  fc.assert(roundTrips, { ...SEEDED, numRuns: SEEDED.numRuns / 4 });
});

test('mutated JSON gives a value that can be written, or a MappingError, and the same on both paths', () => {
  const counts = { value: 0, issues: 0 };
  const agrees = fc.property(
    cases(),
    mutations,
    fc.boolean(),
    fc.boolean(),
    ({ type, value, options }, changes, coerce, omitNull) => {
      const [generated, closures] = [true, false].map(
        (generateCode) => new Mapper({ ...options, coerce, omitNull, generateCode }),
      );
      const text = mutated(generated.toJson(value), changes);
      const outcome = outcomeOf(() => generated.fromJson(text, type));
      expect(shown(outcomeOf(() => closures.fromJson(text, type)))).toBe(shown(outcome));
      counts[outcome.issues ? 'issues' : 'value']++;
      if (!outcome.issues) expect(generated.toJson(outcome.value, type)).toBe(closures.toJson(outcome.value, type));
    },
  );
  fc.assert(agrees, SEEDED);
  expect(Math.min(counts.value, counts.issues)).toBeGreaterThan(SEEDED.numRuns / 10);
});

test('both paths agree on writing a spoilt instance', () => {
  const key = fc.constantFrom('someField0', 'someField1', 'only0', 'held', 'type', 'kind', 'extra', "k'0");
  const spoilers = fc.array(
    fc.tuple(key, fc.anything({ withBigInt: true, withDate: true, withMap: true, maxDepth: 1 })),
    { maxLength: 3 },
  );
  const agrees = fc.property(cases(), spoilers, fc.boolean(), ({ type, value, options }, entries, omitNull) => {
    Object.assign(value as object, Object.fromEntries(entries));
    const [generated, closures] = [true, false].map(
      (generateCode) => new Mapper({ ...options, omitNull, generateCode }),
    );
    expect(outcomeOf(() => generated.toJson(value, type))).toEqual(outcomeOf(() => closures.toJson(value, type)));
  });
  fc.assert(agrees, SEEDED);
});

test('damaged text gives what JSON.parse gives, or a syntax issue', () => {
  const mapper = new Mapper();
  const damage = fc.constantFrom('', ',', '"', '\\', ']', '}', '[', '{', ':', '\n', '-', '/', '\u00a0');
  const agrees = fc.asyncProperty(fc.array(json), fc.nat(), damage, async (items, place, inserted) => {
    const whole = JSON.stringify({ before: items, items, after: items });
    const text = whole.slice(0, place % whole.length) + inserted + whole.slice((place % whole.length) + 1);
    const streamed = await collect(mapper.readStream([text], t.json, { path: ['items'] })).catch((error) => error);
    let parsed;
    try {
      parsed = JSON.parse(text);
    } catch {
      expect(outcomeOf(() => mapper.fromJson(text, t.json)).issues).toMatchObject([{ code: 'syntax' }]);
    }
    if (Array.isArray(parsed?.items)) expect(shown(streamed)).toBe(shown(parsed.items));
    else expect(streamed).toBeInstanceOf(MappingError);
  });
  return fc.assert(agrees, SEEDED);
});

test('dates are read and written as the engine does', () => {
  const mapper = new Mapper();
  const ordinary = fc.date({ min: new Date('0900-01-01'), max: new Date('2500-01-01'), noInvalidDate: true });
  const agrees = fc.property(fc.oneof(ordinary, fc.date({ noInvalidDate: true })), (date) => {
    expect(mapper.toPlain(date)).toBe(date.toISOString());
    expect(mapper.fromPlain(date.toISOString(), Date)).toEqual(date);
  });
  fc.assert(agrees, { ...SEEDED, numRuns: SEEDED.numRuns * 20 });
});

test('any chunking of a stream gives the same items', () => {
  const mapper = new Mapper();
  const item = fc.oneof(json, fc.string({ unit: 'binary' }));
  const [format, encoding] = [fc.constantFrom('lines', 'array'), fc.constantFrom('utf8', 'utf16le', 'text')];
  const agrees = fc.asyncProperty(
    fc.array(item),
    format,
    encoding,
    fc.array(fc.nat(9), { minLength: 1 }),
    async (items, format, encoding, sizes) => {
      const text = (await collect(mapper.writeStream(items, t.json, { format }))).join('');
      const whole = encoding === 'text' ? text : Buffer.from(text, encoding);
      const chunks = [];
      for (let start = 0, index = 0; start < whole.length; index++) {
        const size = sizes[index % sizes.length] + (index % 2);
        chunks.push(whole.slice(start, (start += size)));
      }
      expect(shown(await collect(mapper.readStream(chunks, t.json, { format })))).toBe(shown(items));
    },
  );
  return fc.assert(agrees, SEEDED);
});
