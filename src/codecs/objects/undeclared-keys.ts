import { ModelError } from '../../errors';
import { holdsData, isColumn, mayHaveBag, propertiesInBag } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import type { Layout } from '../../model/layout';
import { type Bag, cached, isPlainJson, memberOf } from '../../values';
import { quote } from '../../wording';
import { verbatimKeys } from '../core/original-keys';

/** Keys come from the data, so a cache of them must not grow without end. */
const MAX_CACHED_KEYS = 1000;
const LONGEST_CACHED_KEY = 100;
const DEEPEST_DEFAULT = 100;

interface Route {
  /** Null if the key must not be copied. */
  readonly property: string | null;
  readonly isVerbatim: boolean;
}

/** Says which property an undeclared key is copied to, and which key an undeclared property is written under. */
export class UndeclaredKeys {
  private readonly model: ClassModel;
  private readonly routes = new Map<string, Route>();
  private readonly keys = new Map<string, string>();
  /** The undeclared properties of a new instance, before anything was copied to it. */
  private ownByKey: Map<string, string> | undefined;
  private patched = new WeakMap<Bag, Map<string, string>>();

  constructor(private readonly layout: Layout) {
    this.model = layout.owner;
  }

  /**
   * Returns the property that `key` may be copied to, if any. The answer is cached for new instances, which are all
   * alike, but not for the existing instances that a patch changes.
   */
  propertyFor(key: string, target: Bag, isPatch = false): string | undefined {
    const { property, isVerbatim } = isPatch
      ? this.route(
          key,
          target,
          this.model.namer && cached(this.patched, target, () => this.propertiesByKey(target, true)),
        )
      : remembered(this.routes, key, () => this.newRoute(key, target));
    if (property === null) return undefined;
    if (typeof target[property] === 'function') return undefined;
    if (isVerbatim) cached(verbatimKeys, target, () => new Set()).add(key);
    return property;
  }

  /** Says why plain JSON must not replace what the property holds, if that is so. */
  misfitOf(property: string, key: string, target: Bag, isPatch: boolean): string | undefined {
    const current = target[property];
    if (current === undefined || typeof current === 'number' || isPlainJson(current, DEEPEST_DEFAULT)) return undefined;
    const type = (current as object).constructor?.name ?? 'Type';
    return (
      `${this.model.name}.${property} ${isPatch ? 'holds a value' : 'has a default'} that is not plain JSON, which the key ${quote(key)} would replace; ` +
      `declare it with @Field(${EXAMPLE_TYPES.get(type) ?? type}), or keep it out with @Transient()`
    );
  }

  landsAsItIs(key: string, target: Bag): boolean {
    return this.newRoute(key, target).property === key;
  }

  /** Call it before each patch, since the instances may have changed since the last one. */
  forgetPatched(): void {
    this.patched = new WeakMap();
  }

  keyFor(property: string, instance: Bag): string {
    return !this.model.namer || verbatimKeys.get(instance)?.has(property) ? property : this.keyOf(property);
  }

  private keyOf(property: string): string {
    const { namer } = this.model;
    return namer ? remembered(this.keys, property, () => namer.keyOf(property)) : property;
  }

  private newRoute(key: string, target: Bag): Route {
    return this.route(key, target, this.model.namer && (this.ownByKey ??= this.propertiesByKey(target, false)));
  }

  private route(key: string, target: Bag, own: ReadonlyMap<string, string> | undefined): Route {
    const { namer, type } = this.model;
    const property = namer ? (own!.get(key) ?? namer.propertyOf(key) ?? key) : key;
    const member = Object.getOwnPropertyDescriptor(target, property) ?? memberOf(type, property);
    const isBehaviour =
      (member !== undefined && 'get' in member && !holdsData(member) && !(isColumn(member) && mayHaveBag(type))) ||
      this.layout.isInternal(property) ||
      typeof memberOf(type, property)?.value === 'function';
    const isInternal =
      member !== undefined && !isColumn(member) && mayHaveBag(type) && propertiesInBag(target, type) !== undefined;
    const isTaken =
      this.layout.reservedNames.has(key) ||
      this.layout.properties.has(property) ||
      this.model.fields.some(({ tagFrom }) => tagFrom === property) ||
      property in Object.prototype;
    return {
      property: isTaken || isBehaviour || isInternal ? null : property,
      isVerbatim: this.keyOf(property) !== key,
    };
  }

  private propertiesByKey(target: Bag, isPatch: boolean): Map<string, string> {
    const byKey = new Map<string, string>();
    for (const property of Object.keys(target).filter((own) => !this.layout.properties.has(own))) {
      const key = this.keyFor(property, target);
      const other = byKey.get(key);
      // Writing reports an instance that has come to hold two such properties.
      if (other !== undefined && !isPatch) {
        throw new ModelError(
          `${this.model.name}: ${other} and ${property} share the key ${quote(key)}; give one a @Field with another name`,
        );
      }
      byKey.set(key, property);
    }
    return byKey;
  }
}

const EXAMPLE_TYPES = new Map([
  ['Array', '[Item]'],
  ['Object', 't.record(Value)'],
  ['Map', 't.map(Key, Value)'],
  ['Set', 't.set(Item)'],
]);

function remembered<V>(cache: Map<string, V>, key: string, make: () => V): V {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const value = make();
  if (cache.size < MAX_CACHED_KEYS && key.length <= LONGEST_CACHED_KEY) cache.set(key, value);
  return value;
}
