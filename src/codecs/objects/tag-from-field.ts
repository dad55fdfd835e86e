import type { Tag } from '../../declare/types';
import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import { isTag, keptTag } from '../../model/hierarchy';
import { type Bag, ownValue, setOwn } from '../../values';
import { describe, quote } from '../../wording';
import type { Call } from '../core/call';
import type { CodecSource, TagBinding } from '../core/codec';
import { type Failed, FAILED } from '../core/outcome';
import { FieldCodec } from '../fields/field';
import { isUnsetTag, type TagHolder } from '../fields/tag-holder';
import { membersIn, OutsideTag } from '../tags/outside';
import type { Variant } from '../tags/selector';

/** A field whose tag stands beside it, under a key of the owning object. */
export class TagFromField extends FieldCodec {
  override readonly kind = 'tagFrom';
  readonly outside: OutsideTag;

  constructor(
    field: FieldModel,
    owner: ClassModel,
    codecs: CodecSource,
    readonly holder: TagHolder,
  ) {
    super(field, owner, codecs);
    this.outside = new OutsideTag(field.type, codecs);
    this.isDirect = false;
  }

  override readInto(json: Bag, target: Bag, call: Call): void {
    const before = call.issues.length;
    if (this.field.reads) super.readInto(json, target, call);
    if (call.issues.length === before) this.fillTag(json, target, call);
  }

  fillTag(json: Bag, target: Bag, call: Call): void {
    const { hierarchy } = this.outside.selector;
    const given = ownValue(json, this.holder.key) ?? undefined;
    const isAssumed =
      given === undefined && this.field.reads && this.membersOf(ownValue(json, this.field.key)).length > 0;
    const sent = isAssumed ? hierarchy.defaultTag : given;
    const subtype = hierarchy.find(sent);
    const tag = subtype ? keptTag(sent, subtype, hierarchy) : sent;
    if (isTag(tag)) this.holder.fill(tag, target, call);
  }

  membersOf(value: unknown): unknown[] {
    return membersIn(this.field.type, value);
  }

  protected override convert(key: string, json: Bag, _target: Bag, call: Call): unknown {
    const [{ outside }, tagKey] = [this, this.holder.key];
    return outside.whileReading(ownValue(json, tagKey), tagKey, call, () =>
      call.read(key, outside.codecOf(), json[key]),
    );
  }

  override writeInto(instance: Bag, json: Bag, call: Call): void {
    const { holder, field, outside } = this;
    if (!field.writes) return this.writeTagAlone(instance, json, call);
    const original = this.heldBy(instance, call);
    const { value: held, codec } = this.toWrite(original, instance, json, call);
    const kept = (): unknown => holder.heldBy(instance, call);
    let written: { json: unknown; variant?: Variant | Failed };
    // A filter may have put a mask in the value's place, which goes out as it is.
    if (
      held !== original &&
      held !== FAILED &&
      !this.membersOf(held).every((member) => outside.selector.isMember(member))
    ) {
      const variant = outside.variantOf(this.membersOf(original ?? held)[0] ?? held, kept, call, field.key);
      written = { json: variant === FAILED ? undefined : this.write(held, call, codec), variant };
    } else written = outside.whileWriting(kept, () => this.write(held, call, outside.codecOf()));
    const { variant } = written;
    if (!variant) this.writeTagAlone(instance, json, call);
    else if (variant !== FAILED && variant.tag !== undefined) this.writeTag(variant.tag, instance, json, call);
    if (written.json !== undefined) setOwn(json, field.key, written.json);
  }

  private writeTag(tag: Tag, instance: Bag, json: Bag, call: Call): void {
    const { holder, field } = this;
    const matches: TagBinding['matches'] = (value, other) => this.outside.selector.matches(value, other);
    const [before, written] = [call.issues.length, ownValue(json, holder.key)];
    holder.checkReadable(tag, matches, instance, call);
    if (written !== undefined && !matches(written, tag) && call.issues.length === before) {
      const message = `${field.label} needs the tag ${quote(tag)}, but ${quote(written)} is written there; make them agree`;
      call.report('tag_conflict', message, holder.key);
    }
    setOwn(json, holder.key, tag);
  }

  private writeTagAlone(instance: Bag, json: Bag, call: Call): void {
    const { holder, field } = this;
    const kept = holder.heldBy(instance, call);
    if (isTag(kept)) {
      if (holder.holdsObject(instance)) holder.checkReadable(kept, Object.is, instance, call);
      if (kept !== '' && !Object.hasOwn(json, holder.key)) setOwn(json, holder.key, kept);
    } else if (!isUnsetTag(kept)) {
      const message = `this key is for the tag of ${field.label}, but holds ${describe(kept)}; give one of them another key`;
      call.report('tag_conflict', message, holder.key);
    }
  }
}
