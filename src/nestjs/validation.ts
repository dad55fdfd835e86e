// Runs class-validator's rules over what the mapper has read. Each instance meets the rules of its own class, at any
// depth of declared fields. The steps are those of class-validator's executor, which words every error.
import { partialClasses } from '../codecs/core/partial-classes';
import { ValueText } from '../codecs/foreign/value-text';
import type { Key } from '../errors';
import { type Bag, type Class, classOf, isKeyed, isMap, isObject, isPlainObject, isSet } from '../values';
import {
  classValidator,
  type Constraint,
  type ValidationArguments,
  type ValidationError,
  type ValidationExecutor,
  type ValidatorOptions,
} from './class-validator';
import type { Check, PropertyRules, RuleList, RuleLists } from './rule-lists';

/** The errors, at once unless a validator is asynchronous. */
export function validationErrors(value: unknown, lists: RuleLists): ValidationError[] | Promise<ValidationError[]> {
  const validation = new Validation(lists);
  const errors: ValidationError[] = [];
  validation.descend(value, errors, true);
  validation.catchUp(errors);
  const { started: executor } = validation;
  if (!executor) return errors;
  return Promise.all(executor.awaitingPromises).then(() => executor.stripEmptyErrors(errors));
}

/** References can chain far more objects than any JSON nests. Those further down wait, so that the stack holds. */
const MAX_LEVELS = 200;

class Validation {
  /** class-validator's executor. It is created only when there is an error or an asynchronous validator. */
  started: ValidationExecutor | undefined = undefined;
  private readonly options: ValidatorOptions;
  private readonly seenFirst: object[] = [];
  private seenLater: Set<object> | undefined = undefined;
  private depth = 0;
  private postponed: [held: object, isAsked: boolean][] | undefined = undefined;
  private lastType: unknown = undefined;
  private lastList: RuleList | undefined = undefined;

  constructor(private readonly lists: RuleLists) {
    this.options = lists.options;
  }

  /** `isAsked` is for `@ValidateNested`, under which `whitelist` also strips a class that has no rules. */
  descend(held: unknown, errors: ValidationError[], isAsked: boolean): void {
    if (!isObject(held)) return;
    if (this.depth === MAX_LEVELS) return void (this.postponed ??= []).push([held, isAsked]);
    this.depth++;
    if (this.isNew(held)) this.enter(held, errors, isAsked);
    this.depth--;
  }

  /** Validates the objects that had to wait and have not turned up elsewhere. Their errors have no path to them. */
  catchUp(errors: ValidationError[]): void {
    for (const [held, isAsked] of this.postponed ?? []) this.descend(held, errors, isAsked);
  }

  private enter(held: Bag, errors: ValidationError[], isAsked: boolean): void {
    if (Array.isArray(held)) {
      for (let index = 0; index < held.length; index++) this.descendAt(held, index, held[index], errors, isAsked);
      return;
    }
    const isLikeLast = held.constructor === this.lastType;
    const list = isLikeLast ? this.lastList : isPlainObject(held) ? undefined : this.listOf(classOf(held));
    if (list?.isDescribed) return this.validate(held, errors, list);
    const partial = list ? undefined : partialClasses.get(held);
    if (partial) return this.validateSent(held, errors, this.lists.of(partial));
    const entries = entriesOf(held);
    if (entries) for (const [key, item] of entries) this.descendAt(held, key, item, errors, isAsked);
    else if (isAsked && !isValue(held)) this.validate(held, errors, list!);
  }

  /** A short list is faster than a Set, and most requests have few objects. */
  private isNew(object: object): boolean {
    const { seenFirst } = this;
    if (seenFirst.includes(object) || this.seenLater?.has(object)) return false;
    if (seenFirst.length < 16) seenFirst.push(object);
    else (this.seenLater ??= new Set()).add(object);
    return true;
  }

  private get executor(): ValidationExecutor {
    if (!this.started) {
      this.started = new (classValidator().Executor)(undefined, this.options);
      this.started.execute = (object, _schema, errors) =>
        this.validate(object as Bag, errors, this.listOf(classOf(object)));
    }
    return this.started;
  }

  private listOf(type: Class): RuleList {
    this.lastType = type;
    return (this.lastList = this.lists.of(type));
  }

  private descendAt(holder: object, key: Key, item: unknown, errors: ValidationError[], isAsked: boolean): void {
    const before = errors.length;
    this.descend(item, errors, isAsked);
    if (errors.length === before) return;
    const error = this.executor.generateValidationError(holder, item, String(key));
    error.children = errors.splice(before);
    errors.push(error);
  }

  private validate(object: Bag, errors: ValidationError[], list: RuleList): void {
    if (!list.isKnown && this.options.forbidUnknownValues !== false) {
      return classValidator().Executor.prototype.execute.call(this.executor, object, undefined, errors);
    }
    if (this.options.whitelist) this.whitelist(object, list, errors);
    for (const rules of list.properties) {
      const value = object[rules.property];
      if (rules.isSimple && value !== undefined && value !== null) {
        this.checkSimply(object, value, rules, errors);
      } else if (!rules.awaits || !(value instanceof Promise)) this.check(object, value, rules, errors, undefined);
      else {
        const error = this.newError(object, value, rules.property, errors);
        this.executor.awaitingPromises.push(
          value.then((resolved) => this.check(object, resolved, rules, errors, error)),
        );
      }
    }
  }

  /** The result of `t.partial` meets the rules of the properties that it has. */
  private validateSent(fields: Bag, errors: ValidationError[], list: RuleList): void {
    const properties = list.properties.filter(({ property }) => Object.hasOwn(fields, property));
    this.validate(fields, errors, { ...list, properties });
  }

  private whitelist(object: Bag, { allowed, usualOrder }: RuleList, errors: ValidationError[]): void {
    let index = 0;
    for (const property in object) {
      if (property === usualOrder[index++] || allowed.has(property) || !Object.hasOwn(object, property)) continue;
      // What cannot be deleted from a frozen instance must be refused.
      if (!this.options.forbidNonWhitelisted && Reflect.deleteProperty(object, property)) continue;
      const error = this.newError(object, object[property], property, errors);
      error.constraints = { whitelistValidation: `property ${property} should not exist` };
      error.children = undefined;
    }
  }

  private checkSimply(object: Bag, value: unknown, rules: PropertyRules, errors: ValidationError[]): void {
    const { property, checks } = rules;
    let error: ValidationError | undefined;
    for (let index = 0; index < checks.length && !this.hasStopped(error); index++) {
      const { validate, targetName, constraints } = checks[index];
      const verdict = validate(value, { targetName, property, object, value, constraints });
      if (verdict !== true) error = this.judge(verdict, checks[index], object, value, errors, error);
    }
  }

  private check(
    object: Bag,
    value: unknown,
    rules: PropertyRules,
    errors: ValidationError[],
    known: ValidationError | undefined,
  ): void {
    const { options } = this;
    let applies = true;
    for (const condition of rules.conditions) applies = Boolean(condition.constraints[0](object, value)) && applies;
    if (!applies) return;
    let error = known;
    for (const check of rules.defined) error = this.run(check, object, value, errors, error);
    const isSkipped =
      (value === undefined && (options.skipUndefinedProperties === true || options.skipMissingProperties === true)) ||
      (value === null && (options.skipNullProperties === true || options.skipMissingProperties === true));
    if (!isSkipped) {
      for (const check of rules.checks) error = this.run(check, object, value, errors, error);
      if (!this.hasStopped(error)) error = this.nested(object, value, rules, errors, error);
    }
    if (error && rules.withContext.length > 0) this.executor.mapContexts(object, value, rules.withContext, error);
  }

  private nested(
    object: Bag,
    value: unknown,
    rules: PropertyRules,
    errors: ValidationError[],
    known: ValidationError | undefined,
  ): ValidationError | undefined {
    // class-validator has its own message for a nested value that is not an object.
    if (!rules.holdsInstances || (rules.nested.length > 0 && !isObject(value))) {
      if (rules.nested.length === 0) return known;
      const error = known ?? this.newError(object, value, rules.property, errors);
      this.executor.nestedValidations(value, rules.nested, error);
      return error;
    }
    const before = errors.length;
    this.descend(value, errors, rules.nested.length > 0);
    if (rules.nested.length > 0 && Array.isArray(value)) this.addNonObjects(value, rules, errors, before);
    if (errors.length === before) return known;
    const children = errors.splice(before);
    return Object.assign(known ?? this.newError(object, value, rules.property, errors), { children });
  }

  /** Adds an error for each item that is no object, in its place among the errors from `start` on. */
  private addNonObjects(items: unknown[], { nested }: PropertyRules, errors: ValidationError[], start: number): void {
    if (items.every(isObject)) return;
    const found = errors.splice(start);
    for (const [index, item] of items.entries()) {
      if (!isObject(item)) {
        this.executor.nestedValidations(item, nested, this.newError(items, item, String(index), found));
      }
    }
    for (const error of found.sort((a, b) => Number(a.property) - Number(b.property))) errors.push(error);
  }

  /** Runs one validator, once. It gives the property's error, if there is one by now. */
  private run(
    check: Check,
    object: Bag,
    value: unknown,
    errors: ValidationError[],
    known: ValidationError | undefined,
  ): ValidationError | undefined {
    const { rule, constraint, targetName, constraints, validate } = check;
    if ((rule.validateIf && !rule.validateIf(object, value)) || this.hasStopped(known)) return known;
    const about = { targetName, property: rule.propertyName, object, value, constraints };
    const items = rule.each ? itemsIn(value) : undefined;
    const verdict = items ? verdictOnEach(items, constraint.instance, about) : validate(value, about);
    return verdict === true ? known : this.judge(verdict, check, object, value, errors, known);
  }

  private judge(
    verdict: unknown,
    { rule, constraint }: Check,
    object: Bag,
    value: unknown,
    errors: ValidationError[],
    known: ValidationError | undefined,
  ): ValidationError | undefined {
    if (verdict && !isThenable(verdict)) return known;
    const error = known ?? this.newError(object, value, rule.propertyName, errors);
    const conclude = (isValid: unknown): void => {
      if (isValid) return;
      const [name, message] = this.executor.createValidationError(object, value, rule, constraint);
      error.constraints![name] = message;
      if (verdict && rule.context) Object.assign(((error.contexts ??= {})[name] ??= {}), rule.context);
    };
    if (verdict) this.executor.awaitingPromises.push((verdict as Promise<unknown>).then(conclude));
    else conclude(false);
    return error;
  }

  private hasStopped(error: ValidationError | undefined): boolean {
    return error !== undefined && this.options.stopAtFirstError === true && Object.keys(error.constraints!).length > 0;
  }

  private newError(object: object, value: unknown, property: string, errors: ValidationError[]): ValidationError {
    const error = this.executor.generateValidationError(object, value, property);
    errors.push(error);
    return error;
  }
}

const isThenable = (value: unknown): boolean => isObject(value) && typeof value.then === 'function';

function verdictOnEach(items: unknown[], validator: Constraint['instance'], about: ValidationArguments): unknown {
  const verdicts: unknown[] = items.map((item) => validator.validate(item, about));
  return verdicts.some(isThenable) ? Promise.all(verdicts).then((all) => all.every(Boolean)) : verdicts.every(Boolean);
}

function itemsIn(value: unknown): unknown[] | undefined {
  return Array.isArray(value) ? value : value instanceof Set || value instanceof Map ? [...value.values()] : undefined;
}

function isValue(value: Bag): boolean {
  return !isKeyed(value) || new ValueText(classOf(value)).readableTextOf(value) !== undefined;
}

function entriesOf(value: object): [string, unknown][] | undefined {
  if (isSet(value)) return [...value].map((item, index) => [String(index), item]);
  if (isMap(value)) return [...value].map(([key, item], index) => [String(isObject(key) ? index : key), item]);
  return isPlainObject(value) ? Object.entries(value) : undefined;
}
