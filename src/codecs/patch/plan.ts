// A patch is applied in two rounds. The first reads and checks all of it, and plans each change as a step.
// The second runs the steps, so no setter or hook of an existing object runs until the whole patch has passed.
import type { ClassModel } from '../../model/class-model';
import type { Hierarchy } from '../../model/hierarchy';
import type { Type } from '../../model/type';
import type { Bag } from '../../values';
import type { Call } from '../core/call';
import type { CodecSource, Variation } from '../core/codec';
import { filled } from '../core/waiting';
import { isSameState } from './losses';
import { sharedWithin } from './sharing';

/** Gives the new value for a place, or `FAILED`, once the steps that were planned for that place have run. */
export type Plan = () => unknown;

/** A patch is always in the current format, so no `upgrade` function runs on it. */
export const PATCH: Variation = { skipsUpgrades: true };

export interface ChangeCounts {
  /** How many assignments stored a different value or object, even an equal one. Hooks run if there were any. */
  changes: number;
  /** How many of the changes stored an unequal value. Counting starts when the patch first meets a shared object. */
  differences: number;
  /** How many of the differences changed an existing object in place, and so are visible wherever it is held. */
  edits: number;
}

export class Planner {
  readonly tally: ChangeCounts = { changes: 0, differences: 0, edits: 0 };
  /** The generated id under which the patch has each instance. */
  readonly ids = new Map<object, string>();
  private readonly steps: (() => void)[] = [];
  private shared: ReadonlySet<unknown> | undefined;
  private hasSeenShared = false;

  constructor(
    readonly root: Bag,
    readonly call: Call,
    readonly codecs: CodecSource,
    /** Plans the merge of `patch` into a value of the type. */
    readonly merge: (this: Planner, type: Type, current: unknown, patch: unknown) => Plan,
  ) {}

  /** Adds a step, which will run at the current path. The steps form one list, so running them needs no recursion. */
  later(step: () => unknown): Plan {
    const { call } = this;
    const [path, { remap }] = [call.path.slice(0, call.depth), call];
    let result: unknown;
    this.steps.push(() => (result = call.at(path, () => call.within({ remap }, step))));
    return () => result;
  }

  /** For a value that has been read whole. It may still wait for an object that comes later in the patch. */
  ready(value: unknown): Plan {
    return this.call.waiting > 0 ? () => filled(value) : () => value;
  }

  /** Runs the steps up to the first issue. */
  run(): void {
    for (const step of this.steps) if (this.call.issues.length === 0) step();
  }

  /** Whether the instance that is being updated holds this object in more than one place. */
  isShared(object: unknown): boolean {
    const isShared = object !== this.root && (this.shared ??= sharedWithin(this.root, this.codecs.model)).has(object);
    this.hasSeenShared ||= isShared;
    return isShared;
  }

  /** Counts an assignment that is about to be made. */
  count(before: unknown, after: unknown, isInPlace: boolean): void {
    if (Object.is(before, after)) return;
    this.tally.changes++;
    if (!this.hasSeenShared || isSameState(before, after)) return;
    this.tally.differences++;
    if (isInPlace) this.tally.edits++;
  }
}

/** An instance with the patch for it. */
export interface Patched {
  readonly instance: Bag;
  readonly patch: Bag;
  readonly planner: Planner;
  /** Plans the merge into an object whose class is already known. Undefined where the patch means another object. */
  mergeInto(held: Bag, patch: Bag, body: ClassModel, hierarchy: Hierarchy | undefined): Plan | undefined;
}
