import type { Tag } from '../../declare/types';
import type { ClassModel } from '../../model/class-model';
import type { TagPlace } from '../../model/layout';
import type { Model, Position } from '../../model/model';
import type { Type } from '../../model/type';
import type { Class } from '../../values';
import type { Call } from './call';

/**
 * Maps one type in both directions. A half that reports an issue returns `FAILED`.
 * `unknownTag` is for a fallback class only: the tag that the value came with.
 */
export interface Codec {
  readonly read: (json: unknown, call: Call, unknownTag?: Tag) => unknown;
  readonly write: (value: unknown, call: Call, unknownTag?: Tag) => unknown;
  /** Values of this kind are valid, and the same on both sides, so a caller may skip the codec for them. */
  readonly asIs?: AsIs;
  /** The same, for arrays of such values, nested `levels` deep. */
  readonly asIsArray?: { readonly kind: AsIs; readonly levels: number };
}

export type AsIs = 'string' | 'boolean' | 'number' | 'int';

export const IS_AS_IS: Record<AsIs, (value: unknown) => boolean> = {
  string: (value) => typeof value === 'string',
  boolean: (value) => typeof value === 'boolean',
  number: Number.isFinite,
  int: Number.isSafeInteger,
};

/** Binds a tag to the class that it selects, for as long as that class's codec is used at one place. */
export interface TagBinding extends TagPlace {
  /** It joins the object's keys only after they are written, as it does an adapter's. */
  readonly isAddedLater?: boolean;
  /** For a tag in a nested object: the keys that lead to it, of which `key` is the first. */
  readonly path?: readonly string[];
  /** Undefined for a fallback class, which is handed the tag that it came with. */
  readonly tag?: Tag;
  /** Whether this is the tag, or another spelling of it. */
  readonly matches: (value: unknown, tag: Tag) => boolean;
}

/** Where a codec gets the codecs of its parts. */
export interface CodecSource {
  readonly model: Model;
  /** Whether the mapper wants the fast path, and the runtime allows it. */
  readonly generatesCode: boolean;
  /** How these codecs differ from the ordinary ones. */
  readonly variation: Variation;
  /** `orNull` says that the type stands inside `t.nullable`. */
  of(type: Type, orNull?: boolean): Codec;
  /** For a type that turns up only during a call, and so has not been checked yet. */
  forReading(type: Type): Codec;
  forWriting(type: Type): Codec;
  forRuntimeClass(type: Class, args?: readonly Type[]): Codec;
  /** For what stands inside a class's tags. */
  body(type: Class, args: readonly Type[], bindings: readonly TagBinding[], isFallback: boolean): Codec;
  /** The same, for no tags at all. */
  untaggedBody(type: Class, args: readonly Type[]): Codec;
  /** The source of the same model's codecs in another variation. */
  varied(variation: Variation): CodecSource;
  /** For a hierarchy inside the tags `bindings`. */
  hierarchy(position: Position, bindings: readonly TagBinding[], orNull: boolean, isInner?: boolean): Codec;
}

/** A way to map the same types that holds at any depth, as it does inside a view or a patch. */
export interface Variation {
  /** Gives a type's codec. `usual` builds the one that it would otherwise have. */
  codec?(type: Type, usual: () => Codec, codecs: CodecSource): Codec;
  /** The JSON is known to be in today's format. */
  readonly skipsUpgrades?: boolean;
  /** Hears of each part of the JSON that reading drops, such as the key of a hidden field. */
  onDropped?(what: string, call: Call): void;
  /** Takes the place of `bodyCodec`. */
  body?(model: ClassModel, bindings: readonly TagBinding[], isFallback: boolean, codecs: CodecSource): Codec;
}

export const ORDINARY: Variation = {};

export interface SuppliedCodec {
  codec(codecs: CodecSource): Codec;
}

/** Builds each half on its first use, which ends recursion and spares the classes that never turn up. */
export function lazy(build: () => Codec): Codec {
  let built: Codec | undefined;
  return lazyHalves(
    () => (built ??= build()),
    () => (built ??= build()),
  );
}

export function lazyHalves(reading: () => Pick<Codec, 'read'>, writing: () => Pick<Codec, 'write'>): Codec {
  const codec: { -readonly [Half in keyof Codec]: Codec[Half] } = {
    read(json, call, unknownTag) {
      const built = reading();
      const value = built.read(json, call, unknownTag);
      codec.read = built.read; // After the call, since `built` may be lazy too.
      return value;
    },
    write(value, call, unknownTag) {
      const built = writing();
      const json = built.write(value, call, unknownTag);
      codec.write = built.write;
      return json;
    },
  };
  return codec;
}
