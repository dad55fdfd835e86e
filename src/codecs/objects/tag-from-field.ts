import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import { isTag, keptTag } from '../../model/hierarchy';
import { type ClassType, withoutNull } from '../../model/type';
import { type Bag, cached, ownValue, setOwn } from '../../values';
import { describe, quote } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource, TagBinding } from '../core/codec';
import { FAILED } from '../core/outcome';
import { FieldCodec } from '../fields/field';
import { isUnsetTag, type TagHolder } from '../fields/tag-holder';
import { withReferences } from '../identity/references';
import { isVariant, Selector, type Variant } from '../tags/selector';

/** A field whose tag stands beside it, under a key of the owning object. */
export class TagFromField extends FieldCodec {
  override readonly kind = 'tagFrom';
  readonly selector: Selector;
  private readonly referring: (codec: Codec) => Codec;

  constructor(
    field: FieldModel,
    owner: ClassModel,
    codecs: CodecSource,
    readonly holder: TagHolder,
  ) {
    super(field, owner, codecs);
    const type = withoutNull(field.type) as ClassType;
    const position = codecs.model.positionOf(type)!;
    this.selector = new Selector(
      position,
      { bindings: [], inline: false, isBeside: true, orNull: field.type.kind === 'nullable' },
      codecs,
    );
    const referring = new WeakMap<Codec, Codec>();
    this.referring = (codec) => cached(referring, codec, () => withReferences(codec, type, codecs.model));
    this.isDirect = false;
  }

  override readInto(json: Bag, target: Bag, call: Call): void {
    const before = call.issues.length;
    if (this.field.reads) super.readInto(json, target, call);
    if (call.issues.length === before) this.fillTag(json, target, call);
  }

  fillTag(json: Bag, target: Bag, call: Call): void {
    const { hierarchy } = this.selector;
    const given = ownValue(json, this.holder.key) ?? undefined;
    const hasValue = this.field.reads && (ownValue(json, this.field.key) ?? undefined) !== undefined;
    const sent = given === undefined && hasValue ? hierarchy.defaultTag : given;
    const subtype = hierarchy.find(sent);
    const tag = subtype ? keptTag(sent, subtype, hierarchy) : sent;
    if (isTag(tag)) this.holder.fill(tag, target, call);
  }

  protected override convert(key: string, json: Bag, target: Bag, call: Call): unknown {
    if (json[key] === null) return super.convert(key, json, target, call);
    const variant = this.selector.byTag(ownValue(json, this.holder.key), this.holder.key, call);
    return isVariant(variant) ? call.read(key, this.referring(variant.codec), json[key]) : variant;
  }

  override writeInto(instance: Bag, json: Bag, call: Call): void {
    const { holder, field } = this;
    if (!field.writes) return this.writeTagAlone(instance, json, call);
    const original = this.heldBy(instance, call);
    const filtered = this.toWrite(original, instance, json, call);
    const held = filtered.value;
    let { codec } = filtered;
    if (held === undefined || held === null || held === FAILED) {
      this.writeTagAlone(instance, json, call);
    } else {
      // A filter may have put a mask in the value's place, which goes out as it is.
      const isMask = held !== original && !this.selector.isMember(held);
      const first = this.selector.byValue(isMask ? (original ?? held) : held, call, field.key);
      if (first === FAILED) return;
      const variant = this.keptVariant(first, instance, call);
      const { tag } = variant;
      const matches: TagBinding['matches'] = (value, other) => this.selector.matches(value, other);
      if (tag !== undefined) {
        const [before, written] = [call.issues.length, ownValue(json, holder.key)];
        holder.checkReadable(tag, matches, instance, call);
        if (written !== undefined && !matches(written, tag) && call.issues.length === before) {
          const message = `${field.label} needs the tag ${quote(tag)}, but ${quote(written)} is written there; make them agree`;
          call.report('tag_conflict', message, holder.key);
        }
        setOwn(json, holder.key, tag);
      }
      if (!isMask) codec = this.referring(variant.codec);
    }
    const written = this.write(held, call, codec);
    if (written !== undefined) setOwn(json, field.key, written);
  }

  /** Of a class's several tags, the owner keeps the one that came. */
  private keptVariant(first: Variant, instance: Bag, call: Call): Variant {
    const { selector, holder } = this;
    const kept = (selector.hierarchy.find(first.tag)?.tags.length ?? 1) > 1 ? holder.heldBy(instance, call) : undefined;
    return isTag(kept) && selector.matches(kept, first.tag!)
      ? (selector.byTag(kept, holder.key, call) as Variant)
      : first;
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
