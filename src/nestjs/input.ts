// Nest's pipe sanitizes each request. These functions tell when that can be skipped, and close the gaps in arrays.
import { builtInName, isObject } from '../values';

const CLEAN_LEVELS = 32;

/**
 * Whether that clean-up would find nothing to do: no gap in an array, no key that could become an index or reach a
 * prototype, and no binary value. This look takes a fraction of its time.
 */
export function isClean(json: unknown, levels = CLEAN_LEVELS): boolean {
  if (!isObject(json)) return json !== undefined;
  if (levels === 0) return false;
  if (Array.isArray(json)) {
    for (let index = 0; index < json.length; index++) if (!isClean(json[index], levels - 1)) return false;
    return true;
  }
  if (json.constructor !== Object && (ArrayBuffer.isView(json) || builtInName(json) === 'ArrayBuffer')) return false;
  for (const key in json) {
    const isSpecial =
      key === '__proto__' || key === 'prototype' || key === 'constructor' || key.charCodeAt(0) <= LAST_DIGIT;
    if (isSpecial || !isClean(json[key], levels - 1)) return false;
  }
  return true;
}

const LAST_DIGIT = '9'.charCodeAt(0);

/**
 * Closes the gaps of every array within the value, in place, as Nest 12 does. class-transformer reads `{"20000000":"a"}`
 * as an array of that length, which would take a validator seconds to walk.
 */
export function closeGaps(root: unknown): void {
  const objects = new Set([root]);
  for (const object of objects) {
    if (!isObject(object) || ArrayBuffer.isView(object)) continue;
    const parts = Object.entries(Object.getOwnPropertyDescriptors(object));
    if (Array.isArray(object)) {
      const items = parts.filter(([key]) => /^\d+$/.test(key)).map(([, { value }]) => value as unknown);
      if (items.length < object.length) {
        object.length = 0;
        for (const item of items) object.push(item);
      }
    }
    for (const [, { value }] of parts) if (isObject(value)) objects.add(value);
  }
}
