import 'reflect-metadata';
import { execFileSync } from 'node:child_process';
import Ajv2020 from 'ajv/dist/2020';
import { Field, t } from 'polymapper';
import { withSchemas } from 'polymapper/nestjs';
import { TARGETS, validatorOf } from '../ajv';
import { newMapper, zoo } from '../support';

const mapper = newMapper();
const at = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const VERSIONS = [
  ['openapi-3.0', '3.0.3'],
  ['openapi-3.1', '3.1.0'],
] as const;

/** The validator is ESM only, so it runs in a process of its own. */
function verdictsOn(...documents: object[]): unknown[] {
  const program = `
    import { readFileSync } from 'node:fs';
    import { Validator } from '@seriousme/openapi-schema-validator';
    const [validator, verdicts] = [new Validator(), []];
    for (const document of JSON.parse(readFileSync(0))) verdicts.push(await validator.validate(document));
    console.log(JSON.stringify(verdicts));`;
  const options = { input: JSON.stringify(documents), cwd: __dirname, encoding: 'utf8' } as const;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program], options));
}

function documentOf(openapi: string, schema: object, components: unknown) {
  const content = { 'application/json': { schema } };
  const post = { requestBody: { content }, responses: { 200: { description: 'Done', content } } };
  return { openapi, info: { title: 'Zoo', version: '1' }, paths: { '/': { post } }, components };
}

const { Animal } = zoo();
class Pen {
  @Field(t.nullable(String)) name!: string | null;
  @Field(t.tuple([Animal, Number])) first!: unknown;
}
class Park {
  @Field([Pen]) pens!: Pen[];
  @Field(t.nullable(Animal)) mascot!: unknown;
  @Field(t.map(Number, Date)) visits!: Map<number, Date>;
  @Field(URL) site!: URL;
  @Field(Uint8Array) logo!: Uint8Array;
  @Field(() => Park, { optional: true }) twin?: Park;
}

describe.each(VERSIONS)('%s', (target, openapi) => {
  test('makes valid documents, in every style and both directions', () => {
    const styles = ['adjacent', 'wrapper-object', 'wrapper-array', 'deduce'] as const;
    const types = [Park, zoo({ defaultTag: 'cat' }).Animal, ...styles.map((style) => zoo({ style }).Animal)];
    const documents = types.flatMap((type) =>
      (['fromJson', 'toJson'] as const).map((direction) => {
        const { components, ...schema } = mapper.jsonSchema(type, { target, direction });
        return documentOf(openapi, schema, components);
      }),
    );
    expect(verdictsOn(...documents)).toEqual(documents.map(() => ({ valid: true })));
  });

  test('has a discriminator only where the tag is required', () => {
    const { Animal: Assumed } = zoo({ defaultTag: 'cat' });
    expect(mapper.jsonSchema(Animal, { target }).discriminator).toEqual({
      propertyName: 'type',
      mapping: { dog: at('Dog').$ref, cat: at('Cat').$ref },
    });
    expect(mapper.jsonSchema(Assumed, { target })).not.toHaveProperty('discriminator');
    expect(mapper.jsonSchema(Assumed, { target, direction: 'toJson' })).toHaveProperty('discriminator');
  });

  test('is what withSchemas writes into a document of that version', () => {
    const Described = { type: 'object', properties: { name: { type: 'string', minLength: 2 } } };
    const document: any = withSchemas(documentOf(openapi, at('Pen'), { schemas: { Pen: Described } }), mapper, [Pen]);
    const name = { type: 'string', minLength: 2 };
    expect(document.components.schemas.Pen.properties.name).toEqual(
      target === 'openapi-3.0' ? { ...name, nullable: true } : { ...name, type: ['string', 'null'] },
    );
    expect(Object.keys(document.components.schemas)).toEqual(expect.arrayContaining(['Dog', 'DogOutput']));
    expect(verdictsOn(document)).toEqual([{ valid: true }]);
  });
});

test('the validator finds the dangling references of a plain 2020-12 schema in a 3.1 document', () => {
  expect(verdictsOn(documentOf('3.1.0', mapper.jsonSchema(Animal), {}))).toMatchObject([{ valid: false }]);
});

test('openapi-3.1 has real nulls and tuples', () => {
  const ajv = new Ajv2020({ strict: true, keywords: ['components', 'discriminator'] });
  const validate = ajv.compile(mapper.jsonSchema(Pen, { target: 'openapi-3.1' }));
  const cat = { type: 'cat', name: 'Tom' };
  expect(validate({ name: null, first: [cat, 1] })).toBe(true);
  expect(validate({ name: null, first: [1, cat] })).toBe(false);
});

test('a Standard JSON Schema for openapi-3.1 leaves its definitions for the reader to move', () => {
  expect(mapper.schema(Animal)['~standard'].jsonSchema.input({ target: 'openapi-3.1' })).toEqual({
    type: 'object',
    oneOf: [{ $ref: '#/$defs/Dog' }, { $ref: '#/$defs/Cat' }],
    discriminator: { propertyName: 'type', mapping: { dog: at('Dog').$ref, cat: at('Cat').$ref } },
    $defs: { Dog: expect.anything(), Cat: expect.anything() },
  });
});

describe.each(TARGETS)('a schema for %s', (target) => {
  test('checks megabytes of base64', () => {
    const validate = validatorOf(mapper.jsonSchema(Uint8Array, { target }), target);
    const text = Buffer.alloc(30_000_000, 7).toString('base64');
    expect([text, `${text}AA==`, `${text}A`, `${text}!`].map((one) => validate(one))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test('accepts every URL that is written, and no relative one', () => {
    const validate = validatorOf(mapper.jsonSchema(URL, { target }), target);
    for (const href of ['https://example.com/?a[]=1', 'https://example.com/a|b#%', 'mailto:a@example.com']) {
      expect(validate(mapper.toPlain(new URL(href), URL))).toBe(true);
    }
    expect(validate('/a:b')).toBe(false);
  });
});
