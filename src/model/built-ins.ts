// The classes that stand for scalars.
import { t } from '../declare/t';
import { scalar, type ScalarSpec, specOf } from '../declare/type-spec';
import type { TypeRef } from '../declare/types';
import type { Class } from '../values';

const DATE = t.date();
const BYTES = scalar('bytes', ['string']);
const BUILT_INS = new Map<unknown, TypeRef>([
  [String, scalar('string', ['string'])],
  [Number, scalar('number', ['number'])],
  [Boolean, scalar('boolean', ['boolean'])],
  [BigInt, t.bigint()],
  [URL, scalar('url', ['string'])],
  [Uint8Array, BYTES],
]);

export function builtInSpecOf(type: Class): ScalarSpec | undefined {
  const ref = BUILT_INS.get(type) ?? (isDateClass(type) ? DATE : isBufferClass(type) ? BYTES : undefined);
  return specOf(ref) as ScalarSpec | undefined;
}

/** Fake timers put a class of their own in the place of `Date`, before or after this module loads. */
export function isDateClass(type: Class): boolean {
  return type === Date || ('UTC' in type && (type.name === 'Date' || String(type).startsWith('function Date(')));
}

/** By its name, since other runtimes have it only as a package. */
export function isBufferClass(type: unknown): type is { from(bytes: Uint8Array): Uint8Array } {
  return typeof type === 'function' && type.name === 'Buffer' && 'BYTES_PER_ELEMENT' in type;
}
