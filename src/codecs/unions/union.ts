import { type JsonKind, kindOf } from '../../declare/type-spec';
import { clientWordingOf, type Issue } from '../../errors';
import { keepsDigits, KIND_NAMES, kindsOf } from '../../model/kinds';
import { standardSchemaOf } from '../../model/standard-schema';
import type { Type } from '../../model/type';
import { type Bag, isDate, isKeyed, isObject, isPlainObject } from '../../values';
import { forBoth, listOf } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { referenceCount } from '../core/counter';
import { FAILED } from '../core/outcome';
import { valueTextOf } from '../foreign/value-text';
import { isId } from '../identity/graph';
import { BareNumber } from '../scalars/bare-number';
import { keepsTextOf } from '../scalars/date-text';
import { fitsDouble } from '../scalars/long-numbers';
import { spellingsOf } from '../scalars/spellings';
import { holdsTest } from './holds';

export function nullableCodec(item: Codec): Codec {
  return {
    read: (json, call) => (json === null ? null : item.read(json, call)),
    write: (value, call) => (value === null ? null : item.write(value, call)),
    asIs: item.asIs,
  };
}

const ID_AS_VALUE =
  'the id of this object would be read back as another member of the union; use ids of another kind, or drop that member';

const OBJECT_AS_OTHER =
  "this value is written as an object, which another member of the union would read; use t.oneOf({ … }, { style: 'deduce' })";

export function unionCodec(types: readonly Type[], orNull: boolean, codecs: CodecSource): Codec {
  const members = types.map((type) => ({
    type,
    codec: codecs.of(type, orNull),
    kinds: kindsOf(type, codecs.model),
    holds: holdsTest(type, codecs.model),
    isRule: standardSchemaOf(type) !== undefined,
    isExact: keepsDigits(type, codecs.model),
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
  const firstOf = (candidates: Member[], step: (member: Member) => unknown, failures: Issue[], call: Call): unknown => {
    for (const member of candidates) {
      const { value, failure } = call.attempt(() => step(member));
      if (!failure) return value;
      failures.push(...failure.issues);
    }
    return FAILED;
  };
  const refuse = (failures: Issue[], value: unknown, call: Call): unknown => {
    if (failures.length === 0) return call.mismatch(forBoth(expected), value);
    const reasons = [...new Set(failures.map(({ message }) => message))];
    const forClient = [...new Set(failures.map(clientWordingOf))];
    return call.report(failures[0].code, {
      message: reasons.length === 1 ? reasons[0] : `no member of the union fits: ${reasons.join(' | ')}`,
      forClient: forClient.length === 1 ? forClient[0] : `none of the accepted forms fits: ${forClient.join(' | ')}`,
    });
  };

  /** A value type that is no member, such as a bare id in place of a relation, counts as its text if a member holds that. */
  const orText = (value: Bag): unknown => {
    if (typeof value.toJSON !== 'function' || members.some(({ holds }) => !holds || holds(value))) return value;
    const text = valueTextOf(value, codecs.model);
    return text !== undefined && members.some(({ holds }) => holds!(text)) ? text : value;
  };

  const exact = byKind.get('number')!.filter(({ isExact }) => isExact);
  /** A number that a double would round goes to the members that keep its digits. */
  const needsExact = (json: unknown, call: Call): boolean =>
    typeof json === 'number' && exact.length > 0 && spellingsOf(json, call).some((text) => !fitsDouble(text));

  /**
   * Writes with one member, and refuses a result that an earlier member would read, such as an id taken for a plain
   * number.
   */
  const writeWith = (member: Member, value: unknown, call: Call): unknown => {
    const before = referenceCount.of(call);
    const json = member.codec.write(value, call);
    if (
      member.kinds.spare.has('object') &&
      member.kinds.own.has('string') &&
      isPlainObject(json) &&
      byKind.get('object')![0] !== member
    ) {
      return call.report('type', OBJECT_AS_OTHER);
    }
    const isMisplaced = isPlainObject(json) && byKind.get('object')![0] !== member;
    if (isMisplaced && referenceCount.of(call) !== before) return call.report('reference', ID_AS_VALUE);
    if (referenceCount.of(call) === before || !isId(json)) return json;
    const readers = byKind.get(typeof json === 'string' ? 'string' : 'number')!;
    const rivals = readers.slice(0, readers.indexOf(member));
    const reads = ({ codec }: Member): boolean =>
      json instanceof BareNumber ||
      !call.within({ coerce: false }, () => call.attempt(() => codec.read(json, call))).failure;
    return rivals.some(reads) ? call.report('reference', ID_AS_VALUE) : json;
  };

  return {
    read(given, call) {
      const json = isObject(given) && given.constructor !== Object ? orText(given) : given;
      // A parsed value may hold what JSON text cannot, such as a Date.
      const isJson =
        !isObject(json) ||
        Array.isArray(json) ||
        isPlainObject(json) ||
        (isKeyed(json) && !members.some(({ holds }) => holds?.(json)));
      const ofKind = needsExact(json, call) ? exact : isJson && byKind.get(kindOf(json));
      const candidates = ofKind || members.filter(({ holds }) => holds?.(json));
      // Only a Standard Schema can say which kinds it reads, so those are tried in turn.
      const isSettled = candidates.length === 1 || !candidates.some(({ isRule }) => isRule);
      if (candidates.length > 0 && isSettled && (isObject(json) || (candidates.length === 1 && !call.coerce))) {
        return candidates[0].codec.read(json, call);
      }
      const failures: Issue[] = [];
      const read = ({ codec }: Member): unknown => codec.read(json, call);
      let value = call.within({ coerce: false }, () => firstOf(candidates, read, failures, call));
      if (value === FAILED && call.coerce && !isObject(json)) value = firstOf(scalars, read, [], call);
      return value === FAILED ? refuse(failures, json, call) : value;
    },
    write(given, call) {
      const value = isObject(given) ? orText(given) : given;
      const keeper = isDate(value) ? members.find(({ type }) => keepsTextOf(type, value)) : undefined;
      const holder = keeper ?? members.find(({ holds }) => holds?.(value));
      if (holder) return writeWith(holder, value, call);
      const adapted = members.filter(({ holds }) => !holds);
      // The member for objects can say best what is wrong with one.
      const [only, ...more] = adapted.length === 0 && isKeyed(value) ? byKind.get('object')! : adapted;
      if (only && more.length === 0) return writeWith(only, value, call);
      const failures: Issue[] = [];
      const json = firstOf(adapted, (member) => writeWith(member, value, call), failures, call);
      return json === FAILED ? refuse(failures, value, call) : json;
    },
  };
}
