// A reference may come before its object. It is then read as a `Later`, and whatever needs its value becomes a task:
// an assignment, an adapter, a factory or a hook. The tasks run when the document has been read, each once.
// A reader notes `call.waiting` before it reads a part. If that has grown, the part has left something open.
import type { Key } from '../../errors';
import { type Bag, isMap, isObject, isPlainObject, isSet, setOwn } from '../../values';
import type { Call } from './call';
import { FAILED } from './outcome';

/** A path as a chain from its last key, so that the tasks of a large document share most of their paths. */
interface Place {
  readonly parent: Place | undefined;
  readonly key: Key;
}

/**
 * References and assignments go before the user's code, so that this finds every object linked up. A look-up also runs
 * after an issue, so that all dangling references are reported.
 */
type TaskKind = 'look-up' | 'link' | 'user code';

/** A task, and the value that it will give. No user's code sees one. A document may have one for each few bytes. */
export class Later {
  isDone = false;
  value: unknown = undefined;
  waiters: Later[] | undefined = undefined;
  missing = 0;

  constructor(
    readonly kind: TaskKind,
    readonly place: Place | undefined,
    readonly needs: readonly Later[],
    /** It may give a further `Later`. If a look-up's never arrives, the look-up runs again to say why. */
    readonly run: (isStuck?: boolean) => unknown,
  ) {}
}

class Agenda {
  readonly open: Later[] = [];
  tasks: Later[] = [];
  private readonly places: Place[] = [];

  placeOf(path: readonly Key[]): Place | undefined {
    const { places } = this;
    for (const [index, key] of path.entries()) {
      const parent = places[index - 1] as Place | undefined;
      if (places[index]?.key !== key || places[index].parent !== parent) places[index] = { parent, key };
    }
    return places[path.length - 1];
  }
}

function pathTo(place: Place | undefined): Key[] {
  const path: Key[] = [];
  for (let step = place; step; step = step.parent) path.push(step.key);
  return path.reverse();
}

export const NO_NEEDS: readonly Later[] = [];

/** How many tasks of this call have had to wait. */
export function taskCount(call: Call): number {
  return call.peek(Agenda)?.tasks.length ?? 0;
}

/** Adds a task, whose result stays open for the reader around it. */
export function schedule(kind: TaskKind, needs: readonly Later[], run: Later['run'], call: Call): Later {
  const agenda = call.store(Agenda);
  const task = new Later(kind, agenda.placeOf(call.here()), needs, run);
  agenda.tasks.push(task);
  call.onUndo(() => agenda.tasks.pop());
  call.atEnd ??= (value) => settle(value, call);
  return leaveOpen(task, call);
}

/** Lets the reader around the current place wait for a task. */
export function leaveOpen(task: Later, call: Call): Later {
  const { waiting } = call;
  call.store(Agenda).open[call.waiting++] = task;
  call.onUndo(() => (call.waiting = waiting));
  return task;
}

/** Runs the user's code on a value once all that has been opened since `waitingBefore` is done. */
export function whenDone(waitingBefore: number, value: unknown, run: (value: unknown) => unknown, call: Call): unknown {
  if (call.waiting === waitingBefore) return run(value);
  const { open } = call.store(Agenda);
  const needs = open.slice(waitingBefore, call.waiting);
  call.waiting = waitingBefore;
  call.onUndo(() => {
    for (const [index, later] of needs.entries()) open[waitingBefore + index] = later;
    call.waiting = waitingBefore + needs.length;
  });
  return schedule('user code', [...new Set(needs)], () => run(filled(value)), call);
}

/** Assigns a value as soon as it has no gaps. */
export function whenFilled(value: unknown, assign: (value: unknown) => void, call: Call): void {
  const gaps = gapsIn(value);
  if (gaps.length === 0) assign(value);
  else schedule('link', gaps, () => assign(filled(value)), call);
}

/** Does something with an object that may not be there yet. */
export function onceMade(value: unknown, step: (object: object) => void, call: Call): void {
  if (value instanceof Later) schedule('link', [value], () => isObject(value.value) && step(value.value), call);
  else if (isObject(value)) step(value);
}

export function gapsIn(value: unknown): Later[] {
  if (value instanceof Later) return [value];
  const gaps = new Set<Later>();
  for (const container of containersIn(value)) {
    for (const part of partsIn(container)) if (part instanceof Later) gaps.add(part);
  }
  return [...gaps];
}

/** Runs the tasks so far, and gives the value with its gaps filled. */
export function settle(value: unknown, call: Call): unknown {
  const agenda = call.store(Agenda);
  const { tasks } = agenda;
  [agenda.tasks, call.waiting] = [[], 0];
  const queues: [links: Later[], others: Later[]] = [[], []];
  const wait = (task: Later, needs: readonly Later[]): void => {
    for (const need of needs) {
      if (need.isDone) continue;
      task.missing++;
      if (need.waiters) need.waiters.push(task);
      else need.waiters = [task];
    }
    if (task.missing === 0) queues[task.kind === 'user code' ? 1 : 0].push(task);
  };
  for (const task of tasks) wait(task, task.needs);
  for (const next = [0, 0]; next[0] < queues[0].length || next[1] < queues[1].length;) {
    const queue = next[0] < queues[0].length ? 0 : 1;
    const task = queues[queue][next[queue]++];
    if (call.issues.length > 0 && task.kind !== 'look-up') continue;
    const result = task.value instanceof Later ? task.value.value : call.at(pathTo(task.place), task.run);
    task.value = result;
    if (result instanceof Later) wait(task, [result]);
    if (result instanceof Later || result === FAILED) continue;
    task.isDone = true;
    for (const waiter of task.waiters ?? []) if (--waiter.missing === 0) wait(waiter, NO_NEEDS);
  }
  const stuck = call.issues.length === 0 && tasks.find(({ kind, isDone }) => kind === 'look-up' && !isDone);
  if (stuck) call.at(pathTo(stuck.place), () => stuck.run(true));
  return call.issues.length > 0 ? FAILED : filled(value);
}

type Container = unknown[] | Set<unknown> | Map<unknown, unknown> | Bag;

function containersIn(value: unknown): Set<Container> {
  const isContainer = (part: unknown): part is Container =>
    Array.isArray(part) || isSet(part) || isMap(part) || isPlainObject(part);
  const containers = new Set([value].filter(isContainer));
  for (const container of containers) {
    for (const part of partsIn(container)) if (isContainer(part)) containers.add(part);
  }
  return containers;
}

function partsIn(container: Container): unknown[] {
  if (Array.isArray(container)) return container;
  return isMap(container) ? [...container].flat() : isSet(container) ? [...container] : Object.values(container);
}

/** Fills the gaps in place, so that each collection keeps its order and its identity. */
export function filled(value: unknown): unknown {
  const real = (part: unknown): unknown => (part instanceof Later ? part.value : part);
  for (const container of containersIn(value)) {
    if (!partsIn(container).some((part) => part instanceof Later)) continue;
    if (Array.isArray(container)) container.forEach((item, index) => (container[index] = real(item)));
    else if (isMap(container) || isSet(container)) {
      const entries = [...container.entries()];
      container.clear();
      for (const [key, item] of entries) {
        if (isMap(container)) container.set(real(key), real(item));
        else container.add(real(item));
      }
    } else for (const [key, item] of Object.entries(container)) setOwn(container as Bag, key, real(item));
  }
  return real(value);
}
