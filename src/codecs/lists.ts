// Arrays, sets and tuples.
import { isSet } from '../values';
import { type Call, FAILED, SKIPPED } from './call';
import { type AsIs, type Codec } from './codec';

export function arrayCodec(item: Codec): Codec {
  const { asIs } = item;
  const isReady = (array: unknown[], call: Call): boolean =>
    asIs !== undefined && call.depth < call.maxDepth && allAre(asIs, array);
  return {
    read(json, call) {
      if (!Array.isArray(json)) return call.mismatch('an array', json);
      if (isReady(json, call)) return call.shares ? json : [...json];
      return readItems(json, item, call);
    },
    write(value, call) {
      if (!Array.isArray(value)) return call.mismatch('an array', value);
      if (isReady(value, call)) return call.shares && value.constructor === Array ? value : [...value];
      call.enter(value);
      return writeItems(value, item, call);
    },
  };
}

export function setCodec(item: Codec): Codec {
  return {
    read(json, call) {
      if (!Array.isArray(json) && !isSet(json)) return call.mismatch('an array', json);
      const items = readItems(Array.isArray(json) ? json : [...json], item, call);
      return items === FAILED ? FAILED : new Set(items);
    },
    write(value, call) {
      if (!isSet(value)) return call.mismatch('a Set', value);
      call.enter(value);
      return writeItems([...value], item, call);
    },
  };
}

export function tupleCodec(items: readonly Codec[], rest: Codec | undefined): Codec {
  const expected = `an array of ${rest ? 'at least ' : ''}${items.length} item${items.length === 1 ? '' : 's'}`;
  const map = (direction: 'read' | 'write', array: unknown, call: Call): unknown => {
    if (!Array.isArray(array)) return call.mismatch(expected, array);
    if (rest ? array.length < items.length : array.length !== items.length) {
      return call.report('type', `expected ${expected}, found ${array.length}`);
    }
    if (direction === 'read') call.checkDepth();
    else call.enter(array);
    const before = call.issues.length;
    const results: unknown[] = [];
    for (let index = 0; index < array.length; index++) {
      const result = call[direction](index, items[index] ?? rest, array[index]);
      if (result !== SKIPPED) results.push(result);
      else if (index < items.length) call.refuseSkipped(index);
    }
    return call.issues.length > before ? FAILED : results;
  };
  return { read: (json, call) => map('read', json, call), write: (value, call) => map('write', value, call) };
}

function readItems(json: unknown[], item: Codec, call: Call): unknown[] | typeof FAILED {
  call.checkDepth();
  const before = call.issues.length;
  const values = new Array<unknown>(json.length);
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

function writeItems(values: unknown[], item: Codec, call: Call): unknown[] | typeof FAILED {
  const before = call.issues.length;
  const json: unknown[] = [];
  const level = call.depth++;
  for (let index = 0; index < values.length; index++) {
    call.path[level] = index;
    json.push(item.write(values[index], call));
  }
  call.depth = level;
  return call.issues.length > before ? FAILED : json;
}

/** One loop for each kind, so that the engine sees arrays of one kind in each and unboxes no number twice. */
function allAre(kind: AsIs, array: unknown[]): boolean {
  let index = 0;
  if (kind === 'number') while (index < array.length && Number.isFinite(array[index])) index++;
  else if (kind === 'int') while (index < array.length && Number.isSafeInteger(array[index])) index++;
  else while (index < array.length && typeof array[index] === kind) index++;
  return index === array.length;
}
