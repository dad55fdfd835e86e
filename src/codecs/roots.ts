// Caches the codecs of each type argument. Most calls map one small object, so this look-up must be very fast.
import { specOf } from '../declare/type-spec';
import { isThunk } from '../model/resolver';
import { ANY, type Type } from '../model/type';
import { cached } from '../values';
import type { CodecBuilder } from './builder';
import { TextWriters } from './compile/text-writer';
import type { Codec } from './core/codec';

/** The codecs of one type reference, each checked and built when it is first needed. */
export class Root {
  private forReading: Codec | undefined = undefined;
  private forWriting: Codec | undefined = undefined;

  constructor(
    readonly type: Type,
    private readonly codecs: CodecBuilder,
    /** Absent where code cannot be generated. */
    readonly textWriters: TextWriters | undefined,
  ) {}

  get reader(): Codec {
    return (this.forReading ??= this.codecs.forReading(this.type));
  }

  get writer(): Codec {
    return (this.forWriting ??= this.codecs.forWriting(this.type));
  }
}

/** The roots of one set of codecs. */
export class Roots {
  /** For a call that gives no type. */
  readonly untyped: Root;
  private readonly byType = new WeakMap<Type, Root>();
  private readonly byRef = new WeakMap<object, Root>();
  private readonly textWriters = new WeakMap<Type, TextWriters>();
  private lastRef: unknown = undefined;
  private last: Root;

  constructor(private readonly codecs: CodecBuilder) {
    this.last = this.untyped = this.ofType(ANY);
  }

  /** Undefined stands for no type. */
  of(ref: unknown): Root {
    return ref === undefined ? this.untyped : ref === this.lastRef ? this.last : this.find(ref);
  }

  private find(ref: unknown): Root {
    const root = this.byRef.get(ref as object) ?? this.resolve(ref);
    if (!Array.isArray(ref) && this.byRef.has(ref as object)) [this.lastRef, this.last] = [ref, root];
    return root;
  }

  private resolve(ref: unknown): Root {
    const root = this.ofType(this.codecs.model.types.resolve(ref));
    // An array can be changed, and a function that delays a type may give another next time.
    if (specOf(ref) ?? (typeof ref === 'function' && !isThunk(ref))) this.byRef.set(ref as object, root);
    return root;
  }

  private ofType(type: Type): Root {
    const { codecs } = this;
    return cached(
      this.byType,
      type,
      () => new Root(type, codecs, codecs.generatesCode ? this.textWritersOf(type) : undefined),
    );
  }

  private textWritersOf(type: Type): TextWriters {
    return cached(
      this.textWriters,
      type,
      () => new TextWriters(type, this.codecs, (other) => this.textWritersOf(other)),
    );
  }
}
