import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ModelError } from '../errors';
import { oneLine } from '../wording';
import { type StandardSchemaType, type Type, withoutNull } from './type';

/** Returns the type's Standard Schema, if it is one, looking through `t.nullable`. */
export function standardSchemaOf(type: Type): StandardSchemaType | undefined {
  const inner = withoutNull(type);
  return inner.kind === 'rule' ? inner : undefined;
}

export function validate({ standard }: StandardSchemaType, input: unknown): StandardSchemaV1.Result<unknown> {
  const result = standard.validate(input);
  if (!('then' in result)) return result;
  result.then(undefined, () => undefined); // Nobody waits for it, so it must not fail unheard.
  throw new ModelError(
    `a ${oneLine(String(standard.vendor))} schema gave a promise, but mapping is synchronous; ` +
      'run its asynchronous rules after mapping (a rule that throws may also cause this)',
  );
}

export function acceptsAbsence(type: Type): boolean {
  const rule = standardSchemaOf(type);
  return rule !== undefined && !validate(rule, undefined).issues;
}
