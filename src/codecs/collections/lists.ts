// Arrays, sets and tuples.
import { isSet } from '../../values';
import { forBoth } from '../../wording';
import type { Call } from '../core/call';
import type { AsIs, Codec } from '../core/codec';
import { FAILED, SKIPPED } from '../core/outcome';
import { refuseSkipped } from '../core/skipping';
import { isIterable, itemsOf } from '../foreign/wrappers';

export function arrayCodec(item: Codec): Codec {
  const inner = item.asIs ? { kind: item.asIs, levels: 0 } : item.asIsArray;
  const asIsArray = inner && { kind: inner.kind, levels: inner.levels + 1 };
  const canStay = (array: unknown[], call: Call): boolean => {
    if (array.length === 0) return call.depth < call.maxDepth && array.constructor === Array;
    if (!asIsArray || call.depth + asIsArray.levels > call.maxDepth) return false;
    return (call.mayReuseInput || asIsArray.levels === 1) && allAre(asIsArray.kind, asIsArray.levels, array);
  };
  return {
    read(json, call) {
      if (!Array.isArray(json)) return call.mismatch(forBoth('an array'), json);
      if (canStay(json, call)) return call.mayReuseInput ? json : [...json];
      return readItems(json, item, call);
    },
    write(value, call) {
      if (!Array.isArray(value)) return writeIterable(value, 'an array', item, call);
      if (canStay(value, call)) return call.mayReuseInput ? value : [...value];
      call.enter(value);
      return writeItems(value, item, call);
    },
    asIsArray,
  };
}

export function oneOrManyCodec(item: Codec): Codec {
  const list = arrayCodec(item);
  return {
    read(json, call) {
      if (Array.isArray(json) || json === null) return list.read(json, call);
      const value = item.read(json, call);
      return value === FAILED ? FAILED : value === SKIPPED ? [] : [value];
    },
    write: list.write,
  };
}

export function setCodec(item: Codec): Codec {
  return {
    read(json, call) {
      if (!Array.isArray(json) && !isSet(json)) return call.mismatch(forBoth('an array'), json);
      const items = readItems(Array.isArray(json) ? json : [...json], item, call);
      return items === FAILED ? FAILED : new Set(items);
    },
    write: (value, call) => writeIterable(value, 'a Set', item, call),
  };
}

export function tupleCodec(items: readonly Codec[], rest: Codec | undefined): Codec {
  const expected = `an array of ${rest ? 'at least ' : ''}${items.length} item${items.length === 1 ? '' : 's'}`;
  const map = (direction: 'read' | 'write', array: unknown, call: Call): unknown => {
    if (!Array.isArray(array)) return call.mismatch(forBoth(expected), array);
    if (rest ? array.length < items.length : array.length !== items.length) {
      return call.report('type', forBoth(`expected ${expected}, found ${array.length}`));
    }
    if (direction === 'read') call.checkDepth();
    else call.enter(array);
    const before = call.issues.length;
    const results: unknown[] = [];
    for (let index = 0; index < array.length; index++) {
      const result = call[direction](index, items[index] ?? rest, array[index]);
      if (result !== SKIPPED) results.push(result);
      else if (index < items.length) refuseSkipped(call, index);
    }
    return call.issues.length > before ? FAILED : results;
  };
  return { read: (json, call) => map('read', json, call), write: (value, call) => map('write', value, call) };
}

function readItems(json: unknown[], item: Codec, call: Call): unknown[] | typeof FAILED {
  call.checkDepth();
  const before = call.issues.length;
  const values = [...json]; // Of the right size, and with no holes, which would slow the engine.
  const level = call.depth++;
  let count = 0;
  for (let index = 0; index < json.length; index++) {
    call.path[level] = index;
    const value = item.read(json[index], call);
    if (value !== SKIPPED) values[count++] = value;
  }
  call.depth = level;
  if (count < json.length) values.length = count;
  return call.issues.length > before ? FAILED : values;
}

function writeIterable(value: unknown, expected: string, item: Codec, call: Call): unknown {
  if (!isIterable(value)) return call.mismatch(expected, value);
  call.enter(value);
  const items = itemsOf(value, call);
  return items === FAILED ? FAILED : writeItems(items, item, call);
}

function writeItems(values: Iterable<unknown>, item: Codec, call: Call): unknown[] | typeof FAILED {
  const before = call.issues.length;
  const json = [...values];
  const level = call.depth++;
  for (let index = 0; index < json.length; index++) {
    call.path[level] = index;
    json[index] = item.write(json[index], call);
  }
  call.depth = level;
  return call.issues.length > before ? FAILED : json;
}

/** A subclass of Array does not count, since it may have a `toJSON`. */
function allAre(kind: AsIs, levels: number, array: unknown): boolean {
  if (!Array.isArray(array) || array.constructor !== Array) return false;
  let index = 0;
  // One loop for each kind, so that the engine sees few kinds of array in each.
  if (levels > 1) while (index < array.length && allAre(kind, levels - 1, array[index])) index++;
  else if (kind === 'number') while (index < array.length && Number.isFinite(array[index])) index++;
  else if (kind === 'int') while (index < array.length && Number.isSafeInteger(array[index])) index++;
  else while (index < array.length && typeof array[index] === kind) index++;
  return index === array.length;
}
