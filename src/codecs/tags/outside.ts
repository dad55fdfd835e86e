// A tag that stands outside the value: under a key of its owner, or in the options of the call.
import type { Tag } from '../../declare/types';
import type { Key } from '../../errors';
import { isTag } from '../../model/hierarchy';
import { takesNull } from '../../model/kinds';
import { isMemberNullable, layersOf, memberTypeOf, withMemberType } from '../../model/member-types';
import { type ClassType, type SuppliedType, type Type, withoutNull } from '../../model/type';
import { type Bag, cached, isMap, isObject, isPlainObject, once } from '../../values';
import { objectFor, quote } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource, SuppliedCodec } from '../core/codec';
import { type Failed, FAILED } from '../core/outcome';
import { listed } from '../foreign/copies';
import { withReferences } from '../identity/references';
import { type Choice, isVariant, Selector, type Variant } from './selector';

interface Reading {
  readonly tag: unknown;
  /** The tag stands under `key`, at this depth of the call's path. */
  readonly key: Key | undefined;
  readonly depth: number;
  choice?: Choice;
}

interface Writing {
  /** Gives the tag that is kept outside, which chooses among the several tags of one class. */
  readonly kept: () => unknown;
  first?: Variant;
}

/** Maps a member of a hierarchy, or collections of members that all have the same tag, without that tag. */
export class OutsideTag {
  readonly selector: Selector;
  private readonly member: Type;
  private readonly codecsByType = new WeakMap<Type, Codec>();
  private reading!: Reading;
  private writing!: Writing;

  constructor(
    readonly type: Type,
    private readonly codecs: CodecSource,
  ) {
    const item = memberTypeOf(type);
    const placement = { bindings: [], amongKeys: false, isBeside: true, orNull: isMemberNullable(type) };
    this.selector = new Selector(codecs.model.positionOf(item)!, placement, codecs);
    const codec = this.memberCodec(item);
    const member: SuppliedType & SuppliedCodec = { kind: 'supplied', item, codec: () => codec };
    this.member = member;
  }

  /** The codec of the type, or of a layer within it. It works only within `whileReading` and `whileWriting`. */
  codecOf(layer: Type = this.type): Codec {
    return cached(this.codecsByType, layer, () => this.codecs.of(withMemberType(layer, this.member)));
  }

  /** The tag is looked at when the first member turns up, so an empty collection needs none. */
  whileReading<T>(tag: unknown, key: Key | undefined, call: Call, step: () => T): T {
    const outer = this.reading;
    this.reading = { tag, key, depth: call.depth };
    try {
      return step();
    } finally {
      this.reading = outer;
    }
  }

  /** Gives the step's result, and the variant of the members that it wrote, if there were any. */
  whileWriting(kept: () => unknown, step: () => unknown): { json: unknown; variant?: Variant } {
    const outer = this.writing;
    const writing: Writing = (this.writing = { kept });
    try {
      return { json: step(), variant: writing.first };
    } finally {
      this.writing = outer;
    }
  }

  /** The variant of one member. */
  variantOf(member: unknown, kept: () => unknown, call: Call, key?: Key): Variant | Failed {
    const { selector } = this;
    const own = selector.byValue(member, call, key);
    if (own === FAILED || (selector.hierarchy.find(own.tag)?.tags.length ?? 1) === 1) return own;
    const tag = kept();
    return isTag(tag) && selector.matches(tag, own.tag!) ? (selector.byTag(tag, key, call) as Variant) : own;
  }

  private memberCodec(type: ClassType): Codec {
    const { selector, codecs } = this;
    const known = new WeakMap<Codec, Codec>();
    const referring = ({ codec }: Variant): Codec =>
      cached(known, codec, () => withReferences(codec, type, codecs.model));
    const readsNull = once(() =>
      codecs.model.classesOf(type).some(({ value }) => value && takesNull(value.type, codecs.model)),
    );
    return {
      read: (json, call) => {
        if (json === null && !readsNull()) return call.mismatch(objectFor(selector.name), json);
        const choice = this.choose(call);
        return isVariant(choice) ? referring(choice).read(json, call) : choice;
      },
      write: (value, call) => {
        const { writing } = this;
        const variant = this.variantOf(value, writing.kept, call);
        if (variant === FAILED) return FAILED;
        const { tag } = (writing.first ??= variant);
        if (variant.tag === tag) return referring(variant).write(value, call);
        const message = `this item has ${tagText(variant.tag)}, but an earlier one has ${tagText(tag)}; one tag stands for all of them, so keep them apart`;
        return call.report('tag_conflict', message);
      },
    };
  }

  /** A bad tag is reported once, where it stands. */
  private choose(call: Call): Choice {
    const [{ reading }, { depth }] = [this, call];
    if (reading.choice !== undefined) return reading.choice;
    call.depth = reading.depth;
    reading.choice = this.selector.byTag(reading.tag, reading.key, call);
    call.depth = depth;
    return reading.choice;
  }
}

export function tagText(tag: Tag | undefined): string {
  return tag === undefined ? 'no tag' : `the tag ${quote(tag)}`;
}

/** The members that a value of the type holds. What is no collection, where one is declared, counts as a member. */
export function membersIn(type: Type, value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  const [, inner] = layersOf(withoutNull(type));
  const items = inner && isObject(value) ? itemsIn(value) : undefined;
  return items ? items.flatMap((item) => membersIn(inner, item)) : [value];
}

function itemsIn(collection: Bag): unknown[] | undefined {
  if (isMap(collection)) return [...collection.values()];
  return isPlainObject(collection) ? Object.values(collection) : listed(collection);
}
