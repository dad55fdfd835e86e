// What a value is expected to hold after an update, and where it differs from that.
import { memberOf, type Model, optionsOf } from './drafts';
import type { Edit } from './edits';
import { classOf, heldAt, isAtom, isPlain, objectsIn, partsOf, shown, type Slot } from './graph';
import type { Stored } from './stored';

/** A secret that stored JSON holds under a key which its type does not read. */
export const STORED_SECRET = 'stored secret';

interface Snapshot {
  /** An atom as it is shown, or else the name of the object's class. */
  label: string;
  parts?: Map<string, Snapshot>;
  isShared?: boolean;
  /** The patch names it, so it may hold anything. */
  isNamed?: boolean;
  /** The patch names something within it. */
  isAroundEdit?: boolean;
  /** What the slot held in its place before the update, if it is a column. */
  stored?: unknown;
}

const byText = (value: unknown) =>
  new Map(isAtom(value) ? [] : [...partsOf(value!)].map(([key, part]) => [String(key), part]));

export function snapshotOf(model: Model, root: unknown, edit?: Edit, columns: Stored[] = []): Snapshot {
  const taken = new Map<unknown, Snapshot>();

  function ofSlot(slot: Slot): Snapshot {
    const isAt = ({ holder, key }: Slot) => holder === slot.holder && String(key) === String(slot.key);
    if (edit && isAt(edit)) return edit.isExact ? of(heldAt(slot)) : { label: '', isNamed: true };
    const column = columns.find(isAt);
    return column ? { ...of(heldAt(slot)), stored: column.load() } : of(heldAt(slot));
  }

  function of(value: any): Snapshot {
    if (isAtom(value)) return { label: shown(value) };
    if (taken.has(value)) return taken.get(value)!;
    const member = memberOf(model, value);
    const snapshot = {
      label: classOf(value),
      parts: new Map<string, Snapshot>(),
      isShared: Boolean(member && optionsOf(member).identity),
      isAroundEdit: objectsIn(value).includes(edit?.holder),
    };
    taken.set(value, snapshot);
    const keys = [...partsOf(value).keys(), ...(value === edit?.holder ? [edit!.key] : [])];
    for (const key of keys) snapshot.parts.set(String(key), ofSlot({ holder: value, key }));
    return snapshot;
  }

  return of(root);
}

/** A column may stay as it was stored, or become what its type reads from that, but it keeps its secret either way. */
export function departures(root: Snapshot, value: unknown): string[] {
  const found: string[] = [];
  const compared = new Map<Snapshot, Set<unknown>>();

  function compare(expected: Snapshot, actual: unknown, path: string, outer?: unknown): unknown {
    const stored = expected.stored === undefined ? outer : expected.stored;
    if (expected.isNamed) return;
    if (shown(expected.stored).includes(STORED_SECRET) && !shown(actual).includes(STORED_SECRET)) {
      return found.push(`${path}: ${shown(stored)} lost its secret, and is ${shown(actual)}`);
    }
    if (stored !== undefined && !expected.isAroundEdit && shown(actual) === shown(stored)) return;
    const label = isAtom(actual) ? shown(actual) : classOf(actual!);
    const isEntries =
      stored !== undefined && /^(Map|Object)$/.test(expected.label) && (actual instanceof Map || isPlain(actual));
    if (label !== expected.label && !isEntries)
      return found.push(`${path}: expected ${expected.label}, found ${label}`);
    if (!expected.parts) return;
    const seen = compared.get(expected) ?? new Set();
    if (seen.has(actual)) return;
    compared.set(expected, seen.add(actual));
    if (expected.isShared && seen.size > 1) return found.push(`${path}: it is no longer shared`);
    const [parts, storedParts] = [byText(actual), byText(stored)];
    for (const key of new Set([...expected.parts.keys(), ...parts.keys()])) {
      if (parts.get(key) === STORED_SECRET) continue;
      const part = expected.parts.get(key) ?? { label: shown(undefined) };
      compare(part, parts.get(key), `${path}.${key}`, storedParts.get(key));
    }
  }

  compare(root, value, '$');
  return found;
}
