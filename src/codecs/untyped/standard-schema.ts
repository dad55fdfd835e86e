import type { Key } from '../../errors';
import { validate } from '../../model/standard-schema';
import type { StandardSchemaType } from '../../model/type';
import { isObject } from '../../values';
import { forBoth, oneLine } from '../../wording';
import type { Codec } from '../core/codec';
import { FAILED } from '../core/outcome';
import { copyForOthers } from './plain-json';

/**
 * Reads with a Standard Schema. Writing does not validate, so that old data stays writable when the schema gets
 * stricter.
 */
export function standardSchemaCodec(type: StandardSchemaType, runtime: Codec): Codec {
  return {
    read(json, call) {
      const input = copyForOthers(json, call);
      if (input === FAILED) return FAILED;
      let result: ReturnType<typeof validate>;
      try {
        result = validate(type, input);
      } catch (error) {
        return call.threw(error, 'the schema');
      }
      if (!result.issues) return result.value;
      const { depth } = call;
      for (const { message, path = [] } of result.issues.length > 0
        ? result.issues
        : [{ message: 'the schema refused it', path: [] }]) {
        for (const step of path) call.path[call.depth++] = keyOf(isObject(step) ? step.key : step);
        call.report('rule', forBoth(oneLine(message)));
        call.depth = depth;
      }
      return FAILED;
    },
    write: (value, call) => runtime.write(value, call) ?? null,
  };
}

function keyOf(step: unknown): Key {
  return typeof step === 'number' ? step : String(step);
}
