// Decides which type stands for each schema. A list of schemas always means a value that all of them allow.
import { cached } from '../../values';
import { listOf } from '../../wording';
import type { Place, Warning } from '../place';
import { allowsNull, kindsAllowedBy, ownKindsOf } from '../schema/kinds';
import { closureOf, closureOfAll, type Schema, shapesObject, shapesValue, type Union } from '../schema/schema';
import { planFields } from './fields';
import { itemName, memberName } from './names';
import {
  type ClassPlan,
  type ConstantPlan,
  type Declared,
  JSON_TYPE,
  NEVER,
  orNull,
  type PlannedType,
  resolved,
} from './plan';
import { scalarTypesOf } from './scalars';
import {
  hasFields,
  isClassOf,
  labelOf,
  onlyRequiresKeys,
  openUnionsOf,
  parentAmong,
  saysNothing,
  standsFor,
} from './shapes';
import { Unions } from './unions';

/** Each union within an `allOf` multiplies the alternatives. Past this many for one type, it is not spelled out. */
const MAX_ALTERNATIVES = 5000;
const MAX_NESTED_TYPES = 100;

export class Planner {
  readonly declared: Declared[] = [];
  readonly warnings: Warning[] = [];
  private readonly classes = new Map<string, ClassPlan>();
  private readonly constants = new Map<Schema, ConstantPlan>();
  readonly unions = new Unions(this);
  /** Fields and constants are planned later, since they may refer to each other in cycles and long chains. */
  private readonly later: (() => void)[] = [];
  private readonly begun = new Set<ConstantPlan>();
  private nesting = 0;
  private alternatives = 0;

  constructor(readonly isLenient: boolean) {}

  warn(place: Place, message: string): void {
    this.warnings.push({ place, message });
  }

  private warnOfUnchecked(closure: readonly Schema[]): void {
    for (const { place, unchecked } of closure.filter((schema) => schema.unchecked.length > 0)) {
      this.warn(place, `the type is wider than the schema, since ${listOf(unchecked, 'and')} is not checked`);
    }
  }

  /** Plans all that the types so far have reached. */
  finish(): void {
    for (const step of this.later) step();
  }

  /** `name` is for a class or a choice that has none of its own. */
  typeOf(schemas: readonly Schema[], name: string): PlannedType {
    const type = this.nonNullTypeOf(schemas, name, new Set());
    const isNullable = schemas.every(allowsNull);
    if (type.kind !== 'never' || isNullable) return orNull(type, isNullable);
    // Authors override an inherited property, although `allOf` means that both must hold.
    this.warn(
      schemas.at(-1)!.place,
      `no value fits the schema, so ${schemas.length > 1 ? 'what it inherits is ignored' : 'it is mapped as t.json'}`,
    );
    return schemas.length > 1 ? this.typeOf(schemas.slice(-1), name) : JSON_TYPE;
  }

  /** The class or constant for a named schema. It never holds null: each use adds that. */
  declare(schema: Schema): Declared {
    const closure = closureOf(schema);
    const isAlias = schema.isReference && !shapesValue(schema);
    if (!isAlias && isClassOf(closure)) return this.classOf(closure, schema.name!, schema);
    return cached(this.constants, schema, () => {
      const constant: ConstantPlan = { kind: 'constant', name: schema.name!, schema };
      this.declared.push(constant);
      this.later.push(() => this.settle(constant));
      return constant;
    });
  }

  /** Plans a constant now. One that is being planned already keeps no type for the moment. */
  settle(constant: ConstantPlan): void {
    if (this.begun.has(constant)) return;
    this.begun.add(constant);
    const schema = constant.schema!;
    const type = this.nonNullTypeOf([schema], constant.name, new Set(), schema);
    if (type.kind === 'choice' && !type.schema) Object.assign(type, { schema, name: constant.name });
    // For a schema that is a class or null, the class takes the schema's name, because each use adds the null itself.
    if (type.kind === 'class' && type.name === `${constant.name} Object`) {
      Object.assign(type, {
        name: constant.name,
        takesPlaceOf: constant,
        description: type.description ?? schema.description,
      });
    }
    const isImpossible = (type.kind === 'never' && !allowsNull(schema)) || resolved(type) === constant;
    if (isImpossible) this.warn(schema.place, 'no value fits the schema, so it is mapped as t.json');
    constant.type = isImpossible ? JSON_TYPE : type;
  }

  /** `chosen` are the unions of which `schemas` already include a member. `self` is the constant being planned. */
  private nonNullTypeOf(
    schemas: readonly Schema[],
    name: string,
    chosen: ReadonlySet<Union>,
    self?: Schema,
  ): PlannedType {
    if (this.nesting === 0) this.alternatives = 0;
    if (this.nesting > MAX_NESTED_TYPES || this.alternatives++ > MAX_ALTERNATIVES) {
      this.warn(schemas[0].place, 'the schema has too many alternatives or levels, so it is mapped as t.json');
      return JSON_TYPE;
    }
    this.nesting++;
    const closure = closureOfAll(schemas);
    this.warnOfUnchecked(closure);
    const open = openUnionsOf(closure).filter((union) => !chosen.has(union));
    const named = closure.findLast((schema) => schema !== self && standsFor(schema, closure, open, chosen));
    let type: PlannedType;
    if (named) type = this.declare(named);
    else if (open.length > 0) type = this.unionOf(open[0], schemas, name, chosen, self);
    else type = this.plainTypeOf(closure, name, self);
    this.nesting--;
    return type;
  }

  private unionOf(
    union: Union,
    schemas: readonly Schema[],
    name: string,
    chosen: ReadonlySet<Union>,
    self?: Schema,
  ): PlannedType {
    const members = union.members.map((member, index) => {
      const own =
        union.members.filter((other) => kindsAllowedBy(other).length > 0).length === 1
          ? name
          : memberName(name, labelOf(member) ?? String(index + 1));
      return { schema: member, type: this.nonNullTypeOf([...schemas, member], own, new Set([...chosen, union]), self) };
    });
    return this.unions.join(members, union, name);
  }

  private plainTypeOf(closure: readonly Schema[], name: string, self?: Schema): PlannedType {
    const [kinds, { place }] = [ownKindsOf(closure), closure.at(-1)!];
    for (const { unions } of closure) {
      const ignored = unions.find(onlyRequiresKeys);
      if (ignored) {
        this.warn(
          ignored.owner.place,
          'the type is wider than the schema, since it does not check which of the keys are there',
        );
      }
    }
    if (!kinds) {
      this.warn(place, 'the schema allows any value, so it is mapped as t.json');
      return JSON_TYPE;
    }
    if (this.isLenient && closure.some(({ mayMeanAnyValue }) => mayMeanAnyValue) && !closure.some(shapesValue)) {
      this.warn(place, 'in Swagger 2.0 such an object often allows any value, so it is mapped as t.json');
      return JSON_TYPE;
    }
    const types = [
      ...scalarTypesOf(closure, kinds, this),
      ...(kinds.includes('array') ? [this.arrayOf(closure, name)] : []),
      ...(kinds.includes('object') ? [this.objectOf(closure, name === self?.name ? `${name} Object` : name)] : []),
    ];
    return types.length > 1 ? { kind: 'union', members: types } : (types[0] ?? NEVER);
  }

  private arrayOf(closure: readonly Schema[], name: string): PlannedType {
    const all = closure.flatMap(({ items }) => items ?? []);
    const tuple = closure.findLast(({ prefixItems }) => prefixItems);
    const isFull =
      all.some(({ kinds }) => kinds?.length === 0) ||
      (tuple?.maxItems ?? Infinity) <= (tuple?.prefixItems?.length ?? 0);
    const rest = isFull ? undefined : all.length > 0 ? this.typeOf(all, itemName(name)) : JSON_TYPE;
    if (!tuple) return rest ? { kind: 'array', item: rest } : { kind: 'tuple', items: [] };
    const items = tuple.prefixItems!.map((item, index) => this.typeOf([item], `${name} Item ${index + 1}`));
    if ((tuple.minItems ?? 0) >= items.length) return { kind: 'tuple', items, rest };
    this.warn(
      tuple.place,
      'the type is wider than the schema, since an array that may be shorter has no fixed positions',
    );
    return { kind: 'array', item: this.unions.widest(rest ? [...items, rest] : items, tuple.place, `${name} Item`) };
  }

  private objectOf(closure: readonly Schema[], name: string): PlannedType {
    if (hasFields(closure)) return this.classOf(closure, name);
    return { kind: 'record', item: this.otherValuesOf(closure, `${name} Value`) ?? JSON_TYPE };
  }

  /** The type of the keys that have no field. Undefined where the schemas say nothing of them, or allow none. */
  otherValuesOf(closure: readonly Schema[], name: string): PlannedType | undefined {
    const owner = closure.findLast(({ otherKeys }) => otherKeys);
    if (!owner?.otherKeys?.length) return undefined;
    if (owner.otherKeys.some((schema) => saysNothing(closureOf(schema)))) return JSON_TYPE;
    return this.unions.widest(
      owner.otherKeys.map((schema) => this.typeOf([schema], name)),
      owner.place,
      name,
    );
  }

  private classOf(closure: readonly Schema[], name: string, schema?: Schema): ClassPlan {
    const ids = closure.filter((part) => part === schema || shapesObject(part)).map(({ id }) => id);
    return cached(this.classes, `${schema?.id}:${ids.sort((a, b) => a - b).join()}`, () => {
      const plan: ClassPlan = {
        kind: 'class',
        name,
        schema,
        fields: new Map(),
        description: (schema ?? closure.at(-1)!).description,
      };
      const parent = parentAmong(closure.filter((part) => part !== schema));
      plan.parent = parent && (this.declare(parent) as ClassPlan);
      this.warnOfUnchecked(closure);
      this.declared.push(plan);
      this.later.push(() => planFields(plan, closure, this));
      return plan;
    });
  }
}
