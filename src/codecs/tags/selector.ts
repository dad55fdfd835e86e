import type { Tag } from '../../declare/types';
import type { IssueCode, Key } from '../../errors';
import {
  assumedSubtype,
  type Fallback,
  type Hierarchy,
  isSameTag,
  isTag,
  keptTag,
  narrowed,
  type Subtype,
  subtypesWithin,
} from '../../model/hierarchy';
import type { Position } from '../../model/model';
import { isDeduced } from '../../model/tag-placement';
import { type Bag, cached, type Class, classOf, isObject, isOrExtends, isPlainObject, nameOf } from '../../values';
import { describe, listOf, quote, type Wordings } from '../../wording';
import type { Call } from '../core/call';
import { type Codec, type CodecSource, lazy, type TagBinding } from '../core/codec';
import { originalTags } from '../core/original-tags';
import { type Failed, FAILED, type SKIPPED } from '../core/outcome';
import { skip } from '../core/skipping';
import { onceMade } from '../core/waiting';
import { unwrap } from '../foreign/wrappers';
import { bareSubtypeOf, keepingItsTag } from './bare';
import { missingTag, notATag, unrelatedHint, tagOfOtherClass, unknownTag, wantedValue } from './messages';
import { displacedBindings, heldTagReader } from './own-tags';
import { ownUpgrades, withUpgrades } from './upgrade';

/** One choice: the tag, if it has one, and the codec for what stands inside it. */
export interface Variant {
  readonly tag: Tag | undefined;
  readonly codec: Codec;
  readonly isUnit?: boolean;
}

/** The chosen variant. If none was chosen, this is the final result of reading: null, `SKIPPED` or `FAILED`. */
export type Choice = Variant | null | typeof SKIPPED | Failed;

export const isVariant = (choice: Choice): choice is Variant => typeof choice === 'object' && choice !== null;

export interface Placement {
  /** The tags of the hierarchies around this one. */
  readonly bindings: readonly TagBinding[];
  /** Whether this hierarchy's tag stands among the object's own keys. */
  readonly amongKeys: boolean;
  readonly orNull: boolean;
  /** The tag stands beside the value, under a key of its owner. */
  readonly isBeside?: boolean;
}

/** Chooses among the subtypes at one position, by tag or by class, whatever the tag style. */
export class Selector {
  readonly hierarchy: Hierarchy;
  /** The subtypes that the declared type allows. */
  readonly variants: ReadonlyMap<Subtype, Variant>;
  readonly name: string;
  /** The classes that always have the same tag. */
  readonly byClass = new Map<unknown, Variant>();
  readonly byMainTag = new Map<unknown, Variant>();
  /** The superseded subtypes, which are only written. */
  private readonly replaced = new Map<Subtype, Variant>();
  private readonly byKeptTag = new Map<Subtype, Map<Tag, Variant>>();
  private readonly tagHeldBy: (value: Bag, call: Call) => Tag | undefined;
  private readonly fallbackCodecs = new Map<string, Codec>();
  /** What a missing tag means. */
  private readonly assumed: Subtype | undefined;

  constructor(
    readonly position: Position,
    private readonly placement: Placement,
    private readonly codecs: CodecSource,
  ) {
    const { hierarchy, expected } = position;
    const subtypes = subtypesWithin(hierarchy, expected);
    this.hierarchy = hierarchy;
    this.tagHeldBy = heldTagReader(position, codecs);
    this.name = expected ? nameOf(expected) : hierarchy.name;
    this.variants = new Map(subtypes.map((subtype) => [subtype, this.variantOf(subtype, subtype.tag)]));
    for (const [subtype, variant] of this.variants) {
      const { tags, type, inner } = subtype;
      for (const tag of tags) this.byMainTag.set(tag, this.variantOf(subtype, tag));
      const isFallback = type === hierarchy.onUnknown || type === hierarchy.onMissing;
      if (!inner && !isFallback && tags.length === 1) this.byClass.set(type, variant);
    }
    for (const subtype of hierarchy.superseded.keys()) {
      if (this.variants.has(subtype) || (expected && !isOrExtends(subtype.type, expected))) continue;
      this.replaced.set(subtype, this.variantOf(subtype, subtype.tag));
    }
    this.assumed = assumedSubtype(hierarchy, expected);
  }

  /** Whether a missing tag leads to anything but an error. */
  get toleratesMissingTag(): boolean {
    return this.assumed !== undefined || this.hierarchy.onMissing !== 'error';
  }

  /** The keys of this hierarchy's tag and of the tags around it. */
  get tagKeys(): string[] {
    return this.bindingsWith(undefined).map(({ key }) => key);
  }

  /** `key` is where the tag stands, below the current path. */
  byTag(tag: unknown, key: Key | undefined, call: Call): Choice {
    return this.byMainTag.get(tag) ?? this.byOtherTag(tag, key, call);
  }

  byValue(value: unknown, call: Call, key?: Key): Variant | Failed {
    return (isObject(value) && this.byClass.get(value.constructor)) || this.byOtherValue(value, call, key);
  }

  matches(value: unknown, tag: Tag): boolean {
    return isSameTag(value, tag, this.hierarchy);
  }

  /** Applies `defaultTag` or `onUnknown` when deduction finds no subtype. */
  unmatched(wording: () => Wordings, key: Key | undefined, call: Call): Choice {
    const assumed = this.hierarchy.defaultSubtype && this.variants.get(this.hierarchy.defaultSubtype);
    return assumed ?? this.fallBack('onUnknown', undefined, wording, key, call);
  }

  private byOtherTag(tag: unknown, key: Key | undefined, call: Call): Choice {
    if (tag === undefined || tag === null) {
      const assumed =
        this.assumed && this.variantOf(this.assumed, keptTag(this.hierarchy.defaultTag, this.assumed, this.hierarchy));
      return assumed ?? this.fallBack('onMissing', undefined, () => missingTag(this), key, call);
    }
    if (!isTag(tag)) return call.report('type', notATag(tag, this), key);
    const subtype = this.hierarchy.find(tag);
    if (!subtype) return this.fallBack('onUnknown', tag, () => unknownTag(tag, this), key, call);
    if (!this.variants.has(subtype)) return call.report('unknown_tag', tagOfOtherClass(tag, subtype, this), key);
    return this.variantOf(subtype, keptTag(tag, subtype, this.hierarchy));
  }

  private fallBack(
    option: 'onMissing' | 'onUnknown',
    tag: Tag | undefined,
    wording: () => Wordings,
    key: Key | undefined,
    call: Call,
  ): Choice {
    const fallback = this.hierarchy[option];
    const code: IssueCode = option === 'onMissing' ? 'missing_tag' : 'unknown_tag';
    if (this.allows(fallback)) return this.fallbackVariant(fallback, tag);
    if (fallback === 'null' || fallback === 'skip') {
      this.codecs.variation.onDropped?.(`a value that is no known ${this.name}`, call);
    }
    if (fallback === 'null' && this.placement.orNull) return null;
    if (fallback === 'skip') return skip(code, wording, call);
    const remedy = fallback === 'null' ? `; ${option}: 'null' needs the type to be t.nullable(…) here` : '';
    const { message, forClient } = wording();
    return call.report(code, { message: message + remedy, forClient }, key);
  }

  private byOtherValue(value: unknown, call: Call, key?: Key): Variant | Failed {
    const { onUnknown, onMissing, base } = this.hierarchy;
    const { expected } = this.position;
    const bare = bareSubtypeOf(value, this.hierarchy, this.codecs.model);
    if (bare) return this.variantOf(bare, bare.tag);
    const refuse = (code: IssueCode, remedy: string): Failed =>
      call.report(code, `expected ${wantedValue(this.hierarchy, this.name)}, found ${describe(value)}${remedy}`, key);
    if (isPlainObject(value)) {
      return refuse('unregistered', '; a plain object has no tag, so make an instance, or read it with fromPlain');
    }
    const inner = this.isMember(value) ? value : unwrap(value, this.codecs.model);
    if (inner !== value && this.isMember(inner)) {
      const variant = this.byValue(inner, call, key);
      if (variant === FAILED) return FAILED;
      return { ...variant, codec: { ...variant.codec, write: (_, outer) => variant.codec.write(inner, outer) } };
    }
    if (!isObject(value) || Array.isArray(value) || (expected && !(value instanceof expected))) {
      return refuse('type', unrelatedHint(value, this.position));
    }
    const type = classOf(value);
    const original = originalTags.get(value);
    const isFallback = type === onUnknown || type === onMissing;
    if (isFallback && original !== undefined) return this.fallbackVariant(type, original ?? undefined);
    const held = type === onUnknown ? this.tagHeldBy(value, call) : undefined;
    if (held !== undefined && !this.hierarchy.find(held)) return this.fallbackVariant(type, held);
    for (const [subtype, variant] of [...this.variants, ...this.replaced]) {
      if (subtype.inner ? !(value instanceof subtype.type) : subtype.type !== type) continue;
      return subtype.tags.length === 1 ? variant : this.keptVariant(subtype, value, call, key);
    }
    if (type === onMissing || (isFallback && isDeduced(this.hierarchy))) return this.fallbackVariant(type, undefined);
    if (isFallback) return refuse('unregistered', ', a fallback that was not read from JSON; set a tag property on it');
    return refuse(
      'unregistered',
      base ? `, which has no tag; give ${nameOf(type)} a @SubType` : '; list its class in t.oneOf',
    );
  }

  isMember(value: unknown): boolean {
    const { expected } = this.position;
    if (expected) return value instanceof expected;
    const { hierarchy, codecs } = this;
    return (
      hierarchy.subtypes.some(({ type }) => value instanceof type) ||
      Boolean(bareSubtypeOf(value, hierarchy, codecs.model))
    );
  }

  /** The variant of a subtype with several tags, by the one that the instance holds. */
  private keptVariant(subtype: Subtype, value: Bag, call: Call, key: Key | undefined): Variant | Failed {
    const held = this.placement.isBeside ? undefined : this.tagHeldBy(value, call);
    if (held === undefined || this.hierarchy.find(held) === this.hierarchy.find(subtype.tag)) {
      return this.variantOf(subtype, keptTag(held, subtype, this.hierarchy));
    }
    const message = `${nameOf(subtype.type)} holds the tag ${quote(held)}; expected ${listOf(subtype.tags.map(quote))}`;
    return call.report('tag_conflict', message, key ?? this.hierarchy.property);
  }

  private variantOf(subtype: Subtype, tag: Tag): Variant {
    return cached(
      cached(this.byKeptTag, subtype, () => new Map()),
      tag,
      () => ({ tag, isUnit: subtype.unit, codec: lazy(() => this.codecOf(subtype, tag)) }),
    );
  }

  private allows(fallback: Fallback): fallback is Class {
    const { expected } = this.position;
    return typeof fallback === 'function' && (!expected || isOrExtends(fallback, expected));
  }

  private fallbackVariant(type: Class, tag: Tag | undefined): Variant {
    const body = cached(this.fallbackCodecs, `${type === this.hierarchy.onUnknown} ${tag === undefined}`, () => {
      const bindings = tag === undefined ? this.placement.bindings : this.bindingsWith(undefined);
      return this.codecs.body(type, this.position.args, bindings, true);
    });
    const read: Codec['read'] = (json, call) => {
      const instance = body.read(json, call, tag);
      onceMade(instance, (made) => originalTags.set(made, tag ?? null), call);
      return instance;
    };
    return { tag, codec: { read, write: (value, call) => body.write(value, call, tag) } };
  }

  private codecOf(subtype: Subtype, tag: Tag): Codec {
    const [{ type, inner }, { position, placement, codecs }] = [subtype, this];
    const [{ expected, args }, bindings] = [position, this.bindingsWith(tag)];
    const codec = inner
      ? codecs.hierarchy(
          { hierarchy: inner, expected: narrowed(expected, type), args },
          bindings,
          placement.orNull,
          true,
        )
      : codecs.body(
          type,
          args,
          [...bindings, ...displacedBindings(type, this.hierarchy, bindings, codecs.model)],
          false,
        );
    if (subtype.bare) return keepingItsTag(codec, subtype, this.hierarchy, codecs.model);
    // Where no tag is in the value's own JSON, the upgrades can only run once the subtype is chosen.
    if (!placement.isBeside && !isDeduced(this.hierarchy)) return codec;
    return withUpgrades(
      codec,
      ownUpgrades({ type, inner }, placement.isBeside ? undefined : this.hierarchy.base, codecs.model),
      codecs,
    );
  }

  private bindingsWith(tag: Tag | undefined): readonly TagBinding[] {
    const { path, property: key = path?.[0], tagFilling: filling } = this.hierarchy;
    const { bindings, amongKeys, isBeside } = this.placement;
    if (key === undefined || (path && isBeside)) return bindings;
    return [...bindings, { key, path, amongKeys, tag, filling, matches: (value, other) => this.matches(value, other) }];
  }
}
