// Each class's validation rules, sorted once. class-validator looks them up again for every object.
import { layoutOf } from '../model/layout';
import type { Model } from '../model/model';
import { partsOf, type Type } from '../model/type';
import { type Class, lineageOf } from '../values';
import {
  classValidator,
  type Constraint,
  requireKnownKind,
  ruleCount,
  rulesOf,
  type ValidationArguments,
  type ValidationRule,
  type ValidatorOptions,
} from './class-validator';

export interface Check {
  readonly rule: ValidationRule;
  readonly constraint: Constraint;
  /** Kept here, since a function's name is slow to read. */
  readonly targetName: string;
  readonly constraints: unknown[];
  readonly validate: (value: unknown, about: ValidationArguments) => unknown;
}

export interface PropertyRules {
  readonly property: string;
  readonly conditions: readonly ValidationRule[];
  /** These run even for a value that the options say to skip. */
  readonly defined: readonly Check[];
  readonly checks: readonly Check[];
  readonly nested: ValidationRule[];
  /** It is a declared field that may hold instances. */
  readonly holdsInstances: boolean;
  /** It has `checks` and nothing else, and each of them runs once on the value as it is. */
  readonly isSimple: boolean;
  readonly awaits: boolean;
  readonly withContext: ValidationRule[];
}

export interface RuleList {
  readonly properties: readonly PropertyRules[];
  /** What `whitelist` allows. */
  readonly allowed: ReadonlySet<string>;
  /** The allowed properties in the order of declaration, which is their order on most instances. */
  readonly usualOrder: readonly string[];
  /** Whether the class has an active rule, or has a polymapper declaration and no rules at all. */
  readonly isKnown: boolean;
  /** Whether the class has a polymapper declaration or any rule, whatever the groups. */
  readonly isDescribed: boolean;
}

/** The lists for one model and one set of options. A rule that is registered later makes its class's list anew. */
export class RuleLists {
  private readonly lists = new WeakMap<Class, { list: RuleList; lineage: Class[]; count: number }>();

  constructor(
    private readonly model: Model,
    readonly options: ValidatorOptions,
  ) {}

  of(type: Class): RuleList {
    const known = this.lists.get(type);
    if (known && known.count === ruleCount(known.lineage)) return known.list;
    const [list, lineage] = [listOfRules(type, this.model, this.options), lineageOf(type)];
    this.lists.set(type, { list, lineage, count: ruleCount(lineage) });
    return list;
  }
}

function listOfRules(type: Class, model: Model, options: ValidatorOptions): RuleList {
  const rules = rulesOf(type, options);
  for (const rule of rules) requireKnownKind(rule, type);
  const validated = new Set(rulesOf(type).map(({ propertyName }) => propertyName));
  const isOurs = model.declares(type);
  const declared = isOurs ? model.classModel(type).fields.filter(({ isDeclared }) => isDeclared) : [];
  const holding = declared
    .filter((field) => field.reads && !field.access && mayHoldInstances(field.type))
    .map(({ property }) => property);
  const byProperty = classValidator().getMetadataStorage().groupByPropertyName(rules);
  const properties = [...new Set([...Object.keys(byProperty), ...holding])].map((property) =>
    sorted(
      type.name,
      property,
      Object.hasOwn(byProperty, property) ? byProperty[property] : [],
      holding.includes(property),
    ),
  );
  // A property whose validators are all turned off is not allowed, or it would be set unchecked.
  const allowed = new Set([...(isOurs ? declaredProperties(type, model, validated) : []), ...Object.keys(byProperty)]);
  return {
    properties,
    allowed,
    usualOrder: [...new Set([...declared.map(({ property }) => property), ...allowed])].filter((property) =>
      allowed.has(property),
    ),
    isKnown: rules.length > 0 || (isOurs && validated.size === 0),
    isDescribed: isOurs || validated.size > 0,
  };
}

function sorted(targetName: string, property: string, rules: ValidationRule[], holdsInstances: boolean): PropertyRules {
  const ofKind = (kind: string): ValidationRule[] => rules.filter(({ type }) => type === kind);
  const checksOf = (rule: ValidationRule): Check[] =>
    classValidator()
      .getMetadataStorage()
      .getTargetValidatorConstraints(rule.constraintCls)
      .map((constraint) => ({
        rule,
        constraint,
        targetName,
        constraints: rule.constraints,
        validate: validateOf(rule, constraint),
      }));
  return {
    property,
    conditions: ofKind('conditionalValidation'),
    defined: ofKind('isDefined').flatMap(checksOf),
    checks: ofKind('customValidation').flatMap(checksOf),
    nested: ofKind('nestedValidation'),
    holdsInstances,
    isSimple:
      !holdsInstances &&
      rules.every((rule) => rule.type === 'customValidation' && !rule.context && !rule.each && !rule.validateIf),
    awaits: ofKind('promiseValidation').length > 0,
    withContext: rules.filter(({ context, type }) => context && type !== 'whitelistValidation'),
  };
}

/** A container may make a user's own class anew for each use. class-validator's wrapper has no state. */
function validateOf({ constraintCls }: ValidationRule, constraint: Constraint): Check['validate'] {
  return constraintCls.name === 'CustomConstraint'
    ? constraint.instance.validate.bind(constraint.instance)
    : (value, about) => constraint.instance.validate(value, about);
}

/** The holders of tags, and the fields and transient properties that have no validator. */
function declaredProperties(type: Class, model: Model, validated: ReadonlySet<string>): string[] {
  const tags = model.tagKeysOf(type).map((key) => ({ key, amongKeys: true }));
  return layoutOf(model.classModel(type), tags).slots.flatMap(({ role, property, field }) =>
    property !== undefined && (role === 'tag' || (field?.isDeclared !== false && !validated.has(property)))
      ? property
      : [],
  );
}

function mayHoldInstances(type: Type): boolean {
  return (
    ['class', 'oneOf', 'custom', 'unbound', 'recursive'].includes(type.kind) || partsOf(type).some(mayHoldInstances)
  );
}
