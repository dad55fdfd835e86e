import type { TypeRecord } from '../../declare/transformer-storage';
import type { ScalarName } from '../../declare/type-spec';
import { ForeignCode, ModelError } from '../../errors';
import type { FieldFilter, FieldModel } from '../../model/field-model';
import { memberTypeOf, withMemberType } from '../../model/member-types';
import type { Model } from '../../model/model';
import { partsOf, type Type } from '../../model/type';
import { type Bag, cached, type Class, isOrExtends, isPlainObject, nameOf } from '../../values';
import { READING } from '../conditions';
import { hasPrefix, type Host, type HostOptions, type Presence } from '../host';
import { dependsOnData, itemOf, staticType } from '../types';
import { executorFor, isOwnClass } from './executor';
import { withStandIns } from './types';

/** Implements `Host.amend`. */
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
  const filter = isReading
    ? withNestsOrder(withChosenClass(field, typed, model), field, typed, presence, host)
    : field.filter;
  const type = isReading ? narrowedByType(field.type, typed, model) : field.type;
  const added: FieldFilter = {
    name: new ForeignCode(`the class-transformer rules of ${field.label}`),
    ...filter,
    mayRepeat: true,
    coerces,
    read: (value, json) => strip(filter?.read ? filter.read(value, json) : value),
    write(held, instance, json) {
      const { value, type: own } = filter?.write?.(held, instance, json) ?? { value: held };
      return { value: projects && !own ? withStandIns(value, item as Class, model) : strip(value), type: own };
    },
  };
  return {
    ...field,
    optional: field.optional || presence?.mayBeAbsent === true,
    type:
      presence?.mayBeNull && type.kind !== 'nullable' && !model.settings.omitNull
        ? { kind: 'nullable', item: type }
        : type,
    filter: stripsKeys || projects || coerces ? added : filter,
  };
}

const PLAIN_SCALARS: ScalarName[] = ['string', 'number', 'int', 'boolean', 'literal', 'enum'];

/**
 * Nest converts a value by `@Type` or implicit conversion before a `@Transform` sees it. This keeps that order for
 * plain scalars, and for any scalar with validators, since its transform was probably written for Nest.
 */
function withNestsOrder(
  filter: FieldFilter | undefined,
  field: FieldModel,
  typed: TypeRecord | undefined,
  presence: Presence | undefined,
  host: Host,
): FieldFilter | undefined {
  const isScalar = (type: Type): boolean => {
    if (type.kind === 'scalar') {
      return presence !== undefined || (PLAIN_SCALARS.includes(type.name) && type.options.by !== 'name');
    }
    return ['nullable', 'array', 'union'].includes(type.kind) && partsOf(type).every(isScalar);
  };
  const read = filter?.read;
  if (!read || !isScalar(field.type)) return filter;
  const item = typed && itemOf(typed);
  const asTyped = (given: unknown): unknown =>
    item === undefined ? given : executorFor(READING, host.options).transform(undefined, given, item);
  return { ...filter, prepare: (given, json) => read(asTyped(given), json) };
}

/** The class that a field declares, if the data has no tag to choose another by. */
function untaggedClassOf(type: Type, model: Model): Class | undefined {
  const member: Type = memberTypeOf(type);
  return member.kind === 'class' && !model.positionOf(member) ? member.class : undefined;
}

/** A `@Type` that names a subclass, or has a discriminator, says more than the field's type does. */
function narrowedByType(type: Type, typed: TypeRecord | undefined, model: Model): Type {
  if (typed?.options?.discriminator) {
    return untaggedClassOf(type, model)
      ? withMemberType(type, partsOf(staticType(typed, model.types))[0] ?? type)
      : type;
  }
  return withSubclass(type, typed && itemOf(typed), model);
}

function withSubclass(type: Type, item: unknown, model: Model): Type {
  const member: Type = memberTypeOf(type);
  const isNarrower =
    member.kind === 'class' && isOwnClass(item) && item !== member.class && isOrExtends(item, member.class);
  return isNarrower ? withMemberType(type, model.types.classType(item, member.args)) : type;
}

/** The field's filter, with a `@Type` function that chooses the class by the data. */
function withChosenClass(
  { type, filter, property, label }: FieldModel,
  typed: TypeRecord | undefined,
  model: Model,
): FieldFilter | undefined {
  const declared = typed && dependsOnData(typed) && untaggedClassOf(type, model);
  if (!declared) return filter;
  const known = new Map<Class, Type>();
  const typeToRead = (object: Bag, newObject: Bag): Type => {
    const item: unknown = typed.typeFunction!({ newObject, object, property }) ?? declared;
    if (isOwnClass(item) && isOrExtends(item, declared)) {
      return cached(known, item, () => withSubclass(type, item, model));
    }
    throw new ModelError(
      `the @Type function of ${label} gives a class that is no ${nameOf(declared)}; make it extend that, or drop the @Field`,
    );
  };
  return { name: new ForeignCode(`the @Type function of ${label}`), ...filter, typeToRead };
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
