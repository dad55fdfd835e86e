import type { Key } from '../../errors';
import { validate } from '../../model/rules';
import type { RuleType } from '../../model/type';
import { isObject } from '../../values';
import { forBoth, oneLine } from '../../wording';
import type { Codec } from '../core/codec';
import { FAILED } from '../core/outcome';
import { copyForOthers } from './plain-json';

/** A Standard Schema. Writing goes by runtime type and runs no rule, so a stricter rule leaves old data writable. */
export function ruleCodec(type: RuleType, runtime: Codec): Codec {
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
