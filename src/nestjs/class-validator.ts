// The only file that knows class-validator's insides. Its executor is no public export.
/* eslint-disable @typescript-eslint/no-require-imports -- an optional peer, loaded only if it is wanted */
import type * as ClassValidator from 'class-validator';
import type { Presence } from '../class-transformer/host';
import { ModelError } from '../errors';
import { type Class, once } from '../values';

export type ValidationError = ClassValidator.ValidationError;
export type ValidatorOptions = ClassValidator.ValidatorOptions;
export type ValidationRule = ReturnType<ClassValidator.MetadataStorage['getTargetValidationMetadatas']>[number];

export interface ValidationExecutor {
  readonly awaitingPromises: Promise<unknown>[];
  metadataStorage: Pick<
    ClassValidator.MetadataStorage,
    'getTargetValidationMetadatas' | 'groupByPropertyName' | 'getTargetValidatorConstraints' | 'hasValidationMetaData'
  >;
  execute(object: object, schema: string | undefined, errors: ValidationError[]): void;
  whitelist(object: object, rules: Record<string, ValidationRule[]>, errors: ValidationError[]): void;
  nestedValidations(value: unknown, rules: ValidationRule[], error: ValidationError): void;
  generateValidationError(object: object, value: unknown, property: string): ValidationError;
  stripEmptyErrors(errors: ValidationError[]): ValidationError[];
}

type ExecutorClass = new (validator: undefined, options: ValidatorOptions) => ValidationExecutor;

export const classValidator = once((): typeof ClassValidator & { Executor: ExecutorClass } => {
  try {
    const { ValidationExecutor: Executor } = require('class-validator/cjs/validation/ValidationExecutor.js') as {
      ValidationExecutor: ExecutorClass;
    };
    return { ...(require('class-validator') as typeof ClassValidator), Executor };
  } catch (cause) {
    throw new ModelError('validation needs class-validator; install it', { cause });
  }
});

/** The rules of a class that these options turn on. With no options, all of them. */
export function rulesOf(
  type: Class,
  { always = false, strictGroups = false, groups }: ValidatorOptions = {},
): ValidationRule[] {
  return classValidator().getMetadataStorage().getTargetValidationMetadatas(type, '', always, strictGroups, groups);
}

/** Which properties have validators, and whether those let a value be absent or null. */
export function presenceOf(type: Class, options: ValidatorOptions): Map<string, Presence> {
  const { skipMissingProperties, skipUndefinedProperties, skipNullProperties } = options;
  const active = rulesOf(type, options);
  return new Map(
    rulesOf(type).map(({ propertyName }) => {
      const rules = active.filter((rule) => rule.propertyName === propertyName);
      const isConditional = rules.length === 0 || rules.some((rule) => rule.type === 'conditionalValidation');
      const mayBeAbsent = isConditional || Boolean(skipMissingProperties ?? skipUndefinedProperties);
      return [
        propertyName,
        { mayBeAbsent, mayBeNull: isConditional || Boolean(skipMissingProperties ?? skipNullProperties) },
      ];
    }),
  );
}
