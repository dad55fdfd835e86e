import { ModelError } from '../../errors';
import type { ClassModel } from '../../model/class-model';
import { assumedSubtype, isTag, keptTag } from '../../model/hierarchy';
import { type Claim, claimsOf, contentKeyOf, inlineTypeOf } from '../../model/inline';
import type { Layout } from '../../model/layout';
import { type Bag, isPlainObject, ownValue, setOwn } from '../../values';
import { forBoth, listOf, quote } from '../../wording';
import type { Call } from '../core/call';
import type { CodecSource } from '../core/codec';
import { FAILED } from '../core/outcome';
import { FieldCodec } from './field';

/** A field whose keys stand among its owner's. Its codec sees them as an object of their own, without the prefix. */
export class InlineField extends FieldCodec {
  override readonly kind = 'inline';

  constructor(
    readonly claim: Claim,
    /** The keys of the owner and its other fields, which an inline record or map must not take. */
    private readonly taken: ReadonlySet<string>,
    owner: ClassModel,
    codecs: CodecSource,
  ) {
    super(claim.field, owner, codecs);
    this.isDirect = false;
  }

  /** Whether the key belongs to this field. `json` is as much of the owner's object as is known. */
  takes(key: string, json: Bag = {}): boolean {
    const { keys, rests, alsoTakes } = this.claim;
    if (keys.has(key)) return true;
    return !this.taken.has(key) && (rests.some((rest) => key.startsWith(rest)) || alsoTakes?.(key, json) === true);
  }

  /** Extracts the field's keys without their prefix. Returns undefined if the JSON has none of them. */
  partOf(json: Bag): Bag | undefined {
    const own = Object.entries(json).filter(([key, value]) => value !== undefined && this.takes(key, json));
    return own.length === 0
      ? undefined
      : Object.fromEntries(own.map(([key, value]) => [key.slice(this.field.prefix!.length), value]));
  }

  /** Runs a step on the field's own object, with the paths of the real JSON. */
  inside<T>(step: () => T, call: Call): T {
    const remap = {
      outer: call.remap,
      depth: call.depth,
      prefix: this.field.prefix,
      steps: () => [],
      isTraced: () => true,
    };
    return call.within({ remap }, step);
  }

  override readInto(json: Bag, target: Bag, call: Call): void {
    const { label, type, optional } = this.field;
    const part = this.sentIn(json);
    const mayBeOld = this.claim.upgraded !== undefined && !this.codecs.variation.skipsUpgrades;
    if (mayBeOld && this.owner.undeclared !== 'error') this.refuseOldKeys(json);
    if (!part && type.kind === 'nullable' && !optional) return this.assign(null, target, call);
    if (!part && !this.isRequiredOf(target)) return;
    if (part ?? this.claim.shape !== 'choice') {
      return this.store(this.readPart(part ?? {}, json, call), json, target, call);
    }
    const keys = listOf([...this.claim.keys].map(quote));
    call.report('missing', {
      message: `${label} is required, but has no key; send ${keys}`,
      forClient: `a required key is missing; send ${keys}`,
    });
  }

  /**
   * An inline class's `upgrade` receives only the keys that the class now declares. This refuses a key that may be an
   * old one, since the owner would otherwise take it silently.
   */
  private refuseOldKeys(json: Bag): void {
    const { label, prefix } = this.field;
    const key = Object.keys(json).find(
      (name) => name.startsWith(prefix!) && !this.taken.has(name) && !this.takes(name, json),
    );
    if (key === undefined) return;
    throw new ModelError(
      `${label} is inline, so the upgrade of ${this.claim.upgraded} cannot see the key ${quote(key)}; move the upgrade to ${this.owner.name}`,
    );
  }

  /** As `partOf`, but it ignores the keys of subtypes whose value is null. */
  sentIn(json: Bag): Bag | undefined {
    const part = this.partOf(json);
    if (!part || this.claim.shape !== 'choice') return part;
    const made = Object.entries(part).filter(([, value]) => value !== null);
    return made.length > 0 ? Object.fromEntries(made) : undefined;
  }

  readPart(part: Bag, json: Bag, call: Call): unknown {
    const [{ waiting }, keys] = [call, Object.keys(part).map((key) => this.field.prefix + key)];
    if (this.claim.shape === 'choice' && keys.length > 1) {
      return call.report(
        'ambiguous',
        {
          message: `${listOf(keys.map(quote), 'and')} are all for ${this.field.label}; send one of them`,
          forClient: `${listOf(keys.map(quote), 'and')} exclude each other; send one of them`,
        },
        keys[1],
      );
    }
    if (!this.hasOnlyItsContent(part, undefined, call)) return FAILED;
    return this.filtered(
      this.inside(() => this.codec.read(part, call), call),
      json,
      call,
      waiting,
    );
  }

  /** Reports a content key of another subtype, which the envelope would pass over. `heldTag` stands in for a missing tag. */
  hasOnlyItsContent(part: Bag, heldTag: unknown, call: Call): boolean {
    if (this.claim.shape !== 'envelope') return true;
    const { model } = this.codecs;
    const { hierarchy, expected } = model.positionOf(inlineTypeOf(this.field, model))!;
    const tag = ownValue(part, hierarchy.property!) ?? heldTag ?? assumedSubtype(hierarchy, expected)?.tag;
    if (!isTag(tag)) return true;
    const subtype = hierarchy.find(tag);
    const keys = [subtype ? keptTag(tag, subtype, hierarchy) : tag, tag].map((spelling) =>
      contentKeyOf(hierarchy, spelling),
    );
    const own = keys.find((key) => Object.hasOwn(part, key!));
    const stray = Object.keys(part).find((key) => key !== hierarchy.property && key !== own && part[key] !== null);
    if (stray === undefined || (!subtype && hierarchy.onUnknown === 'error')) return true;
    const key = this.field.prefix + stray;
    call.report(
      'tag_conflict',
      forBoth(`${quote(key)} holds the content for another tag than ${quote(tag)}; remove it, or correct the tag`),
      key,
    );
    return false;
  }

  override writeInto(instance: Bag, json: Bag, call: Call): void {
    const { label, optional, type, prefix } = this.field;
    const { value, codec } = this.toWrite(this.heldBy(instance, call), instance, json, call);
    if (
      value === FAILED ||
      (value === null && type.kind === 'nullable') ||
      (optional && (value ?? undefined) === undefined)
    ) {
      return;
    }
    if (value === undefined) {
      return void call.report('missing', `${label} is undefined; set it, or declare it with { optional: true }`);
    }
    const written = this.inside(() => codec.write(value, call), call);
    // The value has taken its owner's place at this depth, and is no ancestor of the fields that follow.
    call.enter(instance);
    // A bare tag cannot be merged into the owner's keys, so a unit is written in its long form.
    const part = isTag(written) && this.claim.shape === 'choice' ? { [String(written)]: {} } : written;
    if (part === FAILED) return;
    if (!isPlainObject(part)) return void call.mismatch(`an object for ${label}, which is inline`, part, '');
    const entries = Object.entries(part).map(([name, held]) => [prefix + name, held] as const);
    const whole = this.claim.alsoTakes && Object.fromEntries(entries);
    for (const [key, held] of entries) {
      const isOwn = type.kind === 'unbound' ? !this.taken.has(key) : this.takes(key, whole);
      if (isOwn && !Object.hasOwn(json, key)) setOwn(json, key, held);
      else {
        call.report(
          'undeclared',
          `${label} would write the key ${quote(key)}, which is not its own; rename or declare it`,
          key,
        );
      }
    }
  }
}

export function inlineFieldsOf(layout: Layout, codecs: CodecSource): InlineField[] {
  const { owner } = layout;
  const claims = claimsOf(owner, codecs.model);
  if (claims.length === 0) return [];
  const taken = new Set([...layout.ownKeys(), ...claims.flatMap(({ keys }) => [...keys])]);
  return claims.map((claim) => new InlineField(claim, taken, owner, codecs));
}
