// Generated code maps a small nested class within its owner's function. Nothing about that may show.
import { Field } from 'polymapper';
import { issuesOf, make, newMapper } from '../support';

const mapper = newMapper();
const counts = { made: 0, got: 0 };
let isBroken = false;

class Line {
  @Field(String) sku!: string;
  constructor() {
    counts.made++;
    if (isBroken) throw new Error('broken');
  }
}
class Order {
  @Field(Line, { optional: true }) first?: Line;
  @Field([Line]) lines!: Line[];
}
const withGetter = <T extends object>(object: T, get: () => unknown) =>
  Object.defineProperty(object, 'sku', { get, enumerable: true });

beforeEach(() => {
  isBroken = false;
  Object.assign(counts, { made: 0, got: 0 });
});

test('each issue has its path, and no constructor runs twice', () => {
  const json = { first: { sku: 1 }, lines: [{ sku: 'a' }, {}, 'b'] };
  expect(issuesOf(() => mapper.fromPlain(json, Order))).toEqual([
    'type at first.sku',
    'missing at lines.1.sku',
    'type at lines.2',
  ]);
  expect(counts.made).toBe(3);
  isBroken = true;
  expect(issuesOf(() => mapper.fromPlain({ lines: [{ sku: 'a' }] }, Order))).toEqual(['custom at lines.0']);
});

test('a getter in the input that throws is an issue at its object', () => {
  const line = withGetter({}, () => {
    throw new Error('no');
  });
  expect(issuesOf(() => mapper.fromPlain({ lines: [{ sku: 'a' }, line] }, Order))).toEqual(['custom at lines.1']);
});

test.each(['toPlain', 'toJson'] as const)('%s runs a getter once, even where its value is wrong', (method) => {
  const order = make(Order, { lines: [withGetter(new Line(), () => ++counts.got)] });
  expect(issuesOf(() => mapper[method](order as any))).toEqual(['type at lines.0.sku']);
  expect(counts.got).toBe(1);
});

test.each(['toPlain', 'toJson'] as const)(
  '%s finds a cycle through an undeclared property, and keeps the depth limit',
  (method) => {
    const order = make(Order, { lines: [make(Line, { sku: 'a' })] });
    expect(issuesOf(() => newMapper({ limits: { maxDepth: 2 } })[method](order as any))).toEqual(['limit at lines.0']);
    Object.assign(order.lines[0], { order });
    expect(issuesOf(() => mapper[method](order as any))).toEqual(['cycle at lines.0.order']);
  },
);
