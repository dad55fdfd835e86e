// `@Type(() => Card)` may hold an entity or a row. class-transformer then writes it by the rules of Card.
import { hides } from '../codecs/views/projection';
import { memberFor } from '../codecs/views/view';
import { isStorage, mayHaveBag, propertiesInBag, valueAt } from '../model/accessors';
import type { ClassModel } from '../model/class-model';
import type { Model } from '../model/model';
import { type Bag, type Class, classOf, isPlainObject } from '../values';

/** The source as an instance of `type`, without what its own class hides in `rules`. Undefined if no subtype fits. */
export function standInFor(source: Bag, type: Class, model: Model, rules: Model): Bag | undefined {
  const position = model.positionOf(model.types.classType(type));
  if (source.constructor === type || (position && source instanceof type)) return source;
  const member = position ? memberFor(source, position, model) : type;
  if (!member) return undefined;
  const owner = isPlainObject(source) ? undefined : rules.classModel(classOf(source));
  const own = (owner && mayHaveBag(owner.type) && propertiesInBag(source, owner.type)) || Object.keys(source);
  const standIn = Object.create(member.prototype as object) as Bag;
  const { fields, supplement } = model.classModel(member);
  const asked = fields.filter(({ isDeclared, property }) => isDeclared || supplement.asksFor?.(property));
  for (const property of new Set([...own, ...asked.map((field) => field.property)])) {
    if (property === 'constructor' || (owner && hidesWithStorage(owner, property))) continue;
    const held = valueAt(source, property);
    const value = typeof held === 'function' ? (held.bind(source) as unknown) : held;
    Object.defineProperty(standIn, property, { value, enumerable: true });
  }
  return standIn;
}

export function hidesWithStorage(owner: ClassModel, property: string): boolean {
  const isStored =
    property.startsWith('__') &&
    isStorage(property, owner.type, new Set([...owner.transient, ...owner.fields.map((field) => field.property)]));
  return isStored || hides(owner, property);
}
