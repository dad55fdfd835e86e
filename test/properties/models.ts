// Generates random models, with values that fit them.
import fc from 'fast-check';
import { mapping, type MapperOptions, t } from 'polymapper';

export const SEEDED = { seed: 20261221, numRuns: Number(process.env.RUNS ?? 400) };

interface Typed {
  type: any;
  values: fc.Arbitrary<unknown>;
  mappings: any[];
}

const typed = (type: any, values: fc.Arbitrary<unknown>, ...parts: Typed[]): Typed => ({
  type,
  values,
  mappings: parts.flatMap(({ mappings }) => mappings),
});
const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });
const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.constantFrom('__proto__', 'constructor', 'type', '1'),
);
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0);
export const json = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
const date = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });

const LEAVES = [
  typed(String, text),
  typed(Number, double),
  typed(Boolean, fc.boolean()),
  typed(t.int, fc.maxSafeInteger()),
  typed(BigInt, fc.bigInt()),
  typed(
    t.decimal(),
    fc.bigInt().map((digits) => `${digits}.10`),
  ),
  typed(Date, date),
  typed(t.date({ format: 'epoch-ms' }), date),
  typed(t.date({ format: 'local' }), date),
  typed(t.date({ keepText: true }), date),
  typed(Uint8Array, fc.uint8Array({ maxLength: 5 })),
  typed(t.literal('a', 1, true), fc.constantFrom('a', 1, true)),
  typed(t.enum({ Low: 0, High: 1 }, { by: 'name', ignoreCase: true }), fc.constantFrom(0, 1)),
  typed(t.union(String, Number, [Boolean]), fc.oneof(text, double, few(fc.boolean()))),
  typed(t.json, json),
];

const CONTAINERS: ((item: Typed) => Typed)[] = [
  (item) => item,
  (item) => typed([item.type], few(item.values), item),
  (item) => typed(t.nullable(item.type), fc.option(item.values), item),
  (item) =>
    typed(
      t.set(item.type),
      few(item.values).map((values) => new Set(values)),
      item,
    ),
  (item) => typed(t.record(item.type), few(fc.tuple(text, item.values)).map(Object.fromEntries), item),
  (item) =>
    typed(
      t.map(String, item.type),
      few(fc.tuple(fc.constantFrom('a', '__proto__'), item.values)).map((pairs) => new Map(pairs)),
      item,
    ),
  (item) => typed(t.tuple([Number, item.type]), fc.tuple(double, item.values), item),
];

export const STYLES = ['property', 'adjacent', 'wrapper-object', 'wrapper-array', 'deduce', 'tagFrom'] as const;
type Style = (typeof STYLES)[number];

function fieldsOf(depth: number) {
  const presence = fc.constantFrom('required', 'optional', 'aliased', 'renamed');
  return few(fc.record({ part: anyType(depth), presence }));
}

function hierarchy(depth: number, styles: readonly Style[]): fc.Arbitrary<Typed> {
  const shape = fc.record({
    style: fc.constantFrom(...styles),
    subtypes: fc.array(fieldsOf(depth), { minLength: 1, maxLength: 3 }),
    create: fc.constantFrom('new', 'bypass', 'factory'),
    tags: fc.constantFrom(['a', 'b"', 'constructor'], [0, 1, true]),
  });
  return shape.map(({ style, subtypes, create, tags }) => {
    class Base {}
    const members = subtypes.map((fields, index) => {
      class Sub extends Base {}
      const declared = fields.map(({ part, presence }, place) => {
        const options = {
          required: {},
          optional: { optional: true },
          aliased: { aliases: [`old${place}`] },
          renamed: { name: `k'${place}` },
        };
        return [`someField${place}`, { type: part.type, ...options[presence] }];
      });
      const build = (values: object) => Object.assign(new Sub(), values);
      const own = mapping(Sub, {
        subType: tags[index],
        // A key of its own lets deduction tell each subtype apart.
        fields: { ...Object.fromEntries(declared), [`only${index}`]: Boolean },
        create: create === 'factory' ? build : create,
      });
      const values = fc.record(
        {
          ...Object.fromEntries(fields.map(({ part }, place) => [`someField${place}`, part.values])),
          [`only${index}`]: fc.boolean(),
        },
        {
          requiredKeys: [
            `only${index}`,
            ...fields.flatMap(({ presence }, place) => (presence === 'optional' ? [] : `someField${place}`)),
          ],
        },
      );
      return { type: Sub, values: values.map(build), mappings: [own, ...fields.flatMap(({ part }) => part.mappings)] };
    });
    const base = typed(Base, fc.oneof(...members.map(({ values }) => values)), ...members);
    base.mappings.push(mapping(Base, { polymorphic: style === 'tagFrom' ? {} : { style } }));
    if (style !== 'tagFrom') return base;
    class Owner {}
    const owner = typed(
      Owner,
      base.values.map((held) => Object.assign(new Owner(), { held })),
      base,
    );
    owner.mappings.push(mapping(Owner, { fields: { held: { type: Base, tagFrom: 'kind' } } }));
    return owner;
  });
}

function anyType(depth: number, styles: readonly Style[] = STYLES): fc.Arbitrary<Typed> {
  const item =
    depth === 0 ? fc.constantFrom(...LEAVES) : fc.oneof(fc.constantFrom(...LEAVES), hierarchy(depth - 1, styles));
  return fc.tuple(fc.constantFrom(...CONTAINERS), item).map(([contain, inner]) => contain(inner));
}

/** A hierarchy in one of `styles`, mapper options, and a value. */
export function cases(styles: readonly Style[] = STYLES) {
  const options = fc.record({
    naming: fc.constantFrom(undefined, 'snake_case', 'PascalCase'),
    undeclared: fc.constantFrom('copy', 'ignore', 'error'),
  });
  return fc
    .tuple(hierarchy(1, styles), options)
    .chain(([{ type, values, mappings }, chosen]) =>
      values.map((value) => ({ type, value, options: { ...chosen, mappings } as MapperOptions })),
    );
}

/** Changes to a JSON value: each replaces, removes or adds something at a random place. */
export const mutations = fc.array(
  fc.record({
    place: fc.nat(),
    change: fc.constantFrom('replace', 'remove', 'add'),
    key: fc.constantFrom('extra', 'old0', 'type', 'value', '__proto__', 'constructor', 'toString'),
    value: fc.oneof(fc.constantFrom(null, '', 'a', 0, 1.5, true, [], {}), json),
  }),
  { minLength: 1, maxLength: 3 },
);

export function mutated(
  text: string,
  changes: { place: number; change: string; key: string; value: unknown }[],
): string {
  const root = [JSON.parse(text)];
  for (const { place, change, key, value } of changes) {
    const places: [any, string][] = [[root, '0']];
    for (const [parent, step] of places) {
      if (typeof parent[step] === 'object')
        for (const child of Object.keys(parent[step] ?? {})) places.push([parent[step], child]);
    }
    const [parent, step] = places[place % places.length];
    const fresh = JSON.parse(JSON.stringify(value));
    const put = (name: string) =>
      Object.defineProperty(parent, name, { value: fresh, enumerable: true, configurable: true, writable: true });
    if (change === 'replace' || parent === root) put(step);
    else if (change === 'add') put(Array.isArray(parent) ? String(parent.length) : key);
    else if (Array.isArray(parent)) parent.splice(Number(step), 1);
    else delete parent[step];
  }
  return JSON.stringify(root[0]);
}
