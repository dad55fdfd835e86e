import { Body, Controller, Get, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ApiCreatedResponse, ApiOkResponse, ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { Exclude } from 'class-transformer';
import { Field, mapping, Polymorphic, SubType, t, Transient } from 'polymapper';
import { withSchemas } from 'polymapper/nestjs';
import { deepFreeze, mistakeOf, newMapper } from '../support';

@Polymorphic('kind')
abstract class Pet {
  @ApiProperty({ description: 'What it answers to', example: 'Rex', maxLength: 5 }) @Field(String) petName!: string;
}
@SubType('dog')
class Dog extends Pet {
  @ApiProperty({ description: 'How loud' }) @Field(t.int, { name: 'db' }) volume!: number;
  @ApiPropertyOptional({ type: [String] }) tricks?: string[];
}
@SubType('cat')
class Cat extends Pet {}

@ApiSchema({ name: 'Person' })
class Owner {
  @ApiProperty() @Field(t.int, { only: 'toJson' }) id!: number;
  @ApiProperty() @Field(String, { only: 'fromJson' }) password!: string;
  @ApiProperty() @Field(String, { groups: ['admin'] }) remark!: string;
  @ApiProperty() @Transient() cache!: string;
  @ApiProperty() @Exclude() salt!: string;
  @ApiProperty({ format: 'email' }) homeMail!: string;
  @ApiProperty({ description: 'The favourite' }) @Field(Pet) pet!: Pet;
}
class Page {
  @ApiProperty({ type: [Owner] }) items!: Owner[];
}
class CatOutput {
  @ApiProperty() litres!: number;
}
class Foreign {
  @ApiProperty() label!: string;
  @ApiProperty() secret!: string;
}

@Controller()
class Routes {
  @Post('pets') @ApiCreatedResponse({ type: Pet }) pet(@Body() pet: Pet) {
    return pet;
  }
  @Post('owners') @ApiCreatedResponse({ type: Owner }) owner(@Body() owner: Owner) {
    return owner;
  }
  @Post('pages') @ApiCreatedResponse({ type: Page }) page(@Body() page: Page) {
    return page;
  }
  @Get('output') @ApiOkResponse({ type: CatOutput }) output() {}
  @Get('foreign') @ApiOkResponse({ type: Foreign }) foreign() {}
}
@Module({ controllers: [Routes] })
class Root {}

const mapper = newMapper({ naming: 'snake_case' });
const ref = (name: string) => `#/components/schemas/${name}`;
let original: any;
let document: any;

beforeAll(async () => {
  const app = await NestFactory.create(Root, { logger: false });
  original = deepFreeze(SwaggerModule.createDocument(app, new DocumentBuilder().build()));
  document = withSchemas(original, mapper, [Owner]);
  await app.close();
});

function accepts(path: string, side: 'request' | 'response', body: unknown): boolean {
  const { requestBody, responses } = document.paths[path].post;
  const { schema } = (side === 'request' ? requestBody : responses[201]).content['application/json'];
  return addFormats(new Ajv({ strict: false })).validate({ ...schema, components: document.components }, body);
}

const dog = { kind: 'dog', pet_name: 'Rex', db: 90 };
const sent = { password: 'p', home_mail: 'a@example.com', pet: dog };

test('a hierarchy is a oneOf with a discriminator in each direction', () => {
  const { Pet: read, PetOutput: written } = document.components.schemas;
  expect(read.oneOf).toEqual([{ $ref: ref(Dog.name) }, { $ref: ref(Cat.name) }]);
  expect(read.discriminator).toEqual({ propertyName: 'kind', mapping: { dog: ref('Dog'), cat: ref('Cat') } });
  expect(written.discriminator.mapping).toEqual({ dog: ref('DogOutput'), cat: ref('CatOutput2') });
  expect(accepts('/pets', 'request', dog)).toBe(true);
  expect(accepts('/pets', 'request', { ...dog, kind: 'fish' })).toBe(false);
  expect(accepts('/pets', 'request', { ...dog, db: 'loud' })).toBe(false);
});

test('descriptions, examples and rules stay, on renamed keys and in subtypes that Swagger never saw', () => {
  const { Dog: dogSchema, Owner: owner } = document.components.schemas;
  expect(dogSchema.properties).toMatchObject({
    pet_name: { description: 'What it answers to', example: 'Rex', maxLength: 5 },
    db: { type: 'integer', description: 'How loud' },
    tricks: { type: 'array', items: { type: 'string' } },
  });
  expect(owner.properties.pet).toEqual({ allOf: [{ $ref: ref('Pet') }], description: 'The favourite' });
});

test('hidden fields are absent where they are hidden', () => {
  const { Owner: read, OwnerOutput: written } = document.components.schemas;
  expect(Object.keys(read.properties)).toEqual(['password', 'pet', 'home_mail']);
  expect(Object.keys(written.properties)).toEqual(['id', 'pet', 'home_mail']);
});

test("a property with no field keeps Swagger's schema, if the mapper copies it", () => {
  expect(accepts('/owners', 'request', { ...sent, home_mail: 'no' })).toBe(false);
  expect(document.components.schemas.Owner.required).toEqual(['password', 'pet', 'home_mail']);
  const { schemas } = withSchemas(original, mapper.with({ undeclared: 'ignore' }), [Owner]).components;
  expect(Object.keys(schemas.Owner.properties)).toEqual(['password', 'pet']);
  expect(Object.keys(schemas.OwnerOutput.properties)).toEqual(['id', 'pet']);
});

test("requests and responses lead to their own schemas, through Swagger's wrappers too", () => {
  const written = mapper.toPlain(Object.assign(mapper.fromPlain(sent, Owner), { id: 1 }));
  const verdicts = (side: 'request' | 'response', body: unknown) => [
    accepts('/owners', side, body),
    accepts('/pages', side, { items: [body] }),
  ];
  expect([verdicts('request', sent), verdicts('response', written)].flat()).not.toContain(false);
  expect([verdicts('request', written), verdicts('response', sent)].flat()).not.toContain(true);
});

test('what a mapping() hides stays out', () => {
  const mappings = [mapping(Foreign, { transient: ['secret'] })];
  const { schemas } = withSchemas(original, newMapper({ mappings }), [Foreign]).components;
  expect(Object.keys(schemas.ForeignOutput.properties)).toEqual(['label']);
});

test('no reference dangles, and other schemas are left alone', () => {
  const names = [...JSON.stringify(document).matchAll(/"#\/components\/schemas\/(\w+)"/g)].map(([, name]) => name);
  expect(new Set(names)).toEqual(new Set(Object.keys(document.components.schemas)));
  expect(document.components.schemas.CatOutput).toEqual(original.components.schemas.CatOutput);
  expect(withSchemas(original, mapper, [])).toEqual(original);
});

test('a class in place of the list is a mistake', () => {
  expect(mistakeOf(() => withSchemas(original, mapper, Owner as any))).toContain('[Pet]');
});
