// Which kinds of JSON value a type reads. Unions and deduction choose by these.
import { type JsonKind, kindOf } from '../declare/type-spec';
import type { Tag } from '../declare/types';
import type { Bag } from '../values';
import type { ClassModel } from './class-model';
import type { FieldModel } from './field-model';
import { classesWithin, type Hierarchy } from './hierarchy';
import type { Model } from './model';
import { isDeduced } from './tag-placement';
import { type ClassType, type IdForm, type OneOfType, partsOf, type Type, withoutNull } from './type';

export interface Kinds {
  /** The kinds of JSON that the type normally reads. */
  readonly own: ReadonlySet<JsonKind>;
  /** Further kinds that the type accepts, if no other member of a union or hierarchy normally reads them. */
  readonly spare: ReadonlySet<JsonKind>;
}

const SCALARS: JsonKind[] = ['string', 'number', 'boolean'];

function kinds(own: Iterable<JsonKind>, spare: Iterable<JsonKind> = []): Kinds {
  return { own: new Set(own), spare: new Set(spare) };
}

function merged(all: readonly Kinds[]): Kinds {
  return kinds(
    all.flatMap(({ own }) => [...own]),
    all.flatMap(({ spare }) => [...spare]),
  );
}

export function mayRead({ own, spare }: Kinds, kind: JsonKind): boolean {
  return own.has(kind) || spare.has(kind);
}

export function kindsOf(type: Type, model: Model, entered: readonly Type[] = []): Kinds {
  if (entered.includes(type)) return kinds([]);
  const inner = (part: Type): Kinds => kindsOf(part, model, [...entered, type]);
  switch (type.kind) {
    case 'scalar':
      return kinds(type.json, type.name === 'bytes' ? ['array'] : []);
    case 'json':
    case 'any':
    case 'supplied':
      return kinds(['null', 'array', 'object', ...SCALARS]);
    case 'nullable':
      return merged([kinds(['null']), inner(type.item)]);
    case 'array': {
      const single = type.orOne ? inner(type.item) : kinds([]);
      return kinds(
        ['array'],
        [...single.own, ...single.spare].filter((kind) => kind !== 'null'),
      );
    }
    case 'set':
    case 'tuple':
      return kinds(['array']);
    case 'ref':
      return kinds(refKeyOf(model.classesOf(type.item)) === undefined ? ['string', 'number'] : ['object']);
    case 'rule':
      return kinds([], ['null', 'array', 'object', ...SCALARS]);
    case 'record':
    case 'partial':
      return kinds(['object']);
    case 'map':
      return isScalarKey(type.key, model, [...entered, type])
        ? kinds(['object'], ['array'])
        : kinds(['array'], ['object']);
    case 'union':
      return merged(type.members.map(inner));
    case 'custom':
      return inner(type.wire);
    case 'recursive':
    case 'view':
      return inner(type.item);
    case 'class':
    case 'oneOf':
      return kindsOfClass(type, model, inner);
    case 'unbound':
    case 'invalid':
      return kinds([], SCALARS);
  }
}

export function takesNull(type: Type, model: Model): boolean {
  return kindsOf(type, model).own.has('null');
}

/** Whether null is a value of the type. A value class may read a JSON null, but makes an instance of it. */
export function holdsNull(type: Type, model: Model): boolean {
  if (type.kind === 'oneOf') {
    return bareTypesOf(type, model).some((bare) => bare.kind !== 'oneOf' && holdsNull(bare, model));
  }
  if (type.kind === 'class' || type.kind === 'view' || type.kind === 'ref') return false;
  return type.kind === 'union' ? type.members.some((member) => holdsNull(member, model)) : takesNull(type, model);
}

/** The entries of a `t.oneOf` that are no classes. */
export function bareTypesOf(type: OneOfType, model: Model): Type[] {
  return model.positionOf(type)!.hierarchy.subtypes.flatMap(({ bare }) => bare ?? []);
}

/** What stands for the content of an envelope that has none: `{}`, or for a value class that cannot read that, null. */
export function absentContentOf({ value, adapter }: ClassModel, model: Model): Bag | null | undefined {
  if (!value || adapter?.read || mayRead(kindsOf(value.type, model), 'object')) return {};
  return takesNull(value.type, model) ? null : undefined;
}

/** Under `omitNull`, a null is left out, so an absent key must read as one. */
export function isNullWhenAbsent({ type, isDeclared, computed }: FieldModel, model: Model): boolean {
  return model.settings.omitNull && isDeclared && !computed && holdsNull(type, model);
}

/** Whether the type reads a bare number by its digits, rather than as a double. */
export function keepsDigits(type: Type, model: Model, entered: readonly Type[] = []): boolean {
  if (entered.includes(type)) return false;
  const ofPart = (part: Type): boolean => keepsDigits(part, model, [...entered, type]);
  if (type.kind === 'scalar') return type.name === 'bigint' || type.name === 'decimal';
  if (type.kind === 'class') {
    return model.classesOf(type).some(({ value, mayBeText }) => mayBeText || (value && ofPart(value.type)));
  }
  return ['nullable', 'union', 'custom', 'recursive'].includes(type.kind) && partsOf(type).some(ofPart);
}

/** Whether a map with such keys is written as an object. As a key there, `1` and `"1"` could not be told apart. */
export function isScalarKey(key: Type, model: Model, entered: readonly Type[] = []): boolean {
  if (key.kind === 'rule') return true;
  const { own } = kindsOf(key, model, entered);
  return own.size > 0 && [...own].every((kind) => SCALARS.includes(kind)) && (key.kind !== 'union' || own.size === 1);
}

/** Whether `""` is a value of the type, rather than a blank left in a form. */
export function takesEmptyText(type: Type, model: Model): boolean {
  if (type.kind === 'scalar') return type.name === 'string' || Object.values(type.values ?? {}).includes('');
  if (type.kind === 'nullable') return takesEmptyText(type.item, model);
  if (type.kind === 'union') return type.members.some((member) => takesEmptyText(member, model));
  if (type.kind === 'class' && model.classesOf(type).some(({ mayBeText }) => mayBeText)) return false;
  return type.kind !== 'custom' && kindsOf(type, model).own.has('string');
}

/** The kinds of a class's JSON inside its tag. */
export function kindsOfBody(body: ClassModel, kindsOfPart: (part: Type) => Kinds): Kinds {
  if (body.adapter?.read) return kinds(['object'], ['array', ...SCALARS]);
  if (body.value) return kindsOfPart(body.value.type);
  if (body.mayBeText) return kinds(['string'], ['object', 'number']);
  return kinds(['object'], body.identity ? ['number', 'string'] : []);
}

function kindsOfClass(type: ClassType | OneOfType, model: Model, kindsOfPart: (part: Type) => Kinds): Kinds {
  const position = model.positionOf(type);
  const bodies = model.classesOf(type);
  if (!position) return kindsOfBody(bodies[0], kindsOfPart);
  const { hierarchy, expected, args } = position;
  if (isDeduced(hierarchy)) {
    return merged(
      classesWithin(hierarchy, expected).map((member) => kindsOfBody(model.classModel(member, args), kindsOfPart)),
    );
  }
  const ids: JsonKind[] = refKeyOf(bodies) === undefined ? ['number', 'string'] : ['object'];
  const references = bodies.some(({ identity }) => identity) ? ids : [];
  return merged([kindsOfStyle(hierarchy), kinds([], references)]);
}

export function kindsOfStyle(hierarchy: Hierarchy): Kinds {
  return kinds([hierarchy.style.container!, ...bareTagsOf(hierarchy).map(kindOf)]);
}

export function refKeyOf(classes: readonly ClassModel[]): string | undefined {
  return classes.find(({ identity }) => identity?.ref !== undefined)?.identity!.ref;
}

/** The tags that stand for a whole value. */
export function bareTagsOf({ style, subtypes }: Hierarchy): Tag[] {
  return style.hasBareUnits ? subtypes.flatMap(({ unit, tags }) => (unit ? tags : [])) : [];
}

export const KIND_NAMES: Record<JsonKind, string> = {
  string: 'a string',
  number: 'a number',
  boolean: 'a boolean',
  array: 'an array',
  object: 'an object',
  null: 'null',
};

/** A list of a class whose references are objects has an id wherever it stands, as at the root. */
export function listIdsOf(type: Type, model: Model): IdForm | undefined {
  if ('ids' in type && type.ids) return type.ids;
  const item = type.kind === 'array' || type.kind === 'set' ? withoutNull(type.item) : undefined;
  const form = item?.kind === 'class' ? model.classModel(item.class, item.args).identity : undefined;
  return form?.ref === undefined ? undefined : form;
}
