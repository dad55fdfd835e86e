import Fastify, { type FastifySchemaCompiler } from 'fastify';
import { Field, Polymorphic, SubType, t, type TypeRef } from 'polymapper';
import { newMapper } from '../support';

const mapper = newMapper();

/** The body that a route's handler gets, behind Fastify's own validator or behind `validatorCompiler`. */
async function received(body: unknown, payload: object, validatorCompiler?: FastifySchemaCompiler<TypeRef>) {
  const app = Fastify();
  let seen: unknown;
  if (validatorCompiler) app.setValidatorCompiler(validatorCompiler);
  app.post('/', { schema: { body } }, async (request) => void (seen = request.body));
  const { statusCode } = await app.inject({ method: 'POST', url: '/', payload });
  await app.close();
  return statusCode === 200 ? seen : statusCode;
}
const schemaOf = (type: TypeRef) => mapper.jsonSchema(type, { target: 'draft-07' });

test.each<[string, TypeRef, unknown]>([
  ['a number', Number, 0],
  ['a string', String, ''],
  ['a boolean', Boolean, false],
  ['a literal', t.literal(0, 1), 0],
  ['a list', [Number], []],
  ['a date', Date, '2026-03-04T10:30:00Z'],
  ['a union', t.union(Number, Boolean), 0],
])("Fastify's own validator keeps null apart from %s", async (_, type, value) => {
  class Offer {
    @Field(t.nullable(type)) price!: any;
    @Field(type, { optional: true }) discount?: any;
  }
  for (const sent of [null, value]) {
    const body = { price: sent, discount: sent };
    expect(await received(schemaOf(Offer), body)).toEqual(body);
  }
});

test('a nullable number has a list of types', () => {
  expect(schemaOf(t.nullable(Number)).type).toEqual(['number', 'null']);
});

describe('a hierarchy', () => {
  @Polymorphic()
  abstract class Parcel {}
  @SubType('local')
  class Local extends Parcel {
    @Field(String) code!: string;
  }
  @SubType('abroad')
  class Abroad extends Parcel {
    @Field(Number) code!: number;
  }
  const fromMapper: FastifySchemaCompiler<TypeRef> = ({ schema }) => {
    const { validate } = mapper.schema(schema)['~standard'];
    return (data) => {
      const result = validate(data) as { value?: unknown; issues?: unknown[] };
      return result.issues ? { error: new Error('refused') } : { value: result.value };
    };
  };

  test("loses data in Fastify's own validator, which removes the keys that another branch of oneOf refuses", async () => {
    @Polymorphic()
    abstract class Payment {}
    @SubType('cash')
    class Cash extends Payment {}
    @SubType('card')
    class Card extends Payment {
      @Field(String, { optional: true }) note?: string;
    }
    const schema = mapper.with({ undeclared: 'error' }).jsonSchema(Payment, { target: 'draft-07' });
    const body = { type: 'card', note: 'urgent' };
    expect(await received(schema, body)).toEqual({ type: 'card' });
    expect(await received(Payment, body, fromMapper)).toStrictEqual(Object.assign(new Card(), { note: 'urgent' }));
    expect(await received(Payment, { type: 'cash' }, fromMapper)).toBeInstanceOf(Cash);
  });

  test("has a value of the wrong type changed by Fastify's own validator, and refused by the mapper", async () => {
    const body = { type: 'abroad', code: '007' };
    expect(await received(schemaOf(Parcel), body)).toEqual({ type: 'abroad', code: 7 });
    expect(await received(Parcel, body, fromMapper)).toBe(400);
    expect(await received(Parcel, { type: 'local', code: '007' }, fromMapper)).toBeInstanceOf(Local);
    expect(await received(Parcel, { type: 'abroad', code: 7 }, fromMapper)).toBeInstanceOf(Abroad);
  });
});
