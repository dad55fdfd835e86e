// Questions about a list of schemas that all apply to one value. Each takes their closure.
import { kindsAllowedBy, ownKindsOf } from '../schema/kinds';
import { closureOf, type Schema, shapesObject, shapesValue, type Union } from '../schema/schema';

/** `anyOf: [{ required: ['a'] }, { required: ['b'] }]` is a rule for one class, and no choice among several. */
export function onlyRequiresKeys({ members }: Union): boolean {
  const isRule = (schema: Schema): boolean =>
    schema.required.length + schema.unchecked.length > 0 &&
    !shapesValue({ ...schema, required: [] }) &&
    schema.allOf.length + schema.unions.length === 0;
  return members.every(isRule);
}

/** The unions of which a member is still to be chosen. A member that includes its union's owner has chosen itself. */
export function openUnionsOf(closure: readonly Schema[]): Union[] {
  const isChosen = ({ members, owner }: Union): boolean =>
    members.some((member) => {
      const target = member.isReference ? member.allOf[0] : member;
      return target !== owner && closure.includes(target) && closureOf(target).includes(owner);
    });
  return closure.flatMap(({ unions }) => unions).filter((union) => !onlyRequiresKeys(union) && !isChosen(union));
}

export function saysNothing(closure: readonly Schema[]): boolean {
  return ownKindsOf(closure) === undefined && openUnionsOf(closure).length === 0;
}

export function hasFields(closure: readonly Schema[]): boolean {
  return closure.some((schema) => schema.otherKeys?.length === 0 || shapesObject({ ...schema, otherKeys: undefined }));
}

/** Whether a named schema with this closure becomes a class. */
export function isClassOf(closure: readonly Schema[]): boolean {
  return ownKindsOf(closure)?.join() === 'object' && hasFields(closure) && openUnionsOf(closure).length === 0;
}

/** Whether the others add nothing to one named schema among them, so that its class or constant serves. */
export function standsFor(
  schema: Schema,
  closure: readonly Schema[],
  open: readonly Union[],
  chosen: ReadonlySet<Union>,
): boolean {
  if (schema.name === undefined) return false;
  const own = closureOf(schema);
  if (
    own.some(({ unions }) => unions.some((union) => chosen.has(union))) &&
    openUnionsOf(own).some((union) => chosen.has(union))
  ) {
    return false;
  }
  const others = closure.filter((other) => !own.includes(other));
  if (others.some(shapesValue) || open.some(({ owner }) => !own.includes(owner))) return false;
  const allowed = ownKindsOf(others);
  return !allowed || kindsAllowedBy(schema).every((kind) => allowed.includes(kind));
}

/** The named class to extend: one with a discriminator if there is one, and otherwise the first. The others' fields are repeated. */
export function parentAmong(schemas: readonly Schema[]): Schema | undefined {
  const classes = schemas.filter(
    (schema) =>
      schema.name !== undefined && (!schema.isReference || shapesValue(schema)) && isClassOf(closureOf(schema)),
  );
  const nearest = classes.filter((schema) =>
    classes.every((other) => other === schema || !closureOf(other).includes(schema)),
  );
  return nearest.find((schema) => closureOf(schema).some(({ discriminator }) => discriminator)) ?? nearest[0];
}

/** A word for a union's member, to name its class by: its name, its title, or the constant of one of its properties. */
export function labelOf(member: Schema): string | undefined {
  const closure = closureOf(member);
  const constants = closure.flatMap(({ properties }) =>
    [...properties.values()].flatMap(({ values }) => (values?.length === 1 ? values : [])),
  );
  const name = member.isReference ? member.allOf[0].name : undefined;
  const label = name ?? constants.find((value) => typeof value === 'string') ?? member.title;
  return label !== undefined && label.length <= 60 ? label : undefined;
}
