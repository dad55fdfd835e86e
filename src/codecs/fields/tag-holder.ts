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

/** The tags of a fallback class come from the data, so remembering them needs an end. */
const MOST_TAGS = 100;

/** Moves a tag to and from the slot that the model has found for it. Most classes have none. */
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
    // Only a look: it is always taken back, or an object in it would count as written.
    let json: unknown = FAILED;
    call.attempt(() => {
      json = call.write(key, declared.codec, held);
      return FAILED;
    });
    return json === FAILED ? held : json;
  }

  /** An object that stands in JSON as a tag may be a reference, which no tag can be. */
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
    } else if (this.fitting.size < MOST_TAGS) this.fitting.add(tag);
  }

  /** The key of the slot itself, which may differ from the tag's. */
  get slotKey(): string | undefined {
    const { field, property } = this.slot;
    return field?.key ?? (property && layoutOf(this.owner).keyOf(property));
  }

  /** For a tag that stands around the object: takes the slot out of the object's JSON, if reading will put it back. */
  trim(tag: Tag, json: Bag): void {
    const { declared, owner, slot, slotKey: key } = this;
    if (key === undefined || declared?.nullWhenAbsent) return;
    const property = slot.field?.property ?? slot.property!;
    const written = ownValue(json, key);
    const isTheTag =
      isTag(written) && String(written) === String(tag) && this.kinds?.own.has(kindOf(written)) !== false;
    if (!isTheTag && written !== null && written !== '') return;
    // A blank that is only a new instance's placeholder stands for the tag. In a nullable field it is data.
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
