import type { PolymorphicOptions } from '../declare/options';
import type { TagFilling } from '../declare/type-spec';
import type { Tag } from '../declare/types';
import { type Class, isOrExtends, nameOf } from '../values';
import { listOf, quote } from '../wording';
import type { SubTypeDeclaration } from './declaration';
import { optionMistakes, sharedTagKeys } from './hierarchy-mistakes';
import { classFrom } from './resolver';
import { type StyleName, type TagPlacement, tagPlaceOf } from './tag-placement';
import type { Type } from './type';

/** What to do with a missing or unknown tag: a class is the one to read. */
export type Fallback = 'error' | 'null' | 'skip' | Class;

export interface Subtype {
  readonly type: Class;
  readonly tag: Tag;
  /** All the subtype's tags, starting with `tag`. Unlike an alias, each is written back as it was read. */
  readonly tags: readonly Tag[];
  readonly aliases: readonly Tag[];
  readonly unit: boolean;
  readonly when?: (json: unknown) => boolean;
  /** For an entry of `t.oneOf` that is no class: its type. `type` is then a value class that is never instantiated. */
  readonly bare?: Type;
  /** The hierarchy that this subtype starts. */
  readonly inner?: Hierarchy;
}

export interface Hierarchy {
  readonly name: string;
  /** Absent for `t.oneOf`. */
  readonly base?: Class;
  /** If this is a subset of a hierarchy, as a union lists it, the base class of the whole hierarchy. */
  readonly origin?: Class;
  readonly style: TagPlacement;
  /** The key of the tag, where there is one. */
  readonly property?: string;
  /** The keys that lead to the tag, where it stands in a nested object. */
  readonly path?: readonly string[];
  readonly content: NonNullable<PolymorphicOptions['content']>;
  readonly omitEmpty: boolean;
  readonly ignoreCase: boolean;
  readonly tagFilling?: TagFilling;
  readonly subtypes: readonly Subtype[];
  /**
   * The subtypes that are still written but no longer read, each with the subtype that is read in its place: the
   * subclass that its `as` option names, or the newest class of its name and tag, if its module has run again.
   */
  readonly superseded: ReadonlyMap<Subtype, Subtype>;
  readonly defaultTag?: Tag;
  readonly defaultSubtype?: Subtype;
  readonly onMissing: Fallback;
  readonly onUnknown: Fallback;
  readonly onAmbiguous?: PolymorphicOptions['onAmbiguous'];
  /** The subtype that has this tag or alias. */
  find(tag: unknown): Subtype | undefined;
  readonly mistakes: readonly string[];
}

export type Member = SubTypeDeclaration & Pick<Subtype, 'type' | 'inner' | 'bare'>;

export interface HierarchySource {
  readonly name: string;
  readonly base?: Class;
  readonly options: PolymorphicOptions;
  readonly tagFilling?: TagFilling;
  readonly members: readonly Member[];
  /** The class that reading builds for a class, by the `as` option. */
  readonly builtAs: (type: Class) => Class;
  readonly mistakes: string[];
}

export const isTag = (value: unknown): value is Tag =>
  typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

export function describeHierarchy(source: HierarchySource, styles: Record<StyleName, TagPlacement>): Hierarchy {
  const { name, base, options, tagFilling, mistakes } = source;
  const place = tagPlaceOf(options, styles);
  const { content = 'value', omitEmpty = false, ignoreCase = false, defaultTag } = options;
  const declared: Subtype[] = source.members.map(
    ({ type, tag = type.name, aliases = [], unit = false, when, inner, bare }) => {
      const tags = [tag].flat();
      return { type, tag: tags[0], tags, aliases, unit, when, inner, bare };
    },
  );
  const fold = (tag: Tag): string => folded(tag, ignoreCase);
  const byTag = new Map<string, Subtype>();
  const superseded = base ? reloadedAmong(declared) : new Map<Subtype, Subtype>();
  const subtypes = declared.flatMap((subtype) => {
    const type = source.builtAs(subtype.type);
    if (type === subtype.type || subtype.inner || superseded.has(subtype)) return subtype;
    superseded.set(subtype, { ...subtype, type });
    return [subtype, superseded.get(subtype)!];
  });
  for (const subtype of subtypes.filter((candidate) => !superseded.has(candidate))) {
    for (const tag of [...subtype.tags, ...subtype.aliases]) {
      const owner = byTag.get(fold(tag)) ?? subtype;
      if (owner === subtype) byTag.set(fold(tag), subtype);
      else mistakes.push(`${name}: ${bothOf(owner, subtype)} share the tag ${quote(tag)}; give each its own`);
    }
  }
  const find = (tag: unknown): Subtype | undefined => (isTag(tag) ? byTag.get(fold(tag)) : undefined);
  const hierarchy: Hierarchy = {
    name,
    base,
    ...place,
    content,
    omitEmpty,
    ignoreCase,
    tagFilling,
    subtypes,
    superseded,
    defaultTag,
    defaultSubtype: find(defaultTag),
    onMissing: fallbackOf('onMissing', source),
    onUnknown: fallbackOf('onUnknown', source),
    onAmbiguous: options.onAmbiguous,
    find,
    mistakes,
  };
  mistakes.push(...optionMistakes(hierarchy, options), ...sharedTagKeys(hierarchy));
  if (defaultTag !== undefined && !hierarchy.defaultSubtype) {
    mistakes.push(`${name}: no subtype has the defaultTag ${quote(defaultTag)}; fix it, or import that subclass`);
  }
  return hierarchy;
}

/** The subtypes that a value declared as `expected` may be, or lie within. */
export function subtypesWithin({ subtypes, superseded }: Hierarchy, expected: Class | undefined): Subtype[] {
  const fits = ({ type, inner }: Subtype): boolean =>
    !expected || isOrExtends(type, expected) || (inner !== undefined && isOrExtends(expected, type));
  return subtypes.filter((subtype) => fits(subtype) && !(superseded.has(subtype) && fits(superseded.get(subtype)!)));
}

function reloadedAmong(subtypes: readonly Subtype[]): Map<Subtype, Subtype> {
  const keyOf = ({ type, tag }: Subtype): string => JSON.stringify([type.name, tag]);
  const newest = new Map(subtypes.map((subtype) => [keyOf(subtype), subtype]));
  const pairs = subtypes.map((subtype) => [subtype, newest.get(keyOf(subtype))!] as const);
  return new Map(pairs.filter(([old, fresh]) => old.type.name !== '' && !isOrExtends(fresh.type, old.type)));
}

/** The subtype's own spelling of a tag that finds it. An alias gives the main tag. */
export function keptTag(given: unknown, { tag, tags }: Subtype, { ignoreCase }: Hierarchy): Tag {
  if (tags.length === 1 || !isTag(given)) return tag;
  return tags.find((own) => folded(own, ignoreCase) === folded(given, ignoreCase)) ?? tag;
}

function folded(tag: Tag, ignoreCase: boolean): string {
  return ignoreCase ? String(tag).toLowerCase() : String(tag);
}

/** Whether a value finds the same subtype as the tag, or spells the same unknown tag. */
export function isSameTag(value: unknown, tag: Tag | undefined, hierarchy: Hierarchy): boolean {
  const subtype = hierarchy.find(tag);
  return subtype
    ? hierarchy.find(value) === subtype
    : isTag(value) && tag !== undefined && String(value) === String(tag);
}

/** The hierarchy with only the subtypes at or below these classes. The tags of the others are still known, as wrong. */
export function narrowedTo(classes: readonly Class[], whole: Hierarchy): Hierarchy {
  const isWithin = (type: Class): boolean => classes.some((listed) => isOrExtends(type, listed));
  const kept = new Map<Subtype | undefined, Subtype>();
  for (const subtype of classes.flatMap((listed) => subtypesWithin(whole, listed))) {
    const { type, inner } = subtype;
    kept.set(subtype, inner && !isWithin(type) ? { ...subtype, inner: narrowedTo(classes, inner) } : subtype);
  }
  const superseded = new Map([...whole.superseded].filter(([old, fresh]) => isWithin(old.type) && kept.has(fresh)));
  const fallback = (given: Fallback): Fallback => (typeof given === 'string' || isWithin(given) ? given : 'error');
  return {
    ...whole,
    name: listOf(classes.map(nameOf)),
    base: undefined,
    origin: whole.base,
    subtypes: [...kept.values(), ...superseded.keys()],
    superseded,
    defaultSubtype: kept.get(whole.defaultSubtype),
    onMissing: fallback(whole.onMissing),
    onUnknown: fallback(whole.onUnknown),
    find: (tag) => kept.get(whole.find(tag)) ?? whole.find(tag),
  };
}

/** The subtype that instances of the class are written as. */
export function subtypeOf(type: Class, { subtypes }: Hierarchy): Subtype | undefined {
  return subtypes.find((member) => (member.inner ? isOrExtends(type, member.type) : member.type === type));
}

/** The class's subtype in `root`, then in each inner hierarchy. */
export function placesOf(type: Class, root: Hierarchy | undefined): { hierarchy: Hierarchy; subtype: Subtype }[] {
  const subtype = root && subtypeOf(type, root);
  return subtype ? [{ hierarchy: root, subtype }, ...placesOf(type, subtype.inner)] : [];
}

/** The class that an inner hierarchy expects: `expected` if it extends the inner base, and otherwise the inner base. */
export function narrowed(expected: Class | undefined, innerBase: Class): Class {
  return expected && isOrExtends(expected, innerBase) ? expected : innerBase;
}

/** What a missing tag means. Java services leave the tag out where the declared class is itself a subtype. */
export function assumedSubtype(hierarchy: Hierarchy, expected: Class | undefined): Subtype | undefined {
  const isDeclared = ({ type, inner }: Subtype): boolean => (inner ? isOrExtends(expected!, type) : type === expected);
  const own = expected && expected !== hierarchy.base ? hierarchy.subtypes.find(isDeclared) : undefined;
  const wanted = own ? [own, hierarchy.superseded.get(own)] : [hierarchy.defaultSubtype];
  return subtypesWithin(hierarchy, expected).find((subtype) => wanted.includes(subtype));
}

/** Every class that reading may give, with those of inner hierarchies and the fallbacks. */
export function classesWithin(hierarchy: Hierarchy, expected: Class | undefined): Class[] {
  const fallbacks = [hierarchy.onMissing, hierarchy.onUnknown].filter((fallback) => typeof fallback === 'function');
  const classes = [
    ...subtypesWithin(hierarchy, expected).flatMap(({ type, inner }) =>
      inner ? classesWithin(inner, expected) : type,
    ),
    ...fallbacks.filter((fallback) => !expected || isOrExtends(fallback, expected)),
  ];
  return [...new Set(classes)];
}

function bothOf(first: Subtype, second: Subtype): string {
  return listOf([nameOf(first.type), nameOf(second.type)], 'and');
}

function fallbackOf(
  option: 'onMissing' | 'onUnknown',
  { name, base, options, builtAs, mistakes }: HierarchySource,
): Fallback {
  const given = options[option] ?? 'error';
  if (typeof given === 'string') return given;
  const type = classFrom(given);
  if (!type) mistakes.push(`${name}: ${option} gives no class; write ${option}: () => MyClass, and import its module`);
  else if (base && !isOrExtends(type, base)) {
    mistakes.push(`${name}: ${option} gives ${nameOf(type)}; make it extend ${name}`);
  } else return builtAs(type);
  return 'error';
}
