// A patch must not cost a value what the patch does not name. These find where it would.
import { valueAt } from '../../model/accessors';
import type { Model } from '../../model/model';
import { classesReached } from '../../model/reached';
import type { Type } from '../../model/type';
import { type Bag, classOf, isKeyed, isMap, isObject, isPlainObject, isSet, ownValue } from '../../values';
import { describe } from '../../wording';
import type { Call, Failed } from '../core/call';

/** The label of a field in the value that holds something, and would not survive writing and reading. */
export function hiddenFieldWithin(root: unknown, model: Model): string | undefined {
  for (const object of objectsWithin(root)) {
    const fields = isKeyed(object) && !isPlainObject(object) ? model.classModel(classOf(object)).fields : [];
    const hidden = fields.find(
      ({ reads, writes, computed, property }) =>
        !(reads && writes) && !computed && valueAt(object, property) !== undefined,
    );
    if (hidden) return hidden.label;
  }
  return undefined;
}

/** The same for stored JSON that is about to be read as `type`. A hidden field's key counts at any depth. */
export function hiddenKeyWithin(root: Bag, type: Type, model: Model): string | undefined {
  const unread = classesReached([type], model, ({ reads }) => reads)
    .flatMap(({ fields }) => fields)
    .filter(({ reads, computed }) => !reads && !computed);
  for (const object of objectsWithin(root)) {
    const hidden = unread.find(({ key, property, aliases }) =>
      [key, property, ...aliases].some((name) => ownValue(object, name) !== undefined),
    );
    if (hidden) return hidden.label;
  }
  return undefined;
}

export function refuseLoss(label: string, call: Call): Failed {
  return call.report('type', `this value is read anew as a whole, which would lose ${label}; set it in your own code`);
}

/** For an object that is not of the declared class, so that nothing says which of its properties to keep. */
export function refuseStranger(current: unknown, call: Call, key?: string): Failed {
  const found = `${describe(current)} that is not of its declared class`;
  return call.report(
    'type',
    `the field holds ${found}, so nothing can be merged into it; set it in your own code`,
    key,
  );
}

function objectsWithin(root: unknown): Set<Bag> {
  const objects = new Set([root].filter(isObject));
  for (const object of objects) {
    const parts =
      isMap(object) || isSet(object) ? [...object.values()] : ArrayBuffer.isView(object) ? [] : Object.values(object);
    for (const part of parts) if (isObject(part)) objects.add(part);
  }
  return objects;
}
