// What class-transformer's decorators mean for one class.
import type { Access } from '../declare/registry';
import type { Resolver } from '../model/resolver';
import type { Settings } from '../model/settings';
import type { Supplement } from '../model/supplement';
import { type Bag, type Class, lineageOf, memberOf } from '../values';
import { type Direction, goes, isActive, isExposed, type PropertyRecords, READING, WRITING } from './conditions';
import { type TransformerRecords, transformerRecordsOf, type TransformerStorage } from './storage';
import { filterOf } from './transforms';
import { staticType } from './types';

export function transformerSupplement(
  type: Class,
  storages: readonly TransformerStorage[],
  settings: Settings,
  types: Resolver,
): Supplement {
  const levels = lineageOf(type).map((ancestor) => transformerRecordsOf(ancestor, storages));
  const deciding = levels.filter((level) => level.exposed.has(undefined) || level.excluded.has(undefined)).at(-1);
  const isClosed = deciding !== undefined && !deciding.exposed.has(undefined);
  const mentioned = levels.flatMap(({ exposed, types: typed, transforms, excluded }) =>
    [exposed, typed, transforms, excluded].flatMap((table) => [...table.keys()]),
  );
  return {
    isClosed,
    properties: [...new Set(mentioned)].filter((property) => property !== undefined),
    amend(field, standsForClass) {
      const records = recordsOf(field.property, levels);
      const { expose, exclusions, typed } = records;
      const isMapped = (direction: Direction): boolean =>
        !exclusions.some(({ options }) => goes(direction, options)) &&
        isActive(expose?.options, settings) &&
        (!isClosed || isExposed(direction, records));
      const isMethod = !field.isDeclared && typeof memberOf(type, field.property)?.value === 'function';
      const needsExposing = !field.isDeclared && !standsForClass && (isMethod || field.hasGetter);
      const name = field.named ? undefined : expose?.options?.name;
      return {
        ...field,
        ...(name !== undefined && { key: name, named: true }),
        ...(isMethod && { access: methodAccess(field.property), hasGetter: true }),
        type: field.isDeclared || !typed ? field.type : staticType(typed, types),
        reads: field.reads && isMapped(READING) && !isMethod,
        writes: field.writes && isMapped(WRITING) && (!needsExposing || isExposed(WRITING, records)),
        filter: filterOf(field, records, settings, types),
      };
    },
  };
}

function recordsOf(property: string, levels: readonly TransformerRecords[]): PropertyRecords {
  return {
    expose: levels.flatMap((level) => level.exposed.get(property) ?? []).at(-1),
    typed: levels.flatMap((level) => level.types.get(property) ?? []).at(-1),
    exclusions: levels.flatMap((level) => level.excluded.get(property) ?? []),
    transforms: levels.flatMap((level) => [...(level.transforms.get(property) ?? [])].reverse()),
  };
}

function methodAccess(property: string): Access {
  return {
    get(instance) {
      const held = (instance as Bag)[property];
      return typeof held === 'function' ? held.call(instance) : held;
    },
  };
}
