// Instances in the input of `fromPlain`. Their properties are not JSON keys, and their values are already converted.
import type { ClassModel } from '../../model/class-model';
import { layoutOf } from '../../model/layout';
import { partsOf, type Type } from '../../model/type';
import { type Bag, isPlainObject, setOwn } from '../../values';
import type { Call } from '../core/call';
import type { Failed } from '../core/outcome';

/** The instance as JSON for `model`: each field's value under its key. It is refused where reading would convert it twice. */
export function rowOf(instance: Bag, model: ClassModel, call: Call): Bag | Failed {
  const isOwn = instance instanceof model.original;
  const row = { ...instance };
  const moved: [string, unknown][] = [];
  for (const { property, key, aliases, reads, filter, tagFrom, prefix, type, label } of model.fields) {
    if (key !== property && [key, ...aliases].some((name) => name !== property && Object.hasOwn(instance, name))) {
      continue;
    }
    // In stored JSON, a name that is a key of the class means that key. An inline field has no key to move to.
    if (isPlainObject(instance) && (prefix !== undefined || layoutOf(model).readKeys.has(property))) continue;
    const held = reads ? layoutOf(model).valueOf(instance, property) : undefined;
    if (held === undefined) continue;
    if (isOwn && ((filter?.read && !filter.mayRepeat) || (tagFrom ?? prefix) !== undefined || isConverted(type))) {
      return refuseInstance(`${label} would be converted twice`, model, call);
    }
    delete row[property];
    moved.push([key, held]);
  }
  for (const [key, held] of moved) setOwn(row, key, held);
  return row;
}

export function refuseInstance(reason: string, { name }: ClassModel, call: Call): Failed {
  return call.report(
    'type',
    `expected JSON, found an instance of ${name}, and ${reason}; pass mapper.toPlain(instance) in its place`,
  );
}

/** Whether a value of the type may look like its JSON, and mean something else. */
function isConverted(type: Type, entered: readonly Type[] = []): boolean {
  if (type.kind === 'scalar') return type.options.by === 'name';
  if (type.kind === 'custom' || type.kind === 'rule') return true;
  return !entered.includes(type) && partsOf(type).some((part) => isConverted(part, [...entered, type]));
}
