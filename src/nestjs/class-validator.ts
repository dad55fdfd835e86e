// The only file that knows class-validator's insides. Its executor is no public export.
import type * as ClassValidator from 'class-validator';
import type { Presence } from '../class-transformer/host';
import { ModelError, quietly } from '../errors';
import { loadValidator } from '../peers/class-validator';
import { type Bag, type Class, isMap, nameOf, once } from '../values';
import { listOf, quote } from '../wording';

export type ValidationError = ClassValidator.ValidationError;
export type ValidationArguments = ClassValidator.ValidationArguments;
export type ValidatorOptions = ClassValidator.ValidatorOptions;
export type ValidationRule = ReturnType<ClassValidator.MetadataStorage['getTargetValidationMetadatas']>[number];

export type Constraint = ReturnType<ClassValidator.MetadataStorage['getTargetValidatorConstraints']>[number];

export interface ValidationExecutor {
  readonly awaitingPromises: Promise<unknown>[];
  execute(object: object, schema: string | undefined, errors: ValidationError[]): void;
  mapContexts(object: object, value: unknown, rules: ValidationRule[], error: ValidationError): void;
  createValidationError(object: object, value: unknown, rule: ValidationRule, constraint: Constraint): [string, string];
  nestedValidations(value: unknown, rules: ValidationRule[], error: ValidationError): void;
  generateValidationError(object: object, value: unknown, property: string): ValidationError;
  stripEmptyErrors(errors: ValidationError[]): ValidationError[];
}

interface ExecutorClass {
  new (validator: undefined, options: ValidatorOptions): ValidationExecutor;
  readonly prototype: ValidationExecutor;
}

export const classValidator = once((): typeof ClassValidator & { Executor: ExecutorClass } => {
  let library: typeof ClassValidator & { Executor: ExecutorClass };
  try {
    library = loadValidator() as typeof library;
  } catch (cause) {
    throw new ModelError('validation needs class-validator; install it', { cause });
  }
  const storage = library.getMetadataStorage() as unknown as Bag;
  const lacking = [
    ...EXECUTOR_STEPS.filter((name) => typeof library.Executor?.prototype[name] !== 'function'),
    ...['constraintMetadatas', 'validationMetadatas'].filter((name) => !isMap(storage[name])),
  ];
  if (lacking.length > 0) throw unknownVersion(`lacks ${listOf(lacking, 'and')}`);
  return library;
});

const EXECUTOR_STEPS = [
  'execute',
  'mapContexts',
  'createValidationError',
  'nestedValidations',
  'generateValidationError',
  'stripEmptyErrors',
] as const;

/** The kinds of rule that `validation.ts` runs. */
const KINDS_OF_RULE = [
  'customValidation',
  'isDefined',
  'conditionalValidation',
  'nestedValidation',
  'promiseValidation',
  'whitelistValidation',
];

/** A rule of a kind that is not known here would be skipped, and the request let through. */
export function requireKnownKind({ type, propertyName }: ValidationRule, owner: Class): void {
  if (!KINDS_OF_RULE.includes(type)) {
    throw unknownVersion(`has a rule of the kind ${quote(type)}, on ${nameOf(owner)}.${propertyName}`);
  }
}

function unknownVersion(what: string): ModelError {
  return new ModelError(
    `the installed class-validator ${what}, so polymapper cannot run its rules; upgrade polymapper, or install class-validator 0.14 or 0.15`,
  );
}

/** The rules of a class that these options turn on. With no options, all of them. */
export function rulesOf(
  type: Class,
  { always = false, strictGroups = false, groups }: ValidatorOptions = {},
): ValidationRule[] {
  return classValidator().getMetadataStorage().getTargetValidationMetadatas(type, '', always, strictGroups, groups);
}

const tables = once(() => classValidator().getMetadataStorage() as unknown as Record<string, Map<unknown, unknown[]>>);

/** Grows whenever one of these classes gains a rule, or any validator is registered. */
export function ruleCount(classes: readonly Class[]): number {
  const { constraintMetadatas, validationMetadatas } = tables();
  let count = constraintMetadatas.size;
  for (const type of classes) count += validationMetadatas.get(type)?.length ?? 0;
  return count;
}

/** Which properties have validators, and whether those let a value be absent or null. */
export function presenceOf(type: Class, options: ValidatorOptions): Map<string, Presence> {
  const { skipMissingProperties, skipUndefinedProperties, skipNullProperties } = options;
  const active = rulesOf(type, options);
  return new Map(
    rulesOf(type).map(({ propertyName }) => {
      const rules = active.filter((rule) => rule.propertyName === propertyName);
      const isConditional = rules.length === 0 || rules.some((rule) => rule.type === 'conditionalValidation');
      const mayBeAbsent = isConditional || Boolean(skipMissingProperties || skipUndefinedProperties);
      return [
        propertyName,
        { mayBeAbsent, mayBeNull: isConditional || Boolean(skipMissingProperties || skipNullProperties) },
      ];
    }),
  );
}

/** Like `presenceOf`, but empty without class-validator, since an application may serialize without validating. */
export function presenceIfInstalled(type: Class): Map<string, Presence> {
  return quietly(() => presenceOf(type, {})) ?? new Map();
}
