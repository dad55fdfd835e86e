// Detects where applying a patch would lose data that the patch does not mention.
import { recordsOf } from '../../declare/registry';
import { quietly } from '../../errors';
import { dataPropertiesOf, valueAt } from '../../model/accessors';
import { keysOf, type Layout, layoutOf, layoutOfObject } from '../../model/layout';
import type { Model } from '../../model/model';
import { ANY, type ClassType, type Type, withoutNull } from '../../model/type';
import { type Bag, classOf, isDate, isMap, isObject, isPlainObject, isSet, lineageOf, ownValue } from '../../values';
import { describe, quote } from '../../wording';
import type { Call } from '../core/call';
import type { Failed } from '../core/outcome';
import { haveDifferentTexts } from '../scalars/date-text';

/** The label of a hidden field in the value that holds something, and so would not survive writing and reading. */
export function hiddenFieldWithin(root: unknown, model: Model): string | undefined {
  const objects = new Set([root].filter(isObject));
  for (const object of objects) {
    const layout = layoutOfObject(object, model);
    const hidden = layout.owner.fields.find(
      ({ reads, writes, computed, property }) =>
        !(reads && writes) && !computed && layout.valueOf(object, property) !== undefined,
    );
    if (hidden) return hidden.label;
    const parts =
      isMap(object) || isSet(object) ? [...object.values()] : ArrayBuffer.isView(object) ? [] : Object.values(object);
    for (const part of parts) if (isObject(part)) objects.add(part);
  }
  return undefined;
}

/**
 * Names a part of `before` that the patch does not name, and that `after` lacks or has otherwise.
 * `type` is the declared type, if it is known. Only that type says which keys the plain object of a `t.partial` has.
 */
export function lostBetween(
  before: unknown,
  after: unknown,
  patch: unknown,
  model: Model,
  type: Type = ANY,
): string | undefined {
  if (!isObject(before) || !isPlainObject(patch)) return undefined;
  const declared = withoutNull(type);
  const layout =
    declared.kind === 'partial'
      ? layoutOf(model.classesOf(declared.item as ClassType)[0])
      : layoutOfObject(before, model);
  const kept = isObject(after) ? contentsOf(after) : new Map<unknown, unknown>();
  for (const [name, held] of contentsOf(before)) {
    const property = String(name).replace(/^#/, '');
    const field = layout.fieldOf(property);
    const named = partNaming(property, layout, patch);
    const label = field?.label ?? `the property ${quote(String(name))}`;
    if (named === undefined && !isKeptIn(held, kept.get(name), new Map())) return label;
    const inner = lostBetween(held, kept.get(name), named, model, field?.type);
    if (inner) return inner;
  }
  return undefined;
}

/** What a patch for an object says about one of its properties, if anything. */
function partNaming(property: string, layout: Layout, patch: Bag): unknown {
  const field = layout.fieldOf(property);
  // A value class has no keys: the whole patch is for its one field.
  if (layout.owner.value) return field === layout.owner.value ? patch : undefined;
  if (!field && layout.properties.has(property)) return undefined;
  const undeclared = [property, layout.keyOf(property)].filter((key) => !layout.readKeys.has(key));
  const keys = field ? (field.reads ? keysOf(field) : []) : undeclared;
  return keys.map((key) => ownValue(patch, key)).find((part) => part !== undefined);
}

export function isSameState(first: unknown, second: unknown): boolean {
  return isKeptIn(first, second, new Map()) && isKeptIn(second, first, new Map());
}

/** Whether `after` has all that `before` holds. `compared` ends cycles. */
function isKeptIn(before: unknown, after: unknown, compared: Map<object, unknown>): boolean {
  if (before === undefined || before === after || Object.is(before, after)) return true;
  if (!isObject(before) || !isObject(after)) return false;
  if (compared.get(before) === after) return true;
  compared.set(before, after);
  if (!isPlainObject(before) && classOf(before) !== classOf(after)) return false;
  if (isDate(before) && isDate(after) && haveDifferentTexts(before, after)) return false;
  const [own, other] = [contentsOf(before), contentsOf(after)];
  return [...own].every(([name, held]) => isKeptIn(held, other.get(name), compared));
}

/** All that can be seen of an object's state, hidden or not. */
function contentsOf(object: Bag): Map<unknown, unknown> {
  if (isDate(object) || object instanceof URL) return new Map([['value', object.toJSON()]]);
  if (isMap(object)) return new Map([...object].map((entry, index) => (isObject(entry[0]) ? [index, entry] : entry)));
  if (Array.isArray(object) || isSet(object)) return new Map([...object].entries());
  const own = dataPropertiesOf(object).map((property): [unknown, unknown] => [property, valueAt(object, property)]);
  const entries = [...own, ...(isPlainObject(object) ? [] : privateStateOf(object))];
  return new Map(entries.filter(([, held]) => typeof held !== 'function'));
}

/** A `#private` member shows through its decorator, or through a getter that only passes it on. */
function privateStateOf(instance: Bag): [string, unknown][] {
  return lineageOf(classOf(instance)).flatMap((type) => {
    const decorated = recordsOf(type).members.flatMap(({ property, access, placement }) =>
      access?.get && placement !== 'getter' ? [[String(property), () => access.get!(instance)] as const] : [],
    );
    const getters = Object.entries(Object.getOwnPropertyDescriptors(type.prototype)).flatMap(([property, { get }]) =>
      get && /^get [^{]*\{\s*return this\.#[\w$]+;?\s*\}$/.test(String(get))
        ? [[property, () => instance[property]] as const]
        : [],
    );
    return [...decorated, ...getters].map(([name, get]): [string, unknown] => [name, quietly(get)]);
  });
}

/** What a client is told where the stored value, and not the patch, is the obstacle. */
export const NOT_PATCHABLE = 'this value cannot be changed by a patch; leave it out';

export function refuseLoss(what: string, call: Call, key?: string): Failed {
  return call.report(
    'type',
    {
      message: `this value is read anew as a whole, which would lose ${what}; set it in your own code`,
      forClient: NOT_PATCHABLE,
    },
    key,
  );
}

/** For an object that is not of the declared class, so that nothing says which of its properties to keep. */
export function refuseUnrelated(current: unknown, call: Call, key?: string): Failed {
  const found = `${describe(current)} that is not of its declared class`;
  return call.report(
    'type',
    {
      message: `the field holds ${found}, so nothing can be merged into it; set it in your own code`,
      forClient: NOT_PATCHABLE,
    },
    key,
  );
}
