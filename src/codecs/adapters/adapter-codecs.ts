// t.custom, and the adapters of classes.
import type { AdapterContext, ClassAdapterContext, Infer, JsonValue, Tag, TypeRef } from '../../declare/types';
import type { Issue, Key } from '../../errors';
import type { ClassModel } from '../../model/class-model';
import { takesNull } from '../../model/kinds';
import { ANY, type CustomType, type Type } from '../../model/type';
import { isObject } from '../../values';
import { describe } from '../../wording';
import { type Call, FAILED, SKIPPED } from '../call';
import type { Codec, CodecSource } from '../codec';

export function customCodec(type: CustomType, codecs: CodecSource): Codec {
  const { adapter, args } = type;
  const wire = codecs.of(type.wire);
  const isNullable = takesNull(type.wire, codecs.model);
  return {
    read(json, call) {
      const value = wire.read(json, call);
      if (value === FAILED || value === SKIPPED) return value;
      try {
        return adapter.read(value, contextFor(value, args, call, codecs));
      } catch (error) {
        return call.threw(error, 'the adapter');
      }
    },
    write(value, call) {
      if (value === undefined || (value === null && !isNullable)) {
        return call.mismatch('a value for the adapter', value);
      }
      let adapted: unknown;
      try {
        adapted = adapter.write(value, contextFor(value, args, call, codecs));
      } catch (error) {
        return call.threw(error, 'the adapter');
      }
      return wire.write(adapted, call);
    },
  };
}

/** `fallback` maps the class as if it had no adapter. */
export function adaptedCodec(model: ClassModel, fallback: Codec, codecs: CodecSource): Codec {
  const { adapter = {}, type, name, args } = model;
  const source = `the adapter of ${name}`;
  const classContext = (input: unknown, call: Call, unknownTag?: Tag): ClassAdapterContext<unknown> => ({
    ...contextFor(input, args, call, codecs),
    type,
    readDefault: (json) =>
      call.delegate(() => fallback.read(json, call, unknownTag), false, locator(input, json, call)),
    writeDefault: (value) => call.delegate(() => fallback.write(value, call, unknownTag), false, unmoved) as JsonValue,
  });
  return {
    read(json, call, unknownTag) {
      if (!adapter.read) return fallback.read(json, call, unknownTag);
      if (json === null || json === undefined) return call.mismatch(`a value for ${name}`, json);
      let value: unknown;
      try {
        value = adapter.read(json, classContext(json, call, unknownTag));
      } catch (error) {
        return call.threw(error, source);
      }
      if (value instanceof type) return value;
      return call.report('custom', `${source} returned ${describe(value)}; it must return an instance of context.type`);
    },
    write(value, call, unknownTag) {
      if (!adapter.write) return fallback.write(value, call, unknownTag);
      let adapted: unknown;
      try {
        adapted = adapter.write(value, classContext(value, call, unknownTag));
      } catch (error) {
        return call.threw(error, source);
      }
      const json = codecs.of(ANY).write(adapted, call);
      return json === undefined
        ? call.report('custom', `${source} returned ${describe(adapted)}; it must return JSON`)
        : json;
    },
  };
}

/** `input` is what the adapter was handed. */
function contextFor(input: unknown, args: readonly Type[], call: Call, codecs: CodecSource): AdapterContext {
  const { types } = codecs.model;
  return {
    read<R extends TypeRef>(json: unknown, type: R) {
      const codec = codecs.forReading(types.resolve(type, args));
      const read = (): unknown => {
        if (json !== input && isObject(json)) call.checkDepth();
        return codec.read(json, call);
      };
      return call.delegate(read, json !== input, locator(input, json, call)) as Infer<R>;
    },
    write(value, type) {
      const codec = codecs.forWriting(type === undefined ? ANY : types.resolve(type, args));
      return call.delegate(() => codec.write(value, call), value !== input, unmoved) as JsonValue;
    },
    typeArguments: args.map((arg) => types.refTo(arg)),
    data: call.data,
  };
}

const unmoved = (issue: Issue): Issue => issue;

/** An adapter hands over a part without saying where it was. Only an issue makes it worth looking. */
function locator(input: unknown, part: unknown, { depth }: Call): (issue: Issue) => Issue {
  let steps: Key[] | undefined;
  return (issue) => {
    steps ??= stepsTo(part, input);
    return { ...issue, path: [...issue.path.slice(0, depth), ...steps, ...issue.path.slice(depth)] };
  };
}

const MOST_PLACES_TO_SEARCH = 1000;

/** Empty unless `part` is found in exactly one place. */
function stepsTo(part: unknown, whole: unknown): Key[] {
  const places: { value: unknown; steps: Key[] }[] = [{ value: whole, steps: [] }];
  for (const { value, steps } of places) {
    if (!isObject(value) || value === part) continue;
    const keys: Iterable<Key> = Array.isArray(value) ? value.keys() : Object.keys(value);
    for (const key of keys) {
      if (places.length >= MOST_PLACES_TO_SEARCH) break;
      places.push({ value: value[key], steps: [...steps, key] });
    }
  }
  const found = places.filter(({ value }) => value === part);
  return found.length === 1 ? found[0].steps : [];
}
