// The `as` option: a subclass that is built wherever its parent would be.
import { type Class, isOrExtends, nameOf } from '../values';
import type { Declaration } from './declaration';
import { classFrom } from './resolver';

/** Only the class's own declaration counts, since a subclass does not inherit `as`. */
export function substituteOf({ type, options }: Declaration): Class | undefined {
  const named = options.as && classFrom(options.as);
  return named && named !== type && isOrExtends(named, type) ? named : undefined;
}

/** The class that the last of this lineage is built in place of, or else that class itself. */
export function originalOf(lineage: readonly Declaration[]): Class {
  return lineage.reduceRight(
    (built, ancestor) => (substituteOf(ancestor) === built ? ancestor.type : built),
    lineage.at(-1)!.type,
  );
}

export function* substituteMistakes(lineage: readonly Declaration[]): Iterable<string> {
  for (const declaration of lineage.filter(({ options }) => options.as)) {
    const [name, substitute] = [nameOf(declaration.type), substituteOf(declaration)];
    if (!substitute) {
      yield `${name}: as gives no subclass of ${name}; write as: () => MySubclass, and make it extend ${name}`;
    }
    const index = lineage.findIndex(({ type }) => type === substitute);
    const between = lineage.slice(lineage.indexOf(declaration) + 1, index + 1);
    for (const { type } of between.filter(({ subType, polymorphic }) => subType ?? polymorphic)) {
      yield `${nameOf(substitute!)} is written with the tag of ${name}, so ${nameOf(type)} can have no @SubType or @Polymorphic; drop that, or drop as`;
    }
  }
}
