import { type JsonKind, kindOf } from '../declare/type-spec';
import type { Issue } from '../errors';
import { kindsOf } from '../model/kinds';
import type { Model } from '../model/model';
import type { Type } from '../model/type';
import { isKeyed, isMap, isObject, isPlainObject, isSet } from '../values';
import { listOf } from '../wording';
import { type Call, FAILED } from './call';
import type { Codec, CodecSource } from './codec';
import { isJsonScalar } from './untyped/plain-json';
import { scalarOf } from './scalars';

export function nullableCodec(item: Codec): Codec {
  return {
    read: (json, call) => (json === null ? null : item.read(json, call)),
    write: (value, call) => (value === null ? null : item.write(value, call)),
    asIs: item.asIs,
  };
}

const KIND_NAMES: Record<JsonKind, string> = {
  string: 'a string',
  number: 'a number',
  boolean: 'a boolean',
  array: 'an array',
  object: 'an object',
  null: 'null',
};

export function unionCodec(types: readonly Type[], orNull: boolean, codecs: CodecSource): Codec {
  const members = types.map((type) => ({
    codec: codecs.of(type, orNull),
    kinds: kindsOf(type, codecs.model),
    holds: holdsTest(type, codecs.model),
  }));
  type Member = (typeof members)[number];
  const reading = (kind: JsonKind): Member[] => [
    ...members.filter(({ kinds }) => kinds.own.has(kind)),
    ...members.filter(({ kinds }) => !kinds.own.has(kind) && kinds.spare.has(kind)),
  ];
  const byKind = new Map((Object.keys(KIND_NAMES) as JsonKind[]).map((kind) => [kind, reading(kind)]));
  const scalars = members.filter(
    ({ kinds }) => kinds.own.has('string') || kinds.own.has('number') || kinds.own.has('boolean'),
  );
  const expected = listOf([...new Set(members.flatMap(({ kinds }) => [...kinds.own]))].map((kind) => KIND_NAMES[kind]));

  /** The first result that has no issue. `failures` gathers the issues of the others. */
  const firstOf = (candidates: Member[], step: (codec: Codec) => unknown, failures: Issue[], call: Call): unknown => {
    for (const { codec } of candidates) {
      const { result, issues } = call.attempt(() => step(codec));
      if (issues.length === 0) return result;
      failures.push(...issues);
    }
    return FAILED;
  };
  const refuse = (failures: Issue[], value: unknown, call: Call): unknown => {
    if (failures.length === 0) return call.mismatch(expected, value);
    const reasons = [...new Set(failures.map(({ message }) => message))];
    return call.report(
      failures[0].code,
      reasons.length === 1 ? reasons[0] : `no member of the union fits: ${reasons.join(' | ')}`,
    );
  };

  return {
    read(json, call) {
      // A parsed value may hold what JSON text cannot, such as a Date.
      const isJson = !isObject(json) || Array.isArray(json) || isKeyed(json);
      const candidates = (isJson && byKind.get(kindOf(json))) || members.filter(({ holds }) => holds?.(json));
      if (candidates.length > 0 && (isObject(json) || (candidates.length === 1 && !call.coerce))) {
        return candidates[0].codec.read(json, call);
      }
      const failures: Issue[] = [];
      const read = (codec: Codec): unknown => codec.read(json, call);
      let value = call.coercing(() => firstOf(candidates, read, failures, call), false);
      if (value === FAILED && call.coerce && !isObject(json)) value = firstOf(scalars, read, [], call);
      return value === FAILED ? refuse(failures, json, call) : value;
    },
    write(value, call) {
      const holder = members.find(({ holds }) => holds?.(value));
      if (holder) return holder.codec.write(value, call);
      const adapted = members.filter(({ holds }) => !holds);
      // The member for objects can say best what is wrong with one.
      const [only, ...more] = adapted.length === 0 && isKeyed(value) ? byKind.get('object')! : adapted;
      if (only && more.length === 0) return only.codec.write(value, call);
      const failures: Issue[] = [];
      const json = firstOf(adapted, (codec) => codec.write(value, call), failures, call);
      return json === FAILED ? refuse(failures, value, call) : json;
    },
  };
}

type Holds = (value: unknown) => boolean;

/** Tells at a glance whether a runtime value is of the type. Undefined where only an adapter could tell. */
function holdsTest(type: Type, model: Model, entered: readonly Type[] = []): Holds | undefined {
  const ofPart = (part: Type): Holds | undefined => holdsTest(part, model, [...entered, type]);
  if (entered.includes(type)) return () => false;
  switch (type.kind) {
    case 'scalar':
      return scalarOf(type).holds;
    case 'array':
    case 'tuple':
      return Array.isArray;
    case 'set':
      return isSet;
    case 'map':
      return isMap;
    case 'record':
      return isPlainObject;
    case 'json':
      return (value) => isJsonScalar(value) || Array.isArray(value) || isPlainObject(value);
    case 'class':
    case 'oneOf': {
      const classes = type.kind === 'class' ? [type.class] : model.classesOf(type).map((body) => body.type);
      const takesRows = !model.positionOf(type) && kindsOf(type, model).own.has('object');
      return (value) => classes.some((member) => value instanceof member) || (takesRows && isPlainObject(value));
    }
    case 'recursive':
      return ofPart(type.item);
    case 'nullable': {
      const holds = ofPart(type.item);
      return holds && ((value) => value === null || holds(value));
    }
    case 'union': {
      const tests = type.members.map(ofPart);
      return tests.includes(undefined) ? undefined : (value) => tests.some((holds) => holds!(value));
    }
    default:
      return undefined;
  }
}
