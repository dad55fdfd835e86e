// The hierarchy that the entries of a t.oneOf make.
import type { PolymorphicOptions } from '../declare/options';
import { isOptions, isStandardSchema } from '../declare/type-spec';
import { type Bag, type Class, isObject, isOrExtends, isSameJson, nameOf } from '../values';
import { listOf, quote } from '../wording';
import { POLYMORPHIC_RULES, SUBTYPE_RULES, type SubTypeDeclaration } from './declaration';
import type { HierarchySource, Member } from './hierarchy';
import type { Model } from './model';
import { checkedOptions } from './option-rules';
import { classFrom } from './resolver';
import { tagPathWithin, tagPlaceOf } from './tag-placement';
import type { OneOfType, Type } from './type';

export function oneOfSource(type: OneOfType, model: Model): HierarchySource {
  const mistakes: string[] = [];
  const options = optionsOf(type, mistakes);
  const members = membersListedIn(type, model, mistakes, [type]);
  const name =
    members.length > 4 ? `one of ${members.length} classes` : listOf(members.map((member) => nameOf(member.type)));
  return { name, options, tagFilling: type.tagFilling, members, builtAs: model.builtAs, mistakes };
}

function optionsOf({ options }: OneOfType, mistakes: string[] = []): PolymorphicOptions {
  return checkedOptions<PolymorphicOptions>(options, POLYMORPHIC_RULES, 't.oneOf', mistakes);
}

function membersListedIn(oneOf: OneOfType, model: Model, mistakes: string[], entered: readonly OneOfType[]): Member[] {
  const entries = Object.entries(isObject(oneOf.entries) ? oneOf.entries : {});
  if (Array.isArray(oneOf.entries) || entries.length === 0) {
    mistakes.push('t.oneOf takes classes by their tags, as in t.oneOf({ dog: Dog, cat: Cat })');
  }
  const listed = entries.map(([key, entry]) => {
    const where = `t.oneOf, entry ${quote(key)}`;
    const { type: ref, ...rest } = (isOptions(entry) ? entry : { type: entry }) as Bag;
    const declared = { tag: key, ...checkedOptions<SubTypeDeclaration>(rest, SUBTYPE_RULES, where, mistakes) };
    return { where, key, declared, type: typeOfEntry(ref, oneOf, model) };
  });
  const classes = listed.flatMap(({ type }) => (typeof type === 'function' ? type : []));
  const joins = (inner: PolymorphicOptions): boolean => shareTag(optionsOf(oneOf), inner, model);

  const membersOfEntry = ({ where, key, declared, type }: (typeof listed)[number]): Member[] => {
    if (typeof type === 'function') {
      const { polymorphic } = model.lineage(type).at(-1)!;
      // A base that is listed without its subclasses stands for all of them.
      if (!polymorphic || classes.some((other) => other !== type && isOrExtends(other, type))) {
        return [{ ...declared, type }];
      }
      return joins(polymorphic) ? model.membersBelow(type) : [{ ...declared, type, inner: model.hierarchyAt(type) }];
    }
    if (type.kind === 'invalid') {
      mistakes.push(...type.mistakes.map((mistake) => `${where}: ${mistake}`));
      return [];
    }
    if (type.kind === 'oneOf' && joins(optionsOf(type))) {
      return entered.includes(type) ? [] : membersListedIn(type, model, mistakes, [...entered, type]);
    }
    return [{ ...declared, type: model.classAround(type, key), bare: type }];
  };

  const members = new Map<Class, Member>();
  for (const entry of listed) {
    for (const member of membersOfEntry(entry)) {
      if (!members.has(member.type)) members.set(member.type, member);
      else {
        mistakes.push(
          `${entry.where}: its class is listed twice; give one entry a list as its tag (or use aliases, which are rewritten as the main tag)`,
        );
      }
    }
  }
  return [...members.values()];
}

/** A class of the user's, or else any other type. */
function typeOfEntry(ref: unknown, { args }: OneOfType, { types }: Model): Class | Type {
  const type = isStandardSchema(ref) ? undefined : classFrom(ref);
  return type && !types.isBuiltIn(type) ? type : types.resolve(ref, args);
}

/** Whether both keep their tag at the same place among the object's own keys, so that they can be one hierarchy. */
function shareTag(outer: PolymorphicOptions, inner: PolymorphicOptions, { settings }: Model): boolean {
  const [first, second] = [outer, inner].map((options) => tagPathWithin(tagPlaceOf(options, settings.tagStyles)));
  return first !== undefined && isSameJson(first, second);
}
