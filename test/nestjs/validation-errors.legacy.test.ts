import { Field, t } from 'polymapper';
import { SEEDED } from '../properties/models';
import { newMapper } from '../support';
import { ValidationPipe } from '@nestjs/common';
import { Type } from 'class-transformer';
import * as rules from 'class-validator';
import fc from 'fast-check';
import { MapperValidationPipe } from 'polymapper/nestjs';

const mapper = newMapper();
const calls: unknown[] = [];
const own = (name: string, isAsync: boolean) => (options: object) =>
  rules.ValidateBy(
    {
      name,
      validator: {
        validate: (value) => (calls.push([name, value]), isAsync ? Promise.resolve(value === 1) : value !== 'a'),
        defaultMessage: (about) => `${about!.targetName}.$property is not ${name}`,
      },
    },
    options,
  );
@rules.ValidatorConstraint({ name: 'byClass' })
class ByClass {
  validate(value: unknown) {
    calls.push(['byClass', value]);
    return value !== 1;
  }
}

const RULES: Record<string, (options: object) => PropertyDecorator> = {
  string: rules.IsString,
  defined: rules.IsDefined,
  optional: rules.IsOptional,
  allow: rules.Allow,
  min: (options) => rules.Min(2, options),
  condition: (options) => rules.ValidateIf((_, value) => value !== 'a', options),
  byClass: (options) => rules.Validate(ByClass, options),
  own: own('own', false),
  slow: own('slow', true),
};
const some = <T>(parts: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  fc.record(parts, { requiredKeys: [], noNullPrototype: true });
const YES = fc.constant(true);
const ruleOptions = some({
  each: YES,
  always: fc.boolean(),
  groups: fc.constant<string[]>(['g']),
  context: fc.constant({ code: 7 }),
  message: fc.constant('$property has $value'),
  validateIf: fc.constant((_: unknown, value: unknown) => value !== null),
});
const plan = fc.array(fc.tuple(fc.constantFrom('a', 'b'), fc.constantFrom(...Object.keys(RULES)), ruleOptions), {
  maxLength: 4,
});
const value = fc.constantFrom<unknown>('a', 'text', 1, 5, null, ['a', 1], []);
const flat = some({ a: value, b: value, extra: value });
const options = some({
  whitelist: YES,
  forbidNonWhitelisted: YES,
  stopAtFirstError: YES,
  skipMissingProperties: YES,
  skipNullProperties: YES,
  skipUndefinedProperties: YES,
  dismissDefaultMessages: YES,
  strictGroups: YES,
  always: YES,
  groups: fc.constant<string[]>(['g']),
  validationError: fc.constant({ target: true, value: true }),
});

/** Errors for unknown properties come first, in the order of the instance's keys. The mapper sets known keys first. */
function withUnknownSorted(errors: any[]): unknown[] {
  const count = errors.filter((error) => error.constraints?.whitelistValidation).length;
  const unknown = errors.slice(0, count).sort((a, b) => a.property.localeCompare(b.property));
  return [...unknown, ...errors.slice(count)].map((error) =>
    error.children ? { ...error, children: withUnknownSorted(error.children) } : error,
  );
}

async function outcomeOf(pipe: ValidationPipe, body: object, metatype: any) {
  calls.length = 0;
  const result = await pipe
    .transform(structuredClone(body), { type: 'body', metatype })
    .catch((errors) => ({ errors: withUnknownSorted(errors) }));
  return { result, calls: [...calls] };
}

test("errors are exactly class-validator's, and each validator runs as often as there", async () => {
  let refused = 0;
  const agrees = fc.asyncProperty(
    fc.tuple(plan, plan, plan),
    flat,
    fc.array(flat, { maxLength: 2 }),
    options,
    async (plans, top, items, chosen) => {
      class Item {}
      class Base {}
      class Order extends Base {}
      for (const [index, { prototype }] of [Item, Base, Order].entries()) {
        for (const [property, name, own] of plans[index]) RULES[name](own)(prototype, property);
      }
      rules.Allow({ always: true })(Item.prototype, 'other');
      for (const decorate of [Type(() => Item), rules.ValidateNested({ each: true, always: true }), Field([Item])]) {
        (decorate as PropertyDecorator)(Order.prototype, 'items');
      }
      const all = { ...chosen, transform: true, exceptionFactory: (errors: unknown) => errors };
      const theirs = await outcomeOf(new ValidationPipe(all), { ...top, items }, Order);
      expect(await outcomeOf(new MapperValidationPipe(mapper, all), { ...top, items }, Order)).toEqual(theirs);
      if (theirs.result.errors) refused++;
    },
  );
  await fc.assert(agrees, SEEDED);
  expect(Math.min(refused, SEEDED.numRuns - refused)).toBeGreaterThan(SEEDED.numRuns / 10);
});

test('a rule that is registered later is seen, on the class or on its base', async () => {
  class Base {}
  class Order extends Base {
    @Field(t.int) count!: number;
  }
  const pipe = new MapperValidationPipe(mapper, { exceptionFactory: (errors) => Object.keys(errors[0].constraints!) });
  const send = () => outcomeOf(pipe, { count: 1 }, Order);
  expect((await send()).result).toBeInstanceOf(Order);
  rules.Min(2)(Base.prototype, 'count');
  expect((await send()).result).toEqual({ errors: ['min'] });
  rules.Max(0)(Order.prototype, 'count');
  expect((await send()).result).toEqual({ errors: ['max'] });
});
