import { bareTypesOf, kindsOf } from '../../model/kinds';
import type { Model } from '../../model/model';
import type { Type } from '../../model/type';
import { isJsonScalar, isKeyed, isMap, isPlainObject, isSet } from '../../values';
import { scalarOf } from '../scalars';

export type Holds = (value: unknown) => boolean;

/**
 * Makes a shallow test of whether a value is of the type. Returns undefined if only an adapter or a schema could tell.
 */
export function holdsTest(type: Type, model: Model, entered: readonly Type[] = []): Holds | undefined {
  const ofPart = (part: Type): Holds | undefined => holdsTest(part, model, [...entered, type]);
  if (entered.includes(type)) return () => false;
  switch (type.kind) {
    case 'scalar':
      return scalarOf(type).holds;
    case 'array':
    case 'tuple':
      return Array.isArray;
    case 'set':
      return isSet;
    case 'map':
      return isMap;
    case 'view':
      return isKeyed;
    case 'record':
    case 'partial':
      return isPlainObject;
    case 'json':
      return (value) => isJsonScalar(value) || Array.isArray(value) || isPlainObject(value);
    case 'class':
    case 'oneOf': {
      const classes = model.basesOf(type);
      const takesRows = !model.positionOf(type) && kindsOf(type, model).own.has('object');
      const bare = type.kind === 'oneOf' ? bareTypesOf(type, model).map(ofPart) : [];
      if (bare.includes(undefined)) return undefined;
      return (value) =>
        classes.some((member) => value instanceof member) ||
        (takesRows && isPlainObject(value)) ||
        bare.some((holds) => holds!(value));
    }
    case 'ref':
    case 'recursive':
      return ofPart(type.item);
    case 'nullable': {
      const holds = ofPart(type.item);
      return holds && ((value) => value === null || holds(value));
    }
    case 'union': {
      const tests = type.members.map(ofPart);
      return tests.includes(undefined) ? undefined : (value) => tests.some((holds) => holds!(value));
    }
    default:
      return undefined;
  }
}
