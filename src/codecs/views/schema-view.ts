// Writing normally does not run a Standard Schema, so in a view such a field would expose every key of its value.
import { validate } from '../../model/standard-schema';
import type { StandardSchemaType } from '../../model/type';
import { type Bag, isMap, isPlainObject, isSet } from '../../values';
import type { Codec } from '../core/codec';
import { FAILED } from '../core/outcome';

/** Inside a view, an object keeps only the keys that its schema lets through. */
export function withinSchema(type: StandardSchemaType, codec: Codec): Codec {
  return {
    read: codec.read,
    write(value, call) {
      const json = codec.write(value, call);
      if (json === FAILED || !hasKeys(json)) return json;
      // A schema may want the JSON, as for a renamed key, or the value itself, as for a date.
      for (const input of [json, value]) {
        let result: ReturnType<typeof validate>;
        try {
          result = validate(type, input);
        } catch (error) {
          return call.threw(error, 'the schema');
        }
        if (!result.issues) return withKeysOf(result.value, json);
      }
      return call.report(
        'rule',
        "the schema refuses this value, so it cannot say which keys the view may show; correct the value, or use a class as the field's type",
      );
    },
  };
}

function hasKeys(json: unknown): boolean {
  return Array.isArray(json) ? json.some(hasKeys) : isPlainObject(json);
}

function withKeysOf(output: unknown, json: unknown): unknown {
  if (!hasKeys(json)) return json;
  const parts = (isSet(output) ? [...output] : isMap(output) ? Object.fromEntries(output) : Object(output)) as Bag;
  if (Array.isArray(json)) return json.map((item, index) => withKeysOf(parts[index], item));
  const kept = Object.entries(json as Bag).filter(([key]) => Object.hasOwn(parts, key));
  return Object.fromEntries(kept.map(([key, part]) => [key, withKeysOf(parts[key], part)]));
}
