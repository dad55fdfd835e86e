import type { Tag } from '../../declare/types';
import type { ClassModel } from '../../model/class-model';
import type { TagPlace } from '../../model/layout';
import type { Model, Position } from '../../model/model';
import type { Type } from '../../model/type';
import type { Class } from '../../values';
import type { Call } from './call';

/**
 * Maps one type in both directions. `read` and `write` return `FAILED` after they report an issue. `unknownTag` is
 * passed only to the codec of a fallback class, and is the tag that the value was read with.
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
  /** Whether the tag is added to the object after its fields are written, as happens with an adapter's result. */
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
  /**
   * `forReading`, `forWriting` and `forRuntimeClass` check the type first, for types that are found only during a call.
   */
  forReading(type: Type): Codec;
  forWriting(type: Type): Codec;
  forRuntimeClass(type: Class, args?: readonly Type[]): Codec;
  /** The codec of a class's body, which is its JSON without any wrapper that a tag style adds. */
  body(type: Class, args: readonly Type[], bindings: readonly TagBinding[], isFallback: boolean): Codec;
  /** The codec of the body of a class that has no tags. */
  untaggedBody(type: Class, args: readonly Type[]): Codec;
  /** The source of the same model's codecs in another variation. */
  varied(variation: Variation): CodecSource;
  /** The codec of a hierarchy. `bindings` are the tags of the hierarchies around it. */
  hierarchy(position: Position, bindings: readonly TagBinding[], orNull: boolean, isInner?: boolean): Codec;
}

/** Changes how types are mapped at every depth, as a view or a patch does. */
export interface Variation {
  /** Gives a type's codec. `usual` builds the one that it would otherwise have. */
  codec?(type: Type, usual: () => Codec, codecs: CodecSource): Codec;
  /** Whether the JSON is known to be in the current format, so that no `upgrade` function runs. */
  readonly skipsUpgrades?: boolean;
  /** Called for each part of the JSON that reading drops, such as the key of a hidden field. */
  onDropped?(what: string, call: Call): void;
  /** Takes the place of `bodyCodec`. */
  body?(model: ClassModel, bindings: readonly TagBinding[], isFallback: boolean, codecs: CodecSource): Codec;
}

export const ORDINARY: Variation = {};

export interface SuppliedCodec {
  codec(codecs: CodecSource): Codec;
}

/** Builds the codec on first use, so that recursive types terminate and unused classes cost nothing. */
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
