import { CONSTRUCTS, PETS } from './constructs';
import {
  arrayOf,
  carriedRound,
  type Dialect,
  DIALECTS,
  generated,
  INTEGER,
  load,
  MODE_NAMES,
  object,
  openApi,
  ref,
  STRING,
  typeErrors,
} from './support';

const cases = CONSTRUCTS.flatMap(({ dialects = Object.keys(DIALECTS) as Dialect[], schemas, isLenient, ...rest }) =>
  dialects.map((dialect) => ({
    ...rest,
    dialect,
    code: () => generated(DIALECTS[dialect](schemas), { isLenient: isLenient ?? false }).code,
  })),
);

test.each(cases.map((own) => [own.dialect, own.name, own] as const))('in %s, %s', (_, __, { code, check }) => {
  const text = code();
  for (const mode of MODE_NAMES) check(load(text, mode));
});

test.each(MODE_NAMES)('every module compiles under strict, with %s decorators', (mode) => {
  const modules = cases.map(({ code }) => code());
  const mistake = "import { t } from 'polymapper'; export const wrong: number = t.int;";
  expect(typeErrors([...modules, mistake], mode)).toEqual([expect.stringMatching(/not assignable.*const wrong/)]);
});

test('description and deprecated become TSDoc', () => {
  const user = { ...object({ fax: { ...STRING, deprecated: true } }), description: 'A customer.' };
  const { code } = generated(openApi({ User: user }));
  expect(code).toContain('/** A customer. */\nexport class User');
  expect(code).toMatch(/@deprecated \*\/\s+@Field\(String\)\s+fax/);
});

test('--only gives the named schemas and all that they reach, with the subtypes of a base', () => {
  const pets = { ...PETS, Pet: { ...PETS.Pet, discriminator: { propertyName: 'kind' } } };
  const description = openApi({ ...pets, Home: object({ pet: ref('Pet') }), Unused: ref('Missing') });
  const { schemas } = load(generated(description, { only: ['Home'] }).code);
  expect(Object.keys(schemas).sort()).toEqual(['Cat', 'Dog', 'Home', 'Pet']);
  expect(carriedRound({ pet: { kind: 'Cat', name: 'Tom', lives: 9 } }, schemas.Home).pet).toBeInstanceOf(schemas.Cat);
});

test('a reference to another file, JSON or YAML, is relative to the file that has it', () => {
  const { code, warnings } = generated(
    openApi({ Order: object({ line: { $ref: 'parts/lines.json#/definitions/Line' } }) }),
    {},
    {
      'parts/lines.json': { definitions: { Line: object({ price: { $ref: 'money.yaml' }, note: {} }) } },
      'parts/money.yaml': "properties:\n  refund:\n    $ref: '../api.json#/components/schemas/Order'",
    },
  );
  const { Order, Money } = load(code);
  const { price } = carriedRound(
    { line: { note: 1, price: { refund: { line: { note: 2, price: {} } } } } },
    Order,
  ).line;
  expect(price).toBeInstanceOf(Money);
  expect(price.refund).toBeInstanceOf(Order);
  expect(warnings).toEqual([expect.stringContaining('parts/lines.json#/definitions/Line/properties/note: ')]);
});

test('a plain JSON Schema is a class itself, named by its title', () => {
  const { Part } = load(generated({ title: 'part', ...object({ parts: arrayOf({ $ref: '#' }) }) }).code);
  expect(carriedRound({ parts: [{ parts: [] }] }, Part).parts[0]).toBeInstanceOf(Part);
});

describe('a warning gives the JSON Pointer', () => {
  test.each([
    ['any value', {}, 't.json', [{ a: 1 }]],
    ['not', { ...STRING, not: { const: 'a' } }, 'wider', 'b'],
    ['two arrays in a union', { oneOf: [arrayOf(STRING), arrayOf(INTEGER)] }, 'wider', [1]],
    ['a tuple that may be shorter', { type: 'array', prefixItems: [STRING, INTEGER] }, 'wider', ['a']],
    ['an object in an enum', { enum: ['a', { b: 1 }] }, 'wider', { b: 1 }],
    ['a choice of required keys', { ...object({ a: STRING }, []), anyOf: [{ required: ['a'] }] }, 'wider', { a: '' }],
  ])('for %s, and valid data still goes round', (_, schema, word, value) => {
    const { code, warnings } = generated(openApi({ Box: object({ 'a/b': schema }) }));
    expect(warnings).toEqual([expect.stringMatching(`^api.json#/components/schemas/Box/properties/a~1b: .*${word}`)]);
    carriedRound({ 'a/b': value }, load(code).Box);
  });

  test.each(['not', 'propertyNames'])('for %s on a class', (keyword) => {
    const { warnings } = generated(openApi({ Box: { ...object({ a: STRING }), [keyword]: { const: 'b' } } }));
    expect(warnings).toEqual([expect.stringMatching(`^api.json#/components/schemas/Box: .*${keyword}`)]);
  });

  test('and there is none where the types are exact', () => {
    expect(generated(openApi(PETS)).warnings).toEqual([]);
  });
});
