import type { ClassAdapterContext, Tag } from '../../declare/types';
import type { ClassModel } from '../../model/class-model';
import { ANY } from '../../model/type';
import { isKeyed, isPlainObject } from '../../values';
import { describe } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { FAILED } from '../core/outcome';
import { refuseInstance } from '../fields/rows';
import { AdapterRun } from './adapter-run';

/** A class's own adapter. `fallback` maps the class as if it had none. */
export function adaptedCodec(model: ClassModel, fallback: Codec, codecs: CodecSource): Codec {
  const { adapter = {}, type, name, args } = model;
  const source = `the adapter of ${name}`;
  const contextOf = (run: AdapterRun, call: Call, unknownTag?: Tag): ClassAdapterContext<unknown> => ({
    ...run.context(),
    type,
    readDefault: (json) => run.read(json, () => fallback.read(json, call, unknownTag), true),
    writeDefault: (value) => run.write(() => fallback.write(value, call, unknownTag), false),
  });
  return {
    read(json, call, unknownTag) {
      if (!adapter.read) return fallback.read(json, call, unknownTag);
      if (json === null || json === undefined) {
        return call.mismatch({ message: `a value for ${name}`, forClient: 'a value' }, json);
      }
      if (json instanceof type && !isPlainObject(json) && isKeyed(json)) {
        return refuseInstance('its adapter reads JSON alone', model, call);
      }
      let value: unknown;
      try {
        const run = new AdapterRun(json, args, call, codecs);
        value = run.readResult(adapter.read(json, contextOf(run, call, unknownTag)));
      } catch (error) {
        return call.threw(error, source);
      }
      if (value instanceof type || value === FAILED) return value;
      return call.report('custom', `${source} returned ${describe(value)}; it must return an instance of context.type`);
    },
    write(value, call, unknownTag) {
      if (!adapter.write) return fallback.write(value, call, unknownTag);
      const run = new AdapterRun(value, args, call, codecs);
      let adapted: unknown;
      try {
        adapted = adapter.write(value, contextOf(run, call, unknownTag));
      } catch (error) {
        return call.threw(error, source);
      }
      const json = run.writeResult(adapted, codecs.of(ANY), true);
      return json === undefined
        ? call.report('custom', `${source} returned ${describe(adapted)}; it must return JSON`)
        : json;
    },
  };
}
