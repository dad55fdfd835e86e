import type { Undeclared } from '../../declare/options';
import type { Tag } from '../../declare/types';
import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import { type Layout, layoutOf } from '../../model/layout';
import { standardSchemaOf } from '../../model/standard-schema';
import { type Bag, cached, isKeyed, isPlainObject, ownValue, setOwn } from '../../values';
import { objectFor } from '../../wording';
import type { Call } from '../core/call';
import type { CodecSource, TagBinding } from '../core/codec';
import { FAILED } from '../core/outcome';
import { FieldCodec } from '../fields/field';
import { type InlineField, inlineFieldsOf } from '../fields/inline-field';
import { rowOf } from '../fields/rows';
import { StandardSchemaField } from '../fields/standard-schema-field';
import { TagHolder } from '../fields/tag-holder';
import { type IdKey, idKeyOf } from '../identity/id-key';
import { begin, finish } from './creation';
import { TagFromField } from './tag-from-field';
import { UndeclaredCodec } from './undeclared';

export interface HeldTag extends TagBinding {
  readonly holder: TagHolder;
}

/** Maps a class to a JSON object, step by step. It is the reference for the generated code, which takes the same steps. */
export class ObjectCodec {
  readonly layout: Layout;
  readonly bindings: readonly HeldTag[];
  /** The tags that are written outside the object, so that the properties which hold them can be left out of it. */
  readonly trimmed: readonly HeldTag[];
  /** The tags that are added later, under a key that an inline field could write. */
  private readonly contested: readonly HeldTag[];
  readonly readable: readonly FieldCodec[];
  readonly writable: readonly FieldCodec[];
  /** The inline fields, including hidden ones. */
  readonly inline: readonly InlineField[];
  readonly undeclared: UndeclaredCodec;
  readonly identity: IdKey | undefined;

  constructor(
    readonly model: ClassModel,
    bindings: readonly TagBinding[],
    policy: Undeclared,
    readonly codecs: CodecSource,
  ) {
    this.bindings = bindings.map((binding) => ({
      ...binding,
      holder: new TagHolder(binding.key, model, codecs, binding.filling),
    }));
    const layout = (this.layout = layoutOf(model, bindings));
    const holders = new Map(this.bindings.filter(({ amongKeys }) => amongKeys).map(({ key, holder }) => [key, holder]));
    for (const key of layout.tags.keys()) cached(holders, key, () => new TagHolder(key, model, codecs));
    this.inline = inlineFieldsOf(layout, codecs);
    const fields = layout.fields.map((field) => {
      if (field.prefix !== undefined) return this.inline.find((inline) => inline.field.property === field.property)!;
      if (field.tagFrom !== undefined) return new TagFromField(field, model, codecs, holders.get(field.tagFrom)!);
      return new (standardSchemaOf(field.type) ? StandardSchemaField : FieldCodec)(field, model, codecs);
    });
    // A field that holds a `tagFrom` tag goes both ways, even where the value beside it goes only one.
    const movesTag = ({ tagFrom }: FieldModel): boolean => holders.get(tagFrom!)?.declared !== undefined;
    this.readable = fields.filter(({ field }) => field.reads || movesTag(field));
    this.writable = fields.filter(({ field }) => field.writes || movesTag(field));

    const idKey = model.identity?.key;
    this.identity = idKeyOf(model, codecs);
    const isNeededInside = (key: string | undefined): boolean =>
      key !== undefined && (holders.has(key) || key === idKey);
    const isInline = (key: string | undefined): boolean =>
      key !== undefined && this.inline.some((inline) => inline.takes(key));
    this.trimmed = this.bindings.filter(
      ({ key, holder }) => !isNeededInside(key) && !isNeededInside(holder.slot.field?.key) && !isInline(holder.slotKey),
    );
    this.contested = this.bindings.filter(({ key, isAddedLater }) => isAddedLater && isInline(key));
    const readable = fields.filter(({ field }) => field.reads && field.prefix === undefined);
    this.undeclared = new UndeclaredCodec(policy, layout, { readable, inline: this.inline }, codecs);
  }

  readonly read = (given: unknown, call: Call, unknownTag?: Tag): unknown => {
    const { model } = this;
    if (!isKeyed(given)) return call.mismatch(objectFor(model.name), given);
    const json = isPlainObject(given) ? given : rowOf(given, model, call);
    if (json === FAILED) return FAILED;
    call.checkDepth();
    const before = call.issues.length;
    const { waiting } = call;
    const target = begin(model, call);
    if (target === FAILED) return FAILED;
    const entry = this.identity?.register(json, typeof model.create === 'function' ? undefined : target, call);
    for (const binding of this.bindings) this.fillTag(binding, target, call, unknownTag);
    for (const field of this.readable) field.readInto(json, target, call);
    this.undeclared.readInto(json, target, call);
    const instance = call.issues.length > before ? FAILED : finish(model, target, call, waiting);
    if (entry) entry.instance = instance;
    return instance;
  };

  readonly write = (value: unknown, call: Call, unknownTag?: Tag): unknown => {
    if (!isKeyed(value) && !(value instanceof this.model.type)) {
      return call.mismatch(`an instance of ${this.model.name}`, value);
    }
    const instance = value as Bag;
    call.enter(instance);
    const before = call.issues.length;
    const json: Bag = {};
    // .NET wants the id before the tag.
    const isIdFirst = this.model.identity?.ref !== undefined;
    if (isIdFirst && !this.identity!.writeId(instance, json, call)) return FAILED;
    for (const { key, amongKeys, tag = unknownTag!, holder, matches } of this.bindings) {
      if (!amongKeys) continue;
      holder.checkReadable(tag, matches, instance, call);
      setOwn(json, key, tag);
    }
    if (!isIdFirst && this.identity?.writeId(instance, json, call) === false) return FAILED;
    for (const field of this.writable) field.writeInto(instance, json, call);
    this.undeclared.writeInto(instance, json, call);
    for (const { tag = unknownTag!, holder } of this.trimmed) holder.trim(tag, json);
    for (const { key, tag = unknownTag!, matches } of this.contested) {
      if (!matches(ownValue(json, key), tag)) continue;
      const message = `an inline field of ${this.model.name} writes the key of the tag, and would be read back without it; rename the key`;
      call.report('tag_conflict', message, key);
    }
    return call.issues.length > before ? FAILED : json;
  };

  /**
   * Sets the tag on the instance. If the tag is outside the object, a field with its name may be unrelated data, so a
   * tag that does not fit the field is not an issue.
   */
  fillTag({ amongKeys, tag, holder }: HeldTag, target: Bag, call: Call, unknownTag?: Tag): void {
    if (amongKeys || !holder.declared) holder.fill(tag ?? unknownTag, target, call);
    else call.attempt(() => holder.fill(tag ?? unknownTag, target, call));
  }
}
