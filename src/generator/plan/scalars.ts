import { isTag } from '../../model/hierarchy';
import { isObject } from '../../values';
import { kindsOfValue } from '../schema/kinds';
import type { Kind, Schema } from '../schema/schema';
import type { PlannedType, ScalarKind } from './plan';
import type { Planner } from './planner';

/** The types for the scalars among `kinds`, in the order in which a union must try them. */
export function scalarTypesOf(closure: readonly Schema[], kinds: readonly Kind[], planner: Planner): PlannedType[] {
  const lists = closure.flatMap(({ values }) => (values ? [values] : []));
  const listed = lists.at(-1)?.filter((value) => lists.every((list) => isObject(value) || list.includes(value)));
  const values = listed?.filter((value) => kinds.includes(kindsOfValue(value)[0]));
  const isLong = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (values?.some((value) => isObject(value) || isLong(value))) {
    planner.warn(
      closure.at(-1)!.place,
      'the type is wider than the schema, since a literal cannot be an object, an array or a long number',
    );
  }
  if (values && !values.some(isLong)) {
    const tags = [...new Set(values.filter(isTag))];
    return tags.length > 0 ? [{ kind: 'literal', values: tags, isOpen: planner.isLenient }] : [];
  }
  const format = closure.findLast((schema) => schema.format !== undefined)?.format;
  const mayBeLong = values !== undefined || closure.some((schema) => schema.mayBeLong);
  const numbers = (): ScalarKind[] => {
    if (kinds.includes('number')) return ['number'];
    if (format === 'int64' || format === 'uint64') return ['bigint'];
    return mayBeLong ? ['int', 'bigint'] : ['int'];
  };
  const scalars: ScalarKind[] = [
    ...(kinds.includes('string') ? [format === 'date-time' ? ('date' as const) : ('string' as const)] : []),
    ...(kinds.includes('integer') || kinds.includes('number') ? numbers() : []),
    ...(kinds.includes('boolean') ? ['boolean' as const] : []),
  ];
  return scalars.map((kind) => ({ kind }));
}
