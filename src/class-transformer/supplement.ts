// What class-transformer's decorators mean for one class.
import type { Access } from '../declare/registry';
import type { TransformerStorage, TypeRecord } from '../declare/transformer-storage';
import type { Model } from '../model/model';
import type { Supplement } from '../model/supplement';
import { ANY, type Type } from '../model/type';
import { type Bag, type Class, memberOf } from '../values';
import {
  type Direction,
  goes,
  isActive,
  isExposed,
  levelsOf,
  mentionedIn,
  propertyRecordsOf,
  READING,
  WRITING,
} from './conditions';
import { hasPrefix, type Host, implicitRecord } from './host';
import { filterOf } from './transforms';
import { itemOf, staticType } from './types';

export function transformerSupplement(
  type: Class,
  storages: readonly TransformerStorage[],
  model: Model,
  host?: Host,
): Supplement {
  const { settings, types } = model;
  const levels = levelsOf(type, storages);
  const deciding = levels.filter((level) => level.exposed.has(undefined) || level.excluded.has(undefined)).at(-1);
  const isOpened = levels.at(-1)!.exposed.has(undefined) && !levels.at(-1)!.excluded.has(undefined);
  const { excludeExtraneousValues, strategy } = host?.options ?? {};
  const isClosed =
    (deciding !== undefined && !deciding.exposed.has(undefined)) ||
    excludeExtraneousValues === true ||
    (strategy === 'excludeAll' && !isOpened);
  const validated = host?.delegates && host.direction === READING ? host.validated(type).keys() : [];
  const namesOf = (property: string): string[] =>
    levels.flatMap(({ exposed }) => exposed.get(property)?.options?.name ?? []);
  const isTransient = (property: string): boolean =>
    model.lineage(type).some(({ members }) => members.get(property) === 'transient');
  // These keys belong to a property, though no field has them: a transient one's, and those that a subclass has given up.
  const idleNames = new Set(
    mentionedIn(levels).flatMap((property) => {
      const current = isTransient(property) ? undefined : propertyRecordsOf(property, levels).expose?.options?.name;
      return namesOf(property).filter((name) => name !== current);
    }),
  );
  const isPrefixed = (name: string): boolean => host !== undefined && hasPrefix(name, host.options);
  const typeOfProperty = (typed: TypeRecord | undefined): Type => {
    if (host?.delegates) return host.typeOf(typed, typed && itemOf(typed), types);
    return typed ? staticType(typed, types) : (host?.typeOf(undefined, undefined, types) ?? ANY);
  };
  return {
    isClosed,
    properties: [...new Set([...mentionedIn(levels), ...validated])],
    looseType: host && typeOfProperty(undefined),
    viewsUnrelated: host?.delegates && host.direction === WRITING,
    hides: (name) => idleNames.has(name) || isPrefixed(name),
    asksFor: (property) => isExposed(WRITING, propertyRecordsOf(property, levels)),
    amend(field, standsForClass) {
      const records = propertyRecordsOf(field.property, levels);
      const { expose, exclusions, typed = host && implicitRecord(type, field.property, host) } = records;
      const isMapped = (direction: Direction): boolean =>
        !exclusions.some(({ options }) => goes(direction, options)) &&
        isActive(expose?.options, settings) &&
        !isPrefixed(direction === READING ? (expose?.options?.name ?? field.property) : field.property) &&
        (!isClosed || isExposed(direction, records));
      const isMethod = !field.isDeclared && typeof memberOf(type, field.property)?.value === 'function';
      const needsExposing = !field.isDeclared && !standsForClass && (isMethod || field.hasGetter);
      const name = field.named ? undefined : expose?.options?.name;
      const amended = {
        ...field,
        ...(name !== undefined && { key: name, named: true }),
        ...(isMethod && { access: methodAccess(field.property), hasGetter: true }),
        type: field.isDeclared ? field.type : typeOfProperty(typed),
        reads: field.reads && isMapped(READING) && !isMethod,
        writes: field.writes && isMapped(WRITING) && (!needsExposing || isExposed(WRITING, records)),
        filter: filterOf(field, records, settings, types, host),
      };
      return host?.delegates && field.isDeclared ? host.amend(amended, typed, type, model) : amended;
    },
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
