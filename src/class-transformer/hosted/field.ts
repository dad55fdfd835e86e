import type { TypeRecord } from '../../declare/transformer-storage';
import { ForeignCode } from '../../errors';
import type { FieldFilter, FieldModel } from '../../model/field-model';
import type { Model } from '../../model/model';
import { partsOf, type Type } from '../../model/type';
import { type Class, isPlainObject } from '../../values';
import { READING } from '../conditions';
import { hasPrefix, type Host, type HostOptions } from '../host';
import { itemOf } from '../types';
import { isOwnClass } from './executor';
import { withStandIns } from './types';

/** `Host.amend` */
export function hostedField(
  field: FieldModel,
  typed: TypeRecord | undefined,
  owner: Class,
  model: Model,
  host: Host,
): FieldModel {
  const presence = host.validated(owner).get(field.property);
  const item = typed && itemOf(typed);
  const isReading = host.direction === READING;
  const stripsKeys = Boolean(host.options.excludePrefixes?.length) && holdsKeys(field.type);
  const projects = !isReading && isOwnClass(item) && leadsTo(field.type, item);
  const coerces = isReading && [String, Number, Boolean].some((scalar) => scalar === item);
  const strip = (value: unknown): unknown => (stripsKeys ? withoutPrefixed(value, host.options) : value);
  const { filter } = field;
  const added: FieldFilter = {
    name: new ForeignCode(`the class-transformer rules of ${field.label}`),
    ...filter,
    mayRepeat: true,
    coerces,
    read: (value, json) => strip(filter?.read ? filter.read(value, json) : value),
    write(held, instance, json) {
      const { value, type } = filter?.write?.(held, instance, json) ?? { value: held };
      return { value: projects && !type ? withStandIns(value, item as Class, model) : strip(value), type };
    },
  };
  return {
    ...field,
    optional: field.optional || presence?.mayBeAbsent === true,
    type:
      presence?.mayBeNull && field.type.kind !== 'nullable' && !model.settings.omitNull
        ? { kind: 'nullable', item: field.type }
        : field.type,
    filter: stripsKeys || projects || coerces ? added : filter,
  };
}

function holdsKeys(type: Type): boolean {
  return ['json', 'record', 'rule'].includes(type.kind) || (type.kind !== 'recursive' && partsOf(type).some(holdsKeys));
}

/** Whether the type is this class, or lists of it. */
function leadsTo(type: Type, item: Class): boolean {
  if (type.kind === 'class') return type.class === item;
  return ['nullable', 'array', 'set', 'map'].includes(type.kind) && leadsTo(partsOf(type).at(-1)!, item);
}

function withoutPrefixed(value: unknown, options: HostOptions): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutPrefixed(item, options));
  if (!isPlainObject(value)) return value;
  const kept = Object.entries(value).filter(([key]) => !hasPrefix(key, options));
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutPrefixed(item, options)]));
}
