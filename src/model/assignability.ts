import { isOrExtends } from '../values';
import { partsOf, type Type, withoutNull } from './type';

/** Whether an object with the type arguments `actual` may stand where `declared` are wanted. */
export function argumentsFit(actual: readonly Type[], declared: readonly Type[]): boolean {
  return declared.every((type, index) => index >= actual.length || fits(actual[index], type));
}

function fits(actual: Type, declared: Type): boolean {
  if (actual === declared || saysNothing(actual) || saysNothing(declared)) return true;
  if (actual.kind === 'union') return actual.members.every((member) => fits(member, declared));
  if (declared.kind === 'union') return declared.members.some((member) => fits(actual, member));
  if (declared.kind === 'nullable') return fits(withoutNull(actual), declared.item);
  if (actual.kind === 'class' && declared.kind === 'class') {
    return isOrExtends(actual.class, declared.class) && argumentsFit(actual.args, declared.args);
  }
  if (actual.kind === 'scalar' && declared.kind === 'scalar') {
    if (actual.name !== declared.name) return actual.name === 'int' && declared.name === 'number';
    const allowed = Object.values(declared.values ?? {});
    return Object.values(actual.values ?? {}).every((value) => allowed.includes(value));
  }
  if (actual.kind === 'custom' && declared.kind === 'custom') return actual.adapter === declared.adapter;
  if (actual.kind === 'oneOf' && declared.kind === 'oneOf') return actual.entries === declared.entries;
  if (actual.kind === 'rule') return false;
  const [parts, wanted] = [partsOf(actual), partsOf(declared)];
  return actual.kind === declared.kind && parts.length === wanted.length && argumentsFit(parts, wanted);
}

function saysNothing({ kind }: Type): boolean {
  return kind === 'any' || kind === 'unbound' || kind === 'recursive';
}
