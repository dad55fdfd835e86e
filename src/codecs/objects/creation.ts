// The beginning and the end of reading an object: its constructor or factory, and its hooks.
import type { ClassModel } from '../../model/class-model';
import type { Bag } from '../../values';
import { describe } from '../../wording';
import type { Call } from '../core/call';
import { carryOverKeys } from '../core/original-keys';
import type { Failed } from '../core/outcome';
import { whenDone } from '../core/waiting';

/** What the fields are read into: the instance, or for a factory an empty object. */
export function begin(model: ClassModel, call: Call): Bag | Failed {
  if (typeof model.create === 'function') return {};
  if (model.create === 'bypass') return Object.create(model.type.prototype as object) as Bag;
  try {
    return new (model.type as new () => Bag)();
  } catch (error) {
    return constructorThrew(error, model, call);
  }
}

export function constructorThrew(error: unknown, { name }: ClassModel, call: Call): Failed {
  const remedy = "if it needs arguments, give the class @Mapped({ create: (fields) => … }) or create: 'bypass'";
  return call.threw(error, `new ${name}()`, undefined, remedy);
}

/** The finished instance, given a target whose fields are all valid. `waitingBefore` is `call.waiting` from before they were read. */
export function finish(model: ClassModel, target: Bag, call: Call, waitingBefore = call.waiting): unknown {
  const hasFactory = typeof model.create === 'function';
  if (call.waiting === waitingBefore || (!hasFactory && model.hooks.length === 0)) return complete(model, target, call);
  const later = whenDone(waitingBefore, undefined, () => complete(model, target, call), call);
  return hasFactory ? later : target;
}

function complete({ create, hooks, name, type }: ClassModel, target: Bag, call: Call): unknown {
  let instance: unknown = target;
  if (typeof create === 'function') {
    try {
      instance = create(target);
    } catch (error) {
      return call.threw(error, `the create function of ${name}`);
    }
    if (!(instance instanceof type)) {
      return call.report(
        'custom',
        `the create function of ${name} returned ${describe(instance)}; it must return an instance of ${name}`,
      );
    }
    carryOverKeys(target, instance as object);
  }
  try {
    for (const hook of hooks) hook(instance as object);
  } catch (error) {
    return call.threw(error, `the post-construct hook of ${name}`);
  }
  return instance;
}
