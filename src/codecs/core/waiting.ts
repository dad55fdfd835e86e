// A reference may come before its object. It is then read as a `Later`, and whatever needs its value becomes a task:
// an assignment, an adapter, a factory or a hook. The tasks run when the document has been read, each once.
// A reader notes `call.waiting` before it reads a part. If that has grown, the part has left something open.
import type { Key } from '../../errors';
import { type Bag, isMap, isObject, isPlainObject, isSet, setOwn } from '../../values';
import { type Call, FAILED } from './call';

/** A value that a task will give. No user's code sees one. */
export class Later {
  isDone = false;
  value: unknown;
  readonly waiters: Task[] = [];

  constructor(readonly onStuck?: () => void) {}
}

interface Task {
  readonly path: readonly Key[];
  readonly needs: readonly Later[];
  readonly result: Later;
  readonly run: () => unknown;
  /** References and assignments go before the user's code, so that this finds every object linked up. */
  readonly isLink: boolean;
  missing: number;
}

class Agenda {
  readonly open: Later[] = [];
  tasks: Task[] = [];
}

/** Whether a reference of this call has had to wait. */
export function hasWaited(call: Call): boolean {
  return call.atEnd !== undefined && call.store(Agenda).tasks.length > 0;
}

/** Adds a task, whose result stays open for the reader around it. It may give a further `Later`. */
export function schedule(
  needs: readonly Later[],
  run: () => unknown,
  isLink: boolean,
  call: Call,
  onStuck?: () => void,
): Later {
  const agenda = call.store(Agenda);
  const path = call.here();
  const result = new Later(onStuck && (() => call.at(path, onStuck)));
  const { waiting } = call;
  agenda.tasks.push({ path, needs, result, run, isLink, missing: 0 });
  agenda.open[call.waiting++] = result;
  call.atEnd ??= (value) => settle(value, call);
  call.onUndo(() => {
    agenda.tasks.pop();
    call.waiting = waiting;
  });
  return result;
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
  return schedule(needs, () => run(filled(value)), false, call);
}

/** Assigns a value as soon as it has no gaps. */
export function whenFilled(value: unknown, assign: (value: unknown) => void, call: Call): void {
  const gaps = gapsIn(value);
  if (gaps.length === 0) assign(value);
  else schedule(gaps, () => assign(filled(value)), true, call);
}

/** Does something with an object that may not be there yet. */
export function onceMade(value: unknown, step: (object: object) => void, call: Call): void {
  if (value instanceof Later) schedule([value], () => isObject(value.value) && step(value.value), true, call);
  else if (isObject(value)) step(value);
}

export function gapsIn(value: unknown): Later[] {
  const parts = value instanceof Later ? [value] : [...containersIn(value)].flatMap(partsIn);
  return parts.filter((part) => part instanceof Later);
}

/** Runs the tasks so far, and gives the value with its gaps filled. */
export function settle(value: unknown, call: Call): unknown {
  const agenda = call.store(Agenda);
  const { tasks } = agenda;
  [agenda.tasks, call.waiting] = [[], 0];
  const queues: [links: Task[], others: Task[]] = [[], []];
  const wait = (task: Task, needs: readonly Later[]): void => {
    for (const later of needs) if (!later.isDone) task.missing += Math.sign(later.waiters.push(task));
    if (task.missing === 0) queues[task.isLink ? 0 : 1].push(task);
  };
  for (const task of tasks) wait(task, task.needs);
  for (const next = [0, 0]; next[0] < queues[0].length || next[1] < queues[1].length;) {
    const kind = next[0] < queues[0].length ? 0 : 1;
    const task = queues[kind][next[kind]++];
    // After an issue, only references are still looked up, so that all dangling ones are reported.
    if (call.issues.length > 0 && !task.result.onStuck) continue;
    const result = call.at(task.path, task.run);
    if (result instanceof Later) wait({ ...task, run: () => result.value }, [result]);
    if (result instanceof Later || result === FAILED) continue;
    Object.assign(task.result, { isDone: true, value: result });
    for (const waiter of task.result.waiters) if (--waiter.missing === 0) wait(waiter, []);
  }
  if (call.issues.length === 0) tasks.find(({ result }) => !result.isDone && result.onStuck)?.result.onStuck!();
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
  return isMap(container) ? [...container].flat() : isSet(container) ? [...container] : Object.values(container);
}

/** Fills the gaps in place, so that each collection keeps its order and its identity. */
function filled(value: unknown): unknown {
  const real = (part: unknown): unknown => (part instanceof Later ? part.value : part);
  for (const container of containersIn(value)) {
    if (!partsIn(container).some((part) => part instanceof Later)) continue;
    if (isMap(container) || isSet(container)) {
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
