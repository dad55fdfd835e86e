// Runs class-validator over what the mapper has read. Each instance meets the rules of its own class, at any depth of
// declared fields, and `whitelist` allows what polymapper declares.
import { ValueText } from '../codecs/foreign/value-text';
import type { Model } from '../model/model';
import { partsOf, type Type } from '../model/type';
import { type Bag, type Class, classOf, isKeyed, isMap, isObject, isPlainObject, isSet } from '../values';
import {
  classValidator,
  rulesOf,
  type ValidationError,
  type ValidationRule,
  type ValidatorOptions,
} from './class-validator';

/** Stands for a declared field that may hold instances. */
const DECLARED = 'polymapper';
/** Makes a class known that has no rule. No key of an object can be this. */
const NO_PROPERTY = Symbol() as unknown as string;

export async function validationErrors(
  value: unknown,
  options: ValidatorOptions,
  model: Model,
): Promise<ValidationError[]> {
  const { Executor, getMetadataStorage } = classValidator();
  const executor = new Executor(undefined, options);
  const storage = getMetadataStorage();
  const seen = new Set<unknown>();
  executor.metadataStorage = {
    hasValidationMetaData: storage.hasValidationMetaData,
    groupByPropertyName: (rules) => storage.groupByPropertyName(rules),
    getTargetValidatorConstraints: (constraint) => storage.getTargetValidatorConstraints(constraint),
    getTargetValidationMetadatas: (type, ...rest) =>
      withDeclared(storage.getTargetValidationMetadatas(type, ...rest), type, model),
  };

  /** `isAsked` is for `@ValidateNested`, under which `whitelist` also strips a class that has no rules. */
  function descend(held: unknown, errors: ValidationError[], isAsked: boolean): void {
    if (!isObject(held) || seen.has(held) || ArrayBuffer.isView(held)) return;
    seen.add(held);
    const entries = entriesOf(held);
    if (!entries) {
      const type = classOf(held);
      const isValue = !isKeyed(held) || new ValueText(type).write(held) !== undefined;
      const hasRules = model.declares(type) || rulesOf(type).length > 0 || (isAsked && !isValue);
      return hasRules ? executor.execute(held, undefined, errors) : undefined;
    }
    for (const [key, item] of entries) {
      if (!isObject(item)) continue;
      const error = executor.generateValidationError(held, item, key);
      errors.push(error);
      descend(item, error.children!, isAsked);
    }
  }

  const [nested, whitelist] = [executor.nestedValidations.bind(executor), executor.whitelist.bind(executor)];
  executor.nestedValidations = (held, rules, error) => {
    const declared = rules.find(({ name }) => name === DECLARED);
    if (!declared) return nested(held, rules, error);
    if (!options.stopAtFirstError || Object.keys(error.constraints!).length === 0)
      descend(held, error.children!, declared.each);
  };
  executor.whitelist = (object, rules, errors) => {
    // What cannot be deleted from a frozen instance must be refused.
    const isStuck = (property: string): boolean =>
      !Object.hasOwn(rules, property) && !Object.getOwnPropertyDescriptor(object, property)!.configurable;
    const stuck = options.forbidNonWhitelisted ? undefined : Object.keys(object).find(isStuck);
    if (stuck === undefined) return whitelist(object, rules, errors);
    const error = executor.generateValidationError(object, (object as Bag)[stuck], stuck);
    errors.push(Object.assign(error, { constraints: { whitelistValidation: `property ${stuck} should not exist` } }));
  };

  const errors: ValidationError[] = [];
  descend(value, errors, true);
  await Promise.all(executor.awaitingPromises);
  return executor.stripEmptyErrors(errors);
}

function entriesOf(value: object): [string, unknown][] | undefined {
  if (Array.isArray(value) || isSet(value)) return [...value].map((item, index) => [String(index), item]);
  if (isMap(value)) return [...value].map(([key, item], index) => [String(isObject(key) ? index : key), item]);
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

/** The class's rules, with one for each property that polymapper declares. */
function withDeclared(rules: ValidationRule[], type: Class, model: Model): ValidationRule[] {
  if (typeof type !== 'function' || !model.declares(type)) return rules;
  const body = model.classModel(type);
  const declared = body.fields.filter(({ isDeclared }) => isDeclared);
  const tagKeys = [...model.tagKeysOf(type), ...declared.flatMap(({ tagFrom }) => tagFrom ?? [])];
  const slots = tagKeys.map((key) => model.tagSlot(body, key));
  const allowed = [...declared, ...slots.flatMap(({ field }) => field ?? [])].map(({ property }) => property);
  allowed.push(...body.transient, ...slots.flatMap(({ property }) => property ?? []));
  const holding = new Set(
    declared
      .filter((field) => field.reads && !field.access && mayHoldInstances(field.type))
      .map(({ property }) => property),
  );
  const isAsked = (property: string): boolean =>
    rules.some((own) => own.type === 'nestedValidation' && own.propertyName === property);
  const rule = (kind: string, propertyName: string): ValidationRule =>
    ({ type: kind, name: DECLARED, target: type, propertyName }) as ValidationRule;
  return [
    ...rules.filter((own) => own.type !== 'nestedValidation' || !holding.has(own.propertyName)),
    ...[...holding].map((property) => ({ ...rule('nestedValidation', property), each: isAsked(property) })),
    ...[...allowed, NO_PROPERTY].map((property) => rule('whitelistValidation', property)),
  ];
}

function mayHoldInstances(type: Type): boolean {
  return (
    ['class', 'oneOf', 'custom', 'unbound', 'recursive'].includes(type.kind) || partsOf(type).some(mayHoldInstances)
  );
}
