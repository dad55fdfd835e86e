// Options of a hierarchy that contradict each other, or those of a hierarchy within it.
import type { PolymorphicOptions } from '../declare/options';
import { nameOf } from '../values';
import { quote } from '../wording';
import type { Hierarchy } from './hierarchy';
import { isDeduced, tagPathWithin } from './tag-placement';

export function* optionMistakes(hierarchy: Hierarchy, options: PolymorphicOptions): Iterable<string> {
  const { name, base, style, subtypes, property, content } = hierarchy;
  if (!style.hasContentKey && (options.content ?? options.omitEmpty) !== undefined) {
    yield `${name}: content and omitEmpty need style: 'adjacent'; add it, or drop them`;
  }
  if (style.hasContentKey && property === content) {
    yield `${name}: property and content are both ${quote(content)}; give each its own key`;
  }
  if (options.path && (options.property !== undefined || (options.style ?? 'property') !== 'property')) {
    yield `${name}: path takes the place of property, and works in the property style alone; drop one of the options`;
  }
  if (options.onAmbiguous === 'first' && (base || !isDeduced(hierarchy))) {
    yield `${name}: onAmbiguous: 'first' needs entries in an order of your own; use t.oneOf({ … }, { style: 'deduce' }), or drop it`;
  }
  for (const { type, when } of subtypes) {
    if (when && !isDeduced(hierarchy)) {
      yield `${nameOf(type)}: when needs style: 'deduce' on ${name}; add it, or drop when`;
    }
  }
}

export function* sharedTagKeys(outer: Hierarchy, within: Hierarchy = outer): Iterable<string> {
  const path = tagPathWithin(outer);
  if (!path) return;
  for (const { inner } of within.subtypes) {
    if (!inner) continue;
    if (inner.style.container === 'array') {
      yield `${inner.name} is written as an array, which has no room for the tag of ${outer.name}; choose another style`;
    } else if (outer.path && !inner.style.isFlat) {
      yield `${inner.name} is written inside an envelope, which has no room for the nested tag of ${outer.name}; choose another style`;
    } else if (isOnOnePath(path, inner.path ?? [inner.property])) {
      yield (
        `${inner.name} and ${outer.name} both keep their tag under ${quote(path.join('.'))}; ` +
        `give ${inner.name} another key, or drop its @Polymorphic: subclasses join ${outer.name} at any depth`
      );
    }
    if (inner.style.isFlat) yield* sharedTagKeys(outer, inner);
  }
}

function isOnOnePath(first: readonly unknown[], second: readonly unknown[]): boolean {
  return first.slice(0, second.length).every((key, index) => key === second[index]);
}
