// A reference may come before its object. It is then read as a `Deferred`, and whatever needs its value becomes a task: an
// assignment, an adapter, a factory or a hook. Each task runs once, after the document has been read. A codec notes
// `call.waiting` before it reads a part. If the count grows, that part has unresolved references.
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
 * Look-ups and links run before user code, so that hooks and factories see every reference resolved. Look-ups still run
 * after an issue, so that all dangling references are reported.
 */
type TaskKind = 'look-up' | 'link' | 'user code';

/** A task and its eventual value. User code never sees a task. Keep it small, since a document may have very many. */
export class Deferred {
  isDone = false;
  value: unknown = undefined;
  waiters: Deferred[] | undefined = undefined;
  missing = 0;

  constructor(
    readonly kind: TaskKind,
    readonly place: Place | undefined,
    readonly needs: readonly Deferred[],
    /** May return another `Deferred`. If that one never completes, a look-up runs again with `isStuck` to report why. */
    readonly run: (isStuck?: boolean) => unknown,
  ) {}
}

class TaskList {
  readonly open: Deferred[] = [];
  tasks: Deferred[] = [];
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

export const NO_NEEDS: readonly Deferred[] = [];

/** How many tasks of this call have had to wait. */
export function taskCount(call: Call): number {
  return call.peek(TaskList)?.tasks.length ?? 0;
}

/** Adds a task, and makes the enclosing codec wait for it. */
export function schedule(kind: TaskKind, needs: readonly Deferred[], run: Deferred['run'], call: Call): Deferred {
  const taskList = call.store(TaskList);
  const task = new Deferred(kind, taskList.placeOf(call.here()), needs, run);
  taskList.tasks.push(task);
  call.onUndo(() => taskList.tasks.pop());
  call.atEnd ??= (value) => settle(value, call);
  return leaveOpen(task, call);
}

/** Lets the reader around the current place wait for a task. */
export function leaveOpen(task: Deferred, call: Call): Deferred {
  const { waiting } = call;
  call.store(TaskList).open[call.waiting++] = task;
  call.onUndo(() => (call.waiting = waiting));
  return task;
}

/** Runs user code on a value, after all the tasks that were added since `call.waiting` was `waitingBefore`. */
export function whenDone(waitingBefore: number, value: unknown, run: (value: unknown) => unknown, call: Call): unknown {
  if (call.waiting === waitingBefore) return run(value);
  const { open } = call.store(TaskList);
  const needs = open.slice(waitingBefore, call.waiting);
  call.waiting = waitingBefore;
  call.onUndo(() => {
    for (const [index, later] of needs.entries()) open[waitingBefore + index] = later;
    call.waiting = waitingBefore + needs.length;
  });
  return schedule('user code', [...new Set(needs)], () => run(filled(value)), call);
}

/** Assigns a value as soon as all the references in it are resolved. */
export function whenFilled(value: unknown, assign: (value: unknown) => void, call: Call): void {
  const gaps = placeholdersIn(value);
  if (gaps.length === 0) assign(value);
  else schedule('link', gaps, () => assign(filled(value)), call);
}

/** Runs `step` on an object, now or as soon as the object has been created. */
export function onceMade(value: unknown, step: (object: object) => void, call: Call): void {
  if (value instanceof Deferred) schedule('link', [value], () => isObject(value.value) && step(value.value), call);
  else if (isObject(value)) step(value);
}

/** Returns the unresolved placeholders in a value and in the collections within it. */
export function placeholdersIn(value: unknown): Deferred[] {
  if (value instanceof Deferred) return [value];
  const gaps = new Set<Deferred>();
  for (const container of containersIn(value)) {
    for (const part of partsIn(container)) if (part instanceof Deferred) gaps.add(part);
  }
  return [...gaps];
}

/** Runs the pending tasks, and returns the value with its placeholders replaced. */
export function settle(value: unknown, call: Call): unknown {
  const taskList = call.store(TaskList);
  const { tasks } = taskList;
  [taskList.tasks, call.waiting] = [[], 0];
  const queues: [links: Deferred[], others: Deferred[]] = [[], []];
  const wait = (task: Deferred, needs: readonly Deferred[]): void => {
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
    const result = task.value instanceof Deferred ? task.value.value : call.at(pathTo(task.place), task.run);
    task.value = result;
    if (result instanceof Deferred) wait(task, [result]);
    if (result instanceof Deferred || result === FAILED) continue;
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

/** Replaces the placeholders in place, so that each collection keeps its order and its identity. */
export function filled(value: unknown): unknown {
  const real = (part: unknown): unknown => (part instanceof Deferred ? part.value : part);
  for (const container of containersIn(value)) {
    if (!partsIn(container).some((part) => part instanceof Deferred)) continue;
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
