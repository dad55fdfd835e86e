import type { TagFilling } from '../declare/type-spec';
import { memberOf } from '../values';
import type { ClassModel } from './class-model';
import { sampleOf } from './defaults';
import { type FieldModel, keyed } from './field-model';

/**
 * Where the instances of a class keep the tag that stands under `key`. Codecs, generated code and schemas all use this.
 */
export interface TagSlot {
  readonly key: string;
  /** The field that holds it. */
  readonly field?: FieldModel;
  /** If there is no field, the undeclared property that holds the tag on the instances that have it. */
  readonly property?: string;
  /** Which instances get the tag on reading. */
  readonly fills: 'none' | 'those with the property' | 'all';
}

/** `withKey` is the field that has the tag's key. */
export function describeTagSlot(
  owner: ClassModel,
  key: string,
  withKey: FieldModel | undefined,
  filling: TagFilling | undefined,
): TagSlot {
  // Naming does not touch a tag's key, so a property of that name counts, unless it was given another key.
  const field =
    withKey ??
    keyed(owner.fields).find(({ named, property, tagFrom }) => !named && tagFrom === undefined && property === key);
  if (field) return { key, field, fills: field.reads && (field.isDeclared || filling !== 'declared') ? 'all' : 'none' };
  const property = undeclaredProperty(owner, key);
  if (property === undefined || filling === 'declared') return { key, property, fills: 'none' };
  // A property without an initializer may not exist on an instance, but any decorator on it records its `design:type`.
  const isPromised =
    (filling === 'all' && owner.undeclared === 'copy') ||
    Reflect.hasMetadata('design:type', owner.type.prototype as object, property);
  return { key, property, fills: isPromised ? 'all' : 'those with the property' };
}

function undeclaredProperty(owner: ClassModel, key: string): string | undefined {
  const { namer, fields, transient, type } = owner;
  const isNamedAsKey = (property: string): boolean => property === key || namer?.keyOf(property) === key;
  if (transient.some(isNamedAsKey)) return undefined;
  const own = namer ? Object.keys(sampleOf(owner)) : [];
  const property = own.includes(key) ? key : (own.find(isNamedAsKey) ?? namer?.propertyOf(key) ?? key);
  const member = memberOf(type, property);
  const isBehaviour = member !== undefined && ('get' in member || typeof member.value === 'function');
  return isBehaviour || fields.some((field) => field.property === property) ? undefined : property;
}
