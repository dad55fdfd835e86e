// The drop-ins beside Nest's own pipe and serializer, over random classes and options.
import 'reflect-metadata';
import { ClassSerializerInterceptor, HttpException, SerializeOptions, ValidationPipe } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Allow, getMetadataStorage, IsOptional, IsString, MaxLength, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { Field, Mapped, mapping, MappingError, ModelError, Polymorphic, SubType, Transient } from 'polymapper';
import { MapperSerializerInterceptor, MapperValidationPipe } from 'polymapper/nestjs';
import { lastValueFrom, of } from 'rxjs';
import { SEEDED } from '../properties/models';
import { newMapper } from '../support';

type ValueOf<A> = A extends fc.Arbitrary<infer T> ? T : never;
const some = <T extends object>(parts: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  fc.record<T>(parts, { requiredKeys: [], noNullPrototype: true }) as fc.Arbitrary<Partial<T>>;
const seldom = <T>(value: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: value });
const among = <const T>(...values: T[]) => fc.constantFrom<T>(...values);
const YES = fc.constant(true);

const DIRECTIONS = [{}, { toClassOnly: true }, { toPlainOnly: true }];
const CONDITIONS = [...DIRECTIONS, { groups: ['admin'] }, { since: 2 }, { until: 2 }];

const members = some({
  rule: among('allow', 'string', 'short'),
  expose: fc.record({ when: among<object>(...CONDITIONS), renames: seldom(YES) }),
  exclude: seldom(among<object>(...DIRECTIONS)),
  transform: seldom(among<object>(...CONDITIONS)),
  isTyped: YES,
  hasDefault: seldom(YES),
});
const levels = some({ a: members, _b: members, whole: seldom(among('exclude', 'expose')) });
const models = fc.record({
  leaf: levels,
  base: levels,
  root: levels,
  child: members,
  items: members,
  derived: seldom(among('partial', 'pick', 'omit', 'intersection')),
});
const declarations = fc.record({
  on: among('leaf', 'base', 'root'),
  kind: among('mapping', 'mapped', 'transient', 'field', 'nested field', 'polymorphic'),
  property: among('extra', 'a'),
  options: among<object>({}, { groups: ['admin'] }, { only: 'fromJson' }, { only: 'toJson' }),
});
type Member = ValueOf<typeof members>;
type Model = ValueOf<typeof models>;
type Declaration = ValueOf<typeof declarations>;

function decorate(type: any, property: string, member: Member = {}, nested?: any) {
  const { rule, expose, exclude, transform, isTyped } = member;
  const rules = {
    allow: () => [Allow()],
    string: () => [nested ? ValidateNested() : IsString()],
    short: () => [IsOptional(), nested ? ValidateNested() : MaxLength(30)],
  };
  const decorators = [
    ...(rule ? rules[rule]() : []),
    expose && Expose({ ...expose.when, ...(expose.renames && { name: `${property}Key` }) }),
    exclude && Exclude(exclude),
    transform && Transform(({ value }) => (typeof value === 'string' ? `${value}!` : value), transform),
    isTyped && Type(() => nested ?? String),
  ];
  for (const decorator of decorators) if (decorator) decorator(type.prototype, property);
}

function classOf(level: Model['leaf'], parent: any = class {}): any {
  const type = class extends parent {
    constructor() {
      super();
      // No rule takes a number, so a default that stays never turns a refusal into a success.
      for (const property of ['a', '_b'] as const) if (level[property]?.hasDefault) this[property] = 0;
    }
  };
  decorate(type, 'a', level.a);
  decorate(type, '_b', level._b);
  if (level.whole) (level.whole === 'exclude' ? Exclude() : Expose())(type);
  return type;
}

/**
 * Fresh classes, with the declaration or without it. A `@Field` allows its own property under `whitelist` and gives it
 * a type, so the classes without it get `@Allow()` and `@Type` there. Any other gain is a fault.
 */
function build(model: Model, declaration?: Declaration, isDeclared = false) {
  const leaf = classOf(model.leaf);
  const base = classOf(model.base);
  const root = classOf(model.root, base);
  const isNested = declaration?.kind === 'nested field';
  decorate(base, 'child', { ...model.child, ...(isNested && { isTyped: true }) }, leaf);
  decorate(root, 'items', model.items, leaf);

  const mappings = [];
  if (declaration) {
    const { kind, property, options } = declaration;
    const type = { leaf, base, root }[declaration.on];
    if (kind === 'field' || isNested) {
      const [owner, key, held] = isNested ? [base, 'child', leaf] : [type, property, String];
      const decorator: any = isDeclared ? Field(held, { optional: true, ...options }) : Allow();
      decorator(owner.prototype, key);
    } else if (isDeclared) {
      if (kind === 'mapping') mappings.push(mapping(type, { naming: (name) => name }));
      if (kind === 'mapped') Mapped({ naming: (name) => name })(type);
      if (kind === 'transient') (Transient() as any)(type.prototype, property);
      if (kind === 'polymorphic') {
        Polymorphic({ defaultTag: 'root' })(base);
        SubType('root')(root);
      }
    }
  }
  const derivations = {
    partial: () => PartialType(root),
    pick: () => PickType<any, string>(root, ['a', 'child', 'extra']),
    omit: () => OmitType<any, string>(root, ['a']),
    intersection: () => IntersectionType(root, classOf({})),
  };
  const top: any = model.derived ? class extends (derivations[model.derived]() as any) {} : root;
  return { leaf, top, mapper: newMapper({ mappings }) };
}

const KEYS = ['a', 'aKey', '_b', '_bKey', 'extra', 'other'];
const parts = fc.record({
  absent: fc.subarray(KEYS, { maxLength: 3 }),
  tooLong: seldom(among(...KEYS)),
});
const contents = fc.record({
  top: parts,
  nested: parts,
  nestedKeys: among(['child', 'items'], ['childKey', 'itemsKey'], ['child', 'itemsKey']),
  isBare: seldom(YES),
});
type Content = ValueOf<typeof contents>;

/** Each value names the place where it was put, so that it can be recognised wherever it ends up. */
function dataOf({ top, nested, nestedKeys, isBare }: Content, wrap = (data: Record<string, unknown>): object => data) {
  const fill = ({ absent, tooLong }: Content['top'], place: string) =>
    Object.fromEntries(
      (isBare ? ['a', '_b'] : KEYS)
        .filter((key) => !absent.includes(key))
        .map((key) => [key, `#${place}.${key}`.padEnd(key === tooLong ? 40 : 0, '-')]),
    );
  return {
    ...fill(top, 'top'),
    [nestedKeys[0]]: wrap(fill(nested, 'child')),
    [nestedKeys[1]]: [wrap(fill(nested, 'item'))],
  };
}

/** Where the data's values stand in a result. */
function factsOf(value: unknown, path = ''): string[] {
  if (typeof value === 'string') return value.startsWith('#') ? [`${path} = ${value}`] : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) => factsOf(part, `${path}/${key}`));
}

const TRANSFORM_OPTIONS = {
  groups: among(['admin'], ['user'], []) as fc.Arbitrary<any>,
  version: among(1, 2),
  strategy: seldom(among('excludeAll', 'exposeAll')),
  excludeExtraneousValues: seldom(YES),
  excludePrefixes: seldom(fc.constant(['_']) as fc.Arbitrary<any>),
  exposeDefaultValues: seldom(YES),
  exposeUnsetFields: seldom(fc.constant(false)),
  enableImplicitConversion: seldom(YES),
  ignoreDecorators: seldom(seldom(YES)),
};
const requests = fc.record({
  content: contents,
  source: among('body', 'query'),
  options: some({
    transform: fc.boolean(),
    whitelist: YES,
    forbidNonWhitelisted: seldom(YES),
    skipMissingProperties: YES,
    stopAtFirstError: seldom(YES),
    errorHttpStatusCode: seldom(fc.constant(422)),
    transformOptions: some(TRANSFORM_OPTIONS),
  }),
});
const responses = fc.record({
  content: contents,
  shape: among('alone', 'array', 'page'),
  top: among('instance', 'row', 'entity'),
  nested: among('instance', 'row', 'entity', 'subclass'),
  namesType: fc.boolean(),
  defaults: seldom(some(TRANSFORM_OPTIONS)),
  route: some(TRANSFORM_OPTIONS),
});
type Built = ReturnType<typeof build>;
type Outcome = { value?: unknown; refusal?: unknown };

async function outcomeOf(action: () => Promise<unknown>): Promise<Outcome> {
  try {
    return { value: await action() };
  } catch (error) {
    if (error instanceof HttpException) return { refusal: [error.getStatus(), error.getResponse()] };
    if (error instanceof MappingError || error instanceof ModelError) return { refusal: error.message };
    throw error;
  }
}

function read({ top, mapper }: Built, request: ValueOf<typeof requests>, isOurs: boolean) {
  const options: any = structuredClone(request.options);
  return outcomeOf(() => {
    const pipe = isOurs ? new MapperValidationPipe(mapper, options) : new ValidationPipe(options);
    return pipe.transform(dataOf(request.content), { type: request.source, metatype: top });
  });
}

function write({ leaf, top, mapper }: Built, response: ValueOf<typeof responses>, isOurs: boolean) {
  const holding = (kind: string, type: any) => (data: Record<string, unknown>) => {
    // With both `a` and `aKey`, two properties would compete for one key.
    for (const property of ['a', '_b']) if (property in data) delete data[`${property}Key`];
    const holder = { instance: type, row: Object, entity: class {}, subclass: class extends type {} }[kind];
    return Object.assign(new holder(), data);
  };
  const item = holding(response.top, top)(dataOf(response.content, holding(response.nested, leaf)));
  const value = { alone: item, array: [item], page: { data: [item], total: 1 } }[response.shape];

  class Controller {
    @SerializeOptions({ ...response.route, ...(response.namesType && { type: top }) })
    handle() {}
  }
  const context: any = {
    getType: () => 'http',
    getClass: () => Controller,
    getHandler: () => Controller.prototype.handle,
  };
  return outcomeOf(async () => {
    const interceptor = isOurs
      ? new MapperSerializerInterceptor(mapper, new Reflector(), response.defaults)
      : new ClassSerializerInterceptor(new Reflector(), response.defaults);
    const sent = await lastValueFrom(await interceptor.intercept(context, { handle: () => of(value) }));
    return JSON.stringify(sent);
  });
}

/** class-validator searches every class it has ever seen, which would make a long run quadratic. */
const forgetRules = () => (getMetadataStorage() as any).validationMetadatas.clear();

const gainOf = (after: unknown, before: unknown) => factsOf(after).filter((fact) => !factsOf(before).includes(fact));

/** What Nest makes of a request that it refuses, less each value that it objects to. */
function strippedOf({ top }: Built, request: ValueOf<typeof requests>) {
  const strip = (errors: any[]) => {
    for (const { target, property, constraints, children = [] } of errors) {
      if (Object.keys(constraints ?? {}).length > 0) delete target[property];
      strip(children);
    }
  };
  class StrippingPipe extends ValidationPipe {
    protected override async validate(entity: object, options: any) {
      strip(await super.validate(entity, { ...options, stopAtFirstError: false, validationError: { target: true } }));
      return [];
    }
  }
  const pipe = new StrippingPipe(request.options as any);
  return outcomeOf(() => pipe.transform(dataOf(request.content), { type: request.source, metatype: top }));
}

describe('with no declaration', () => {
  test("the pipe gives Nest's result", async () => {
    const property = fc.asyncProperty(models, requests, async (model, request) => {
      const built = build(model);
      expect(await read(built, request, true)).toStrictEqual(await read(built, request, false));
    });
    await fc.assert(property.afterEach(forgetRules), SEEDED);
  });

  test("the serializer gives Nest's result", async () => {
    const property = fc.asyncProperty(models, responses, async (model, response) => {
      const built = build(model);
      expect(await write(built, response, true)).toStrictEqual(await write(built, response, false));
    });
    await fc.assert(property.afterEach(forgetRules), SEEDED);
  });
});

describe('one declaration', () => {
  test('lets nothing else be set', async () => {
    let accepted = 0;
    const property = fc.asyncProperty(models, declarations, requests, async (model, declaration, request) => {
      const after = await read(build(model, declaration, true), request, true);
      if (after.refusal || factsOf(after.value).length === 0) return;
      accepted++;
      // A class that reaches a declaration arrives as an instance, as it does under `transform`.
      const isInstance = Object.getPrototypeOf(after.value) !== Object.prototype;
      const options = { ...request.options, ...(isInstance && { transform: true }) };
      const gainOver = async (content: Content) => {
        const same = { ...request, content, options };
        const before = await read(build(model, declaration), same, false);
        // What is refused for an extra key or a bad value may be accepted without it, if the declaration hides it.
        const lenient = before.refusal ? await strippedOf(build(model, declaration), same) : before;
        return gainOf(after.value, lenient.value);
      };
      // Where two keys compete for one property, a client can always send just one of them.
      const { top, nested } = request.content;
      const alone = (part: Content['top']) => ({ ...part, absent: [...part.absent, 'aKey', '_bKey'] });
      const withOneKey = await gainOver({ ...request.content, top: alone(top), nested: alone(nested) });
      expect((await gainOver(request.content)).filter((fact) => withOneKey.includes(fact))).toEqual([]);
    });
    await fc.assert(property.afterEach(forgetRules), SEEDED);
    expect(accepted).toBeGreaterThan(SEEDED.numRuns / 5);
  });

  test('lets nothing else be seen', async () => {
    let answered = 0;
    const property = fc.asyncProperty(models, declarations, responses, async (model, declaration, response) => {
      const after = await write(build(model, declaration, true), response, true);
      if (after.refusal) return;
      answered++;
      const before = await write(build(model, declaration), response, false);
      expect(gainOf(JSON.parse(after.value as string), JSON.parse(before.value as string))).toEqual([]);
    });
    await fc.assert(property.afterEach(forgetRules), SEEDED);
    expect(answered).toBeGreaterThan(SEEDED.numRuns / 2);
  });
});

describe('cases that the property found', () => {
  const declaring = (type: any) => newMapper({ mappings: [mapping(type, { naming: (name) => name })] });
  const body = (metatype: any) => ({ type: 'body', metatype }) as const;

  test('whitelist strips a nested class with no rules that a @Field holds', async () => {
    class Meta {}
    class Before {
      @ValidateNested() @Type(() => Meta) meta?: Meta;
    }
    class After {
      @ValidateNested() @Type(() => Meta) @Field(Meta) meta?: Meta;
    }
    const options = { whitelist: true, transform: true };
    const data = () => ({ meta: { isAdmin: true } });
    expect(await new ValidationPipe(options).transform(data(), body(Before))).toEqual({ meta: {} });
    expect(await new MapperValidationPipe(newMapper(), options).transform(data(), body(After))).toEqual({ meta: {} });
  });

  test("IntersectionType keeps a subclass's @Transform of an inherited @Field", async () => {
    class Base {
      @Field(String) name!: string;
    }
    class Trimmed extends Base {}
    Transform(({ value }) => value.trim())(Trimmed.prototype, 'name');
    class Signup extends IntersectionType(Trimmed, class {}) {}
    const ours = new MapperValidationPipe(newMapper());
    expect(await ours.transform({ name: ' n ' }, body(Signup))).toEqual({ name: 'n' });
  });

  test('the type of a route reads an instance inside a row before it is written', () => {
    class User {
      @Exclude({ toClassOnly: true }) role = 'admin';
    }
    class Page {}
    const [page, options] = [{ data: [new User()] }, { type: Page }];
    const theirs = new ClassSerializerInterceptor(new Reflector());
    const ours = new MapperSerializerInterceptor(declaring(User), new Reflector());
    page.data[0]!.role = 'owner';
    expect(theirs.serialize(page, options)).toEqual({ data: [{ role: 'admin' }] });
    expect(ours.serialize(page, options)).toEqual({ data: [{ role: 'admin' }] });
  });

  test("a subclass that exposes a property again does not free its ancestor's key", async () => {
    class Base {
      @Expose({ name: 'user_name' }) name?: string;
    }
    class Signup extends Base {}
    Expose()(Signup.prototype, 'name');
    const options = { transform: true };
    const data = () => ({ user_name: 'n' });
    expect(await new ValidationPipe(options).transform(data(), body(Signup))).not.toHaveProperty('user_name');
    const ours = new MapperValidationPipe(declaring(Signup), options);
    expect(await ours.transform(data(), body(Signup))).not.toHaveProperty('user_name');
  });

  test('the key of a renamed @Transient property is not copied', async () => {
    class Signup {
      @Transient() @Expose({ name: 'is_admin' }) isAdmin?: boolean;
    }
    const ours = new MapperValidationPipe(newMapper());
    expect(await ours.transform({ is_admin: true }, body(Signup))).toEqual({});
  });
});
