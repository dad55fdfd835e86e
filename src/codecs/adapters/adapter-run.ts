import type { AdapterContext, Infer, JsonValue, TypeRef } from '../../declare/types';
import type { Key } from '../../errors';
import { ANY, type Type } from '../../model/type';
import { isObject } from '../../values';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { FAILED, FailureError, SKIPPED } from '../core/outcome';
import { type PathRemap, placesWithin } from '../core/path-remap';
import { refuseSkipped } from '../core/skipping';
import { placeholdersIn } from '../core/waiting';
import { bareNumberCount } from '../scalars/bare-number';
import { isRemembering, startRemembering } from '../untyped/walk-once';
import { LentDigits } from './lent-digits';

const CANNOT_WAIT = {
  message:
    'an adapter cannot wait for an object that comes later; put the object first, or use t.custom with the class as its wire type',
  forClient: 'this refers to an object that comes later; put the object first',
};

/** One run of a user's adapter: the work that it hands back to the mapper, and what it returns. */
export class AdapterRun {
  private places: Map<unknown, Key[] | undefined> | undefined;
  /** What the adapter has read that still waits for a reference. */
  private readonly unfinished: unknown[] = [];
  private digits: LentDigits | undefined;

  constructor(
    /** What the adapter was handed. */
    private readonly input: unknown,
    private readonly args: readonly Type[],
    private readonly call: Call,
    private readonly codecs: CodecSource,
    /** The rest of the document has been read, so no object is still to come. */
    private readonly isLast = false,
  ) {}

  context(): AdapterContext {
    const { input, args, call, codecs } = this;
    const { types } = codecs.model;
    return {
      read: <R extends TypeRef>(json: unknown, type: R) => {
        const codec = codecs.forReading(types.resolve(type, args));
        const read = (): unknown => {
          if (json !== input && isObject(json)) call.checkDepth();
          return codec.read(json, call);
        };
        return this.read(json, read, false) as Infer<R>;
      },
      write: (value, type) => {
        const codec = codecs.forWriting(type === undefined ? ANY : types.resolve(type, args));
        return this.write(() => codec.write(value, call), value !== input);
      },
      typeArguments: args.map((arg) => types.refTo(arg)),
      data: call.data,
    };
  }

  /**
   * Reads a part of the adapter's input. With `isWhole`, a part that is not found inside the input is taken to replace
   * the input, and so has the same path.
   */
  read(part: unknown, step: () => unknown, isWhole: boolean): unknown {
    const { input, call } = this;
    const steps = (): Key[] | undefined => (part === input ? [] : (this.places ??= placesWithin(input)).get(part));
    // Only objects can be traced by identity. A scalar with an equal value could have come from anywhere.
    const isTraced = (): boolean => part === input || (isObject(part) && (isWhole || steps() !== undefined));
    const whole = (): unknown => {
      const { waiting } = call;
      const value = step();
      if (call.waiting === waiting || value === FAILED) return value;
      if (this.isLast || placeholdersIn(value).length > 0) return call.report('reference', CANNOT_WAIT);
      this.unfinished.push(value);
      return value;
    };
    return this.delegate(whole, !isWhole && part !== input, {
      outer: call.remap,
      depth: call.depth,
      steps,
      isTraced,
    });
  }

  /** An adapter may return an object whose references are unresolved, but may not build another value from it. */
  readResult(result: unknown): unknown {
    return this.unfinished.every((value) => value === result) ? result : this.call.report('reference', CANNOT_WAIT);
  }

  write(step: () => unknown, descends: boolean): JsonValue {
    const before = bareNumberCount.of(this.call);
    const json = this.delegate(step, descends, this.call.remap);
    if (bareNumberCount.of(this.call) !== before) this.digits ??= new LentDigits();
    return (this.digits ? this.digits.lend(json) : json) as JsonValue;
  }

  /**
   * Writes a copy of the adapter's result, since the adapter may reuse it. See `LentDigits.restore` for `takesBare`.
   */
  writeResult(result: unknown, codec: Codec, takesBare: boolean): unknown {
    const { call, digits } = this;
    const value = digits ? digits.restore(result, takesBare, call) : result;
    if (value === FAILED) return FAILED;
    if (!isObject(value)) return codec.write(value, call);
    // The outermost adapter's result is walked whole, so no change that an adapter made deep down goes unchecked.
    const stop = isRemembering(call) ? startRemembering(call) : undefined;
    try {
      return call.within({ mayReuseInput: false }, () => codec.write(value, call));
    } finally {
      stop?.();
    }
  }

  /** Throws a failure to the adapter, which may catch it and try something else. */
  private delegate(step: () => unknown, descends: boolean, remap: PathRemap | undefined): unknown {
    const { call } = this;
    const maxDepth = call.maxDepth - Number(descends);
    const stop = startRemembering(call);
    try {
      const { value, failure } = call.within({ mayReuseInput: false, maxDepth, remap }, () =>
        call.attempt(() => {
          const result = step();
          return result === SKIPPED ? refuseSkipped(call) : result;
        }),
      );
      if (failure) throw new FailureError(failure);
      return value;
    } finally {
      stop();
    }
  }
}
