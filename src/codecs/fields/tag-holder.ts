import { kindOf, type TagFilling } from '../../declare/type-spec';
import type { Tag } from '../../declare/types';
import type { ClassModel } from '../../model/class-model';
import { sampleOf } from '../../model/defaults';
import { isTag } from '../../model/hierarchy';
import { type Kinds, kindsOf } from '../../model/kinds';
import { layoutOf } from '../../model/layout';
import type { TagSlot } from '../../model/tag-slot';
import { type Bag, isObject, ownValue } from '../../values';
import { describe, quote } from '../../wording';
import type { Call } from '../core/call';
import type { CodecSource, TagBinding } from '../core/codec';
import { referenceCount } from '../core/counter';
import { FAILED, SKIPPED } from '../core/outcome';
import { FieldCodec } from './field';

export const isUnsetTag = (value: unknown): boolean => value === undefined || value === null || value === '';

/** Limits the cache of accepted tags, because the tags of a fallback class come from the data. */
const MAX_TAGS = 100;

/** Gets and sets the property in which an instance keeps its tag. Most classes have no such property. */
export class TagHolder {
  readonly slot: TagSlot;
  readonly declared?: FieldCodec;
  /** What the field reads as a value of its own, rather than as a reference. */
  private readonly kinds?: Kinds;
  private readonly fitting = new Set<Tag>();

  constructor(
    readonly key: string,
    private readonly owner: ClassModel,
    codecs: CodecSource,
    filling?: TagFilling,
  ) {
    this.slot = layoutOf(owner).tagSlot(key, filling);
    this.declared = this.slot.field && new FieldCodec(this.slot.field, owner, codecs);
    this.kinds = this.slot.field && kindsOf(this.slot.field.type, codecs.model);
  }

  /** Puts the tag on a new instance, if it has a place for one. */
  fill(tag: unknown, target: Bag, call: Call): void {
    const { declared, slot } = this;
    if (slot.fills === 'none') return;
    if (declared) {
      const value = this.read(tag, call);
      if (value !== FAILED && value !== SKIPPED) declared.assign(value, target, call);
    } else if (slot.fills === 'all' || this.hasProperty(target)) Reflect.set(target, slot.property!, tag);
  }

  /** What the instance holds, as it would stand in JSON. A hidden field holds nothing. */
  heldBy(instance: Bag, call: Call): unknown {
    const { declared, key, slot } = this;
    if (!declared) return this.hasProperty(instance) ? instance[slot.property!] : undefined;
    const held = declared.field.writes ? declared.heldBy(instance, call) : undefined;
    if (isUnsetTag(held) || held === FAILED) return undefined;
    // The attempt always fails on purpose, so that objects in the value are not recorded as already written.
    let json: unknown = FAILED;
    call.attempt(() => {
      json = call.write(key, declared.codec, held);
      return FAILED;
    });
    return json === FAILED ? held : json;
  }

  /** Whether the tag's field holds an object. Its JSON may be a reference, which is not allowed as a tag. */
  holdsObject(instance: Bag): boolean {
    return this.slot.field !== undefined && isObject(instance[this.slot.field.property]);
  }

  /** Reports an instance that holds something other than the tag that is about to be written. */
  check(tag: Tag, matches: TagBinding['matches'], instance: Bag, call: Call): void {
    const held = this.heldBy(instance, call);
    if (isUnsetTag(held) || held === tag || matches(held, tag)) return;
    const found = typeof held === 'object' ? describe(held) : quote(held);
    const message = `the tag is ${quote(tag)}, but this ${this.owner.name} holds ${found} there; correct the property, or leave it unset`;
    call.report('tag_conflict', message, this.key);
  }

  /** As `check`, for a tag that reading must put into the slot: a field of another type would refuse it. */
  checkReadable(tag: Tag, matches: TagBinding['matches'], instance: Bag, call: Call): void {
    const { declared, key, slot } = this;
    const before = call.issues.length;
    this.check(tag, matches, instance, call);
    if (!declared || slot.fills === 'none' || call.issues.length > before || this.fitting.has(tag)) return;
    if (call.attempt(() => this.read(tag, call)).failure) {
      const message = `${declared.field.label} has the key of the tag, but its type cannot hold ${quote(tag)}; give it another name`;
      call.report('tag_conflict', message, key);
    } else if (this.fitting.size < MAX_TAGS) this.fitting.add(tag);
  }

  /** The key of the slot itself, which may differ from the tag's. */
  get slotKey(): string | undefined {
    const { field, property } = this.slot;
    return field?.key ?? (property && layoutOf(this.owner).keyOf(property));
  }

  /**
   * Removes the tag's property from the object's JSON, if the tag is written outside the object and reading restores
   * it.
   */
  trim(tag: Tag, json: Bag): void {
    const { declared, owner, slot, slotKey: key } = this;
    if (key === undefined || declared?.nullWhenAbsent) return;
    const property = slot.field?.property ?? slot.property!;
    const written = ownValue(json, key);
    const isTheTag =
      isTag(written) && String(written) === String(tag) && this.kinds?.own.has(kindOf(written)) !== false;
    if (!isTheTag && written !== null && written !== '') return;
    // Null or `''` is dropped only if it is the default of a new instance and the field is not nullable. Otherwise it
    // is data.
    const isData =
      !isTheTag && (slot.field?.type.kind === 'nullable' || ownValue(sampleOf(owner), property) !== written);
    if (!isData && (declared || slot.fills === 'all' || this.hasProperty(sampleOf(owner)))) delete json[key];
  }

  private read(tag: unknown, call: Call): unknown {
    const references = referenceCount.of(call);
    const { codec, field } = this.declared!;
    const value = call.within({ coerce: true }, () => call.read(this.key, codec, tag));
    if (value === SKIPPED && !field.optional) {
      return call.report(
        'missing',
        {
          message: `${field.label} is required, but its type skips the tag; give it another name`,
          forClient: 'this tag is not accepted here',
        },
        this.key,
      );
    }
    if (referenceCount.of(call) === references) return value;
    referenceCount.add(call, references - referenceCount.of(call));
    return call.report('type', 'a tag is no reference; give the field under its key another name', this.key);
  }

  private hasProperty(instance: Bag): boolean {
    const { property } = this.slot;
    return property !== undefined && Object.hasOwn(instance, property) && typeof instance[property] !== 'function';
  }
}
