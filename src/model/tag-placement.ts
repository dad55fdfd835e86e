import type { PolymorphicOptions } from '../declare/options';
import type { Tag } from '../declare/types';
import type { Key } from '../errors';
import type { Hierarchy } from './hierarchy';

/** The `path` option chooses the style `'nested'`. */
export type StyleName = NonNullable<PolymorphicOptions['style']> | 'nested';

/** Where a tag style puts the tag and the content. Everything that depends on the style asks this, and never its name. */
export interface TagPlacement {
  /** The kind of JSON that holds the tag. It is absent where there is no tag, and the subtype is deduced. */
  readonly container?: 'object' | 'array';
  /** The content is the JSON itself, so the tags of outer hierarchies can stand among its keys. */
  readonly isFlat?: boolean;
  /** The tag is the value under the key that the `property` option names. */
  readonly hasTagKey?: boolean;
  /** The content is the value under the key that the `content` option names. */
  readonly hasContentKey?: boolean;
  /** The tag is itself the key of the content. */
  readonly isKeyedByTag?: boolean;
  /** A subtype with no fields is written as its bare tag. */
  readonly hasBareUnits?: boolean;
  /** Finds the tag without choosing a subtype. Given the value that the JSON is meant for, it finds the content too. */
  locate(json: unknown, hierarchy: Hierarchy, meantFor?: MeantFor): Located;
}

export interface MeantFor {
  /** The tag of the value, which the JSON need not repeat. */
  readonly tag: Tag | undefined;
  /** The keys of the tags of outer hierarchies. */
  readonly outerKeys: readonly string[];
}

export interface Located {
  readonly tag?: unknown;
  readonly tagPath?: readonly Key[];
  /** Absent where the content is the JSON itself. */
  readonly contentKey?: Key;
}

export function tagPlaceOf(
  options: PolymorphicOptions,
  styles: Record<StyleName, TagPlacement>,
): Pick<Hierarchy, 'style' | 'property' | 'path'> {
  const { path } = options;
  if (path) return path.length > 1 ? { style: styles.nested, path } : { style: styles.property, property: path[0] };
  const style = styles[options.style ?? 'property'];
  return { style, property: options.property ?? (style.hasTagKey ? 'type' : undefined) };
}

export function isDeduced({ style }: Hierarchy): boolean {
  return style.container === undefined;
}

/** The keys that lead to the tag, if it stands within the subtype's own object. */
export function tagPathWithin({
  style,
  property,
  path,
}: Pick<Hierarchy, 'style' | 'property' | 'path'>): readonly string[] | undefined {
  return path ?? (style.isFlat && style.hasTagKey ? [property!] : undefined);
}

/** The key of the tag, if it stands among the keys of the subtype's own fields. */
export function tagKeyAmongFields({ style, property }: Hierarchy): string | undefined {
  return style.isFlat && style.hasTagKey ? property : undefined;
}
