// What a class looks like in JSON: which keys it has, which properties they belong to, and what it hides.
// Reading, writing, patches, views, deduction, schemas and Nest all ask here, so that they cannot disagree.
import type { TagFilling } from '../declare/type-spec';
import { type Bag, cached, classOf, isPlainObject } from '../values';
import { dataPropertiesOf, isStorage, valueAt } from './accessors';
import type { ClassModel } from './class-model';
import { sampleOf } from './defaults';
import { type FieldModel, keyed } from './field-model';
import type { Model } from './model';
import { describeTagSlot, type TagSlot } from './tag-slot';

/** A tag that the class has at one place. */
export interface TagPlace {
  readonly key: string;
  /** Whether the tag stands among the object's own keys, rather than around the object. */
  readonly amongKeys: boolean;
  readonly filling?: TagFilling;
}

/** One part of a class's JSON object, or one property that stays out of it. */
export interface Slot {
  /** An `'id'` is a generated one. An id that the class declares is an ordinary field. */
  readonly role: 'tag' | 'id' | 'field' | 'inline' | 'hidden';
  /** The main key, then its aliases. An inline field has no key of its own: see `claimsOf`. */
  readonly keys: readonly string[];
  readonly property?: string;
  readonly field?: FieldModel;
}

const layouts = new WeakMap<ClassModel, Map<string, Layout>>();

/** The layout of a class inside these tags. What does not concern tags is the same whatever they are. */
export function layoutOf(owner: ClassModel, tags: readonly TagPlace[] = []): Layout {
  const name =
    tags.length === 0 ? '' : JSON.stringify(tags.map(({ key, amongKeys, filling }) => [key, amongKeys, filling]));
  return cached(
    cached(layouts, owner, () => new Map()),
    name,
    () => new Layout(owner, tags),
  );
}

export class Layout {
  /** In the order in which they are written, and then the hidden ones. */
  readonly slots: readonly Slot[];
  /** The tags among the object's keys: its own, and those of its `tagFrom` fields. */
  readonly tags = new Map<string, TagSlot>();
  /** The fields that this call maps in some direction, less those that only hold one of the `tags`. */
  readonly fields: readonly FieldModel[];
  /** The field whose value is the id, if the class declares one. */
  readonly idField: FieldModel | undefined;
  /** The properties that are declared in any way. */
  readonly properties: ReadonlySet<string>;
  /** The keys that a slot reads. */
  readonly readKeys: ReadonlySet<string>;
  /** The keys that a slot writes. */
  readonly writtenKeys: ReadonlySet<string>;
  /** The keys and property names that are never copied as undeclared, in either direction. */
  readonly reservedNames: ReadonlySet<string>;
  private readonly byProperty: ReadonlyMap<string, FieldModel>;

  constructor(
    readonly owner: ClassModel,
    places: readonly TagPlace[],
  ) {
    const { fields, transient, identity } = owner;
    const visible = fields.filter(isVisible);
    this.byProperty = new Map([...fields].reverse().map((field) => [field.property, field]));
    this.idField = identity && this.fieldAt(identity.key);
    const placed = places.map(({ key, filling }) => this.tagSlot(key, filling));
    for (const [index, { key, amongKeys }] of places.entries()) if (amongKeys) this.tags.set(key, placed[index]);
    for (const { tagFrom } of visible) {
      if (tagFrom !== undefined) cached(this.tags, tagFrom, () => this.tagSlot(tagFrom));
    }
    this.fields = visible
      .filter((field) => [...this.tags.values()].every((slot) => slot.field !== field))
      .map((field) => ({
        ...field,
        // A tag that stands around the object fills its field, so the content need not have that key.
        optional: field.optional || placed.some((slot) => slot.field === field),
        aliases: field.aliases.filter((alias) => !this.tags.has(alias)),
      }));
    const marking: Slot[] = [
      ...[...this.tags.values()].map(({ key, field, property = field?.property }): Slot => ({
        role: 'tag',
        keys: [key],
        field,
        property,
      })),
      ...(identity && !this.idField ? [{ role: 'id' as const, keys: [identity.key] }] : []),
    ];
    this.slots = [
      ...marking,
      ...this.fields.map((field) => slotOf(field, field.prefix === undefined ? 'field' : 'inline')),
      ...fields.filter((field) => !isVisible(field)).map((field) => slotOf(field, 'hidden')),
      ...transient.map((property): Slot => ({ role: 'hidden', keys: [], property })),
    ];
    const markingKeys = marking.flatMap(({ keys }) => keys);
    const read = keyed(this.fields).filter(({ reads }) => reads);
    this.properties = new Set([...this.byProperty.keys(), ...transient]);
    this.readKeys = new Set([
      ...read.flatMap((field) => [...keysOf(field), field.formerKey ?? field.key]),
      ...markingKeys,
    ]);
    this.writtenKeys = new Set([...keyed(fields).flatMap(({ writes, key }) => (writes ? key : [])), ...markingKeys]);
    this.reservedNames = new Set([
      ...this.properties,
      ...transient.map((property) => this.keyOf(property)),
      ...fields.flatMap((field) => [...keysOf(field), field.tagFrom ?? field.key]),
    ]);
  }

  /** The key of a property that has no field. */
  keyOf(property: string): string {
    return this.owner.namer?.keyOf(property) ?? property;
  }

  fieldOf(property: string): FieldModel | undefined {
    return this.byProperty.get(property);
  }

  /** The field whose main key this is. Several may share a key, if all but one are hidden. */
  fieldAt(key: string): FieldModel | undefined {
    const fields = keyed(this.owner.fields).filter((field) => field.key === key);
    return fields.find(isVisible) ?? fields.at(0);
  }

  /** Where instances keep the tag that stands under `key`. */
  tagSlot(key: string, filling?: TagFilling): TagSlot {
    return describeTagSlot(this.owner, key, this.fieldAt(key), filling);
  }

  /** The keys of a new instance's own properties that have no declaration. */
  defaultKeys(): string[] {
    const sample = sampleOf(this.owner);
    return Object.keys(sample)
      .filter((property) => !this.properties.has(property) && typeof sample[property] !== 'function')
      .map((property) => this.keyOf(property));
  }

  /** The keys that no inline field may take. The names of hidden properties count, so that nothing can set or show them. */
  ownKeys(): string[] {
    const hidden = this.slots.flatMap(({ role, property, field }) =>
      role === 'hidden' && field?.prefix === undefined ? [property!, this.keyOf(property!)] : [],
    );
    return [
      ...keyed(this.owner.fields).flatMap((field) => [...keysOf(field), field.tagFrom ?? field.key]),
      ...hidden,
      ...this.slots.flatMap(({ role, keys }) => (role === 'tag' || role === 'id' ? keys : [])),
      ...(this.owner.undeclared === 'copy' ? this.defaultKeys() : []),
    ];
  }

  /** Whether the class keeps a property out of what is written, even through a view or another class. */
  hides(property: string): boolean {
    const field = this.fieldOf(property);
    if (field) return !field.writes;
    return this.properties.has(property) || this.owner.supplement.isClosed || this.isInternal(property);
  }

  /** Whether an undeclared property is a library's storage, or is excluded by another library's options. */
  isInternal(property: string): boolean {
    const { type, supplement } = this.owner;
    return isStorage(property, type, this.properties) || supplement.hides?.(property) === true;
  }

  /** The properties of an instance that hold data, and have no declaration. */
  undeclaredOf(instance: Bag): string[] {
    return dataPropertiesOf(instance).filter((property) => !this.properties.has(property));
  }

  /** What an instance, or a plain row in its place, holds under a property. It never starts a lazy load. */
  valueOf(instance: Bag, property: string): unknown {
    const access = instance instanceof this.owner.type ? this.fieldOf(property)?.access : undefined;
    return access ? access.get?.(instance) : valueAt(instance, property);
  }
}

/** The layout of an object's own class. That of a plain object has no slots. */
export function layoutOfObject(object: object, model: Model): Layout {
  return layoutOf(model.classModel(isPlainObject(object) ? Object : classOf(object)));
}

/** The keys under which a field is read. */
export function keysOf({ key, aliases }: FieldModel): string[] {
  return [key, ...aliases];
}

export function isVisible({ reads, writes }: FieldModel): boolean {
  return reads || writes;
}

function slotOf(field: FieldModel, role: Slot['role']): Slot {
  return { role, keys: field.prefix === undefined ? keysOf(field) : [], property: field.property, field };
}
