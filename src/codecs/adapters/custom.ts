import { takesNull } from '../../model/kinds';
import { type CustomType, partsOf, type Type } from '../../model/type';
import { isObject } from '../../values';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { FAILED, SKIPPED } from '../core/outcome';
import { whenDone } from '../core/waiting';
import { startRemembering } from '../untyped/walk-once';
import { AdapterRun } from './adapter-run';

/** `t.custom`: an adapter around the codec of its wire type. */
export function customCodec(type: CustomType, codecs: CodecSource): Codec {
  const { adapter, args } = type;
  const wire = codecs.of(type.wire);
  const isNullable = takesNull(type.wire, codecs.model);
  const isUntyped = holdsAnyNumber(type.wire);
  const adapt = (value: unknown, call: Call, isLast = false): unknown => {
    const run = new AdapterRun(value, args, call, codecs, isLast);
    try {
      return run.readResult(adapter.read(value, run.context()));
    } catch (error) {
      return call.threw(error, 'the adapter');
    }
  };
  return {
    read(json, call) {
      const { waiting } = call;
      const stop = isObject(json) ? startRemembering(call) : undefined;
      let value: unknown;
      try {
        value = wire.read(json, call);
      } finally {
        stop?.();
      }
      if (value === FAILED || value === SKIPPED) return value;
      return call.waiting === waiting
        ? adapt(value, call)
        : whenDone(waiting, value, (done) => adapt(done, call, true), call);
    },
    write(value, call) {
      if (value === undefined || (value === null && !isNullable)) {
        return call.mismatch('a value for the adapter', value);
      }
      const run = new AdapterRun(value, args, call, codecs);
      let adapted: unknown;
      try {
        adapted = adapter.write(value, run.context());
      } catch (error) {
        return call.threw(error, 'the adapter');
      }
      return run.writeResult(adapted, wire, isUntyped);
    },
  };
}

/** Whether the type allows numbers only inside `t.json`, where a number of any length can be written. */
function holdsAnyNumber(type: Type): boolean {
  if (type.kind === 'scalar') return !type.json.includes('number');
  if (['nullable', 'array', 'record', 'tuple', 'union'].includes(type.kind)) return partsOf(type).every(holdsAnyNumber);
  return type.kind === 'json';
}
