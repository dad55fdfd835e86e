import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ModelError } from '../errors';
import { oneLine } from '../wording';
import { type RuleType, type Type, withoutNull } from './type';

/** The Standard Schema that decides about a field's absent key, if the field has one. */
export function ruleOf(type: Type): RuleType | undefined {
  const inner = withoutNull(type);
  return inner.kind === 'rule' ? inner : undefined;
}

export function validate({ standard }: RuleType, input: unknown): StandardSchemaV1.Result<unknown> {
  const result = standard.validate(input);
  if (!('then' in result)) return result;
  result.then(undefined, () => undefined); // Nobody waits for it, so it must not fail unheard.
  throw new ModelError(
    `a ${oneLine(String(standard.vendor))} schema gave a promise, but mapping is synchronous; ` +
      'run its asynchronous rules after mapping (a rule that throws may also cause this)',
  );
}

export function acceptsAbsence(type: Type): boolean {
  const rule = ruleOf(type);
  return rule !== undefined && !validate(rule, undefined).issues;
}
