import { Body, Controller, type HttpException, ParseArrayPipe, type PipeTransform, Post, Query } from '@nestjs/common';
import { IsString, Min } from 'class-validator';
import { Field, ModelError, Polymorphic, SubType, t, Transient } from 'polymapper';
import { MapperArrayPipe, MapperModule } from 'polymapper/nestjs';
import { serve } from './harness/serve';
import { newMapper } from '../support';

@Polymorphic()
abstract class Shape {}

@SubType('circle')
class Circle extends Shape {
  @Field(Number) @Min(1) radius!: number;
  @Transient() owner = 'nobody';
}

class Plain {
  @IsString() name!: string;
  @Min(1) size!: number;
}

class Declared {
  @IsString() name!: string;
  @Min(1) size!: number;
  @Transient() owner?: string;
}

/** The value as JSON, or the status and the body of the error. */
async function answer(pipe: PipeTransform, value: unknown, type: 'body' | 'query' = 'body') {
  try {
    return JSON.stringify(await pipe.transform(structuredClone(value), { type, metatype: Array }));
  } catch (error) {
    return [(error as HttpException).getStatus(), (error as HttpException).getResponse()];
  }
}

const [good, bad] = [
  { name: 'a', size: 1 },
  { name: 1, size: 0 },
];
const INPUTS = [undefined, null, '', 5, {}, [], '1,2', '1;x', 'true', [1, '2'], [good], [{ ...good, extra: 1 }]];
const OBJECTS = [undefined, 5, {}, [], [good], [good, bad, {}], [{ ...good, extra: 1 }], [JSON.stringify(bad)]];

describe.each([
  {},
  { optional: true },
  { separator: ';' },
  { stopAtFirstError: false },
  { whitelist: true },
  { whitelist: true, forbidNonWhitelisted: true, stopAtFirstError: false },
  { errorHttpStatusCode: 422 },
  { disableErrorMessages: true },
])('with the options %j', (options) => {
  test.each([
    [String, String, INPUTS],
    [Number, Number, INPUTS],
    [Boolean, Boolean, INPUTS],
    [Plain, Plain, [...INPUTS, ...OBJECTS]],
    [Declared, Plain, OBJECTS],
  ])("items of %p get the answers of Nest's ParseArrayPipe", async (items, nestItems, inputs) => {
    const ours = new MapperArrayPipe(newMapper(), { ...options, items });
    const nest = new ParseArrayPipe({ ...options, items: nestItems });
    for (const input of inputs) expect([input, await answer(ours, input)]).toEqual([input, await answer(nest, input)]);
  });
});

describe.each([
  ['a hierarchy', Shape],
  ['a type that is no class', t.nullable(Shape)],
])('items of %s', (_name, items) => {
  const circle = { type: 'circle', radius: 2 };

  test('are read and validated behind the global drop-in, and hidden fields are not set', async () => {
    const pipe = new MapperArrayPipe(newMapper(), { items, stopAtFirstError: false });
    @Controller()
    class Shapes {
      @Post() post(@Body(pipe) shapes: Shape[], @Query('more', pipe) more: Shape[]) {
        return [...shapes, ...more].map((shape) => shape instanceof Circle && [shape.radius, shape.owner]);
      }
    }
    const root = MapperModule.forRoot({ validation: { transform: true, whitelist: true } });
    const server = await serve({ imports: [root], controllers: [Shapes] }, () => {});
    const more = `more=${encodeURIComponent(JSON.stringify({ ...circle, radius: '3' }))}`;
    const post = async (body: unknown) => (await server.send(`/?${more}&${more}`, body)).body;
    const answers = [await post([{ ...circle, owner: 'me' }]), await post([circle, { ...circle, radius: 0 }])];
    await server.close();
    expect(answers[0]).toEqual([2, 3, 3].map((radius) => [radius, 'nobody']));
    expect(answers[1].message).toEqual(['[1] radius must not be less than 1']);
  });

  test('are not coerced in a body', async () => {
    const pipe = new MapperArrayPipe(newMapper(), { items });
    expect(await answer(pipe, [{ ...circle, radius: '2' }])).toEqual([400, expect.anything()]);
  });

  test("give their errors to the application's exceptionFactory", async () => {
    const exceptionFactory = (errors: { property: string }[]) => new Error(errors[0].property);
    const pipe = new MapperArrayPipe(newMapper(), { items, exceptionFactory });
    await expect(pipe.transform([{ ...circle, radius: 0 }], { type: 'body' })).rejects.toThrow(/^radius$/);
  });
});

test.each([
  [t.int, '1,2', [1, 2]],
  [BigInt, '12345678901234567891', [12345678901234567891n]],
  [Date, '2024-01-02T00:00:00Z', [new Date('2024-01-02T00:00:00Z')]],
])('a query is split and read as scalars (%#)', async (items, text, expected) => {
  const options = { items, whitelist: true, transformOptions: { excludeExtraneousValues: true } };
  const pipe = new MapperArrayPipe(newMapper({ naming: 'PascalCase' }), options);
  expect(await pipe.transform(text, { type: 'query' })).toEqual(expected);
  expect(await answer(pipe, 'x', 'query')).toEqual([400, expect.objectContaining({ message: [expect.any(String)] })]);
});

test('the type of the items is required', () => {
  expect(() => new MapperArrayPipe(newMapper(), {} as never)).toThrow(ModelError);
});
