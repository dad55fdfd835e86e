import type { Undeclared } from '../declare/options';
import { registry } from '../declare/registry';
import type { Tag } from '../declare/types';
import { cached, type Class, isOrExtends, lineageOf, nameOf } from '../values';
import { type ClassModel, declaresAnything, describeClass } from './class-model';
import { type Declaration, declarationOf } from './declaration';
import { classesWithin, describeHierarchy, type Hierarchy, type Member, narrowedTo, placesOf } from './hierarchy';
import { addCarriedMembers, mappedSourcesOf } from './mapped-types';
import { oneOfSource } from './one-of';
import { Resolver } from './resolver';
import type { Settings } from './settings';
import { originalOf, substituteOf } from './substitutes';
import type { Supplement } from './supplement';
import type { StyleName, TagPlacement } from './tag-placement';
import type { ClassType, OneOfType, Type } from './type';

/** A place in the data that holds a member of a hierarchy. */
export interface Position {
  readonly hierarchy: Hierarchy;
  /** The declared class, which narrows the choice. Absent for `t.oneOf`. */
  readonly expected?: Class;
  readonly args: readonly Type[];
}

export interface ModelSettings extends Settings {
  readonly tagStyles: Record<StyleName, TagPlacement>;
  readonly supplementOf: (type: Class, model: Model) => Supplement;
}

/** Describes classes and hierarchies on demand, once each. A later declaration calls for a new model. */
export class Model {
  readonly types: Resolver;
  private readonly declarations = new WeakMap<Class, Declaration>();
  private readonly classes = new WeakMap<ClassType, ClassModel>();
  private readonly declaring = new WeakMap<Class, boolean>();
  private readonly bareTypes = new WeakMap<Class, Type>();
  private readonly hierarchies = new WeakMap<Class | OneOfType, Hierarchy>();

  constructor(readonly settings: ModelSettings) {
    this.types = new Resolver(settings.dates, (type) => settings.mappings.some((mapping) => mapping.type === type));
  }

  classModel(type: Class, args: readonly Type[] = []): ClassModel {
    const owner = this.types.classType(type, args);
    return cached(this.classes, owner, () => {
      const mappedFrom = mappedSourcesOf(type).map((source) => this.classModel(source));
      const supplement = this.settings.supplementOf(type, this);
      return describeClass(owner, this.lineage(type), mappedFrom, supplement, this.settings, this.types);
    });
  }

  /** Undefined where the type is not polymorphic. */
  positionOf(type: Type): Position | undefined {
    if (type.kind === 'oneOf') {
      return { hierarchy: cached(this.hierarchies, type, () => this.oneOf(type)), args: type.among?.[0].args ?? [] };
    }
    if (type.kind !== 'class') return undefined;
    const root = this.rootOf(type.class);
    return root && { hierarchy: this.hierarchyAt(root), expected: type.class, args: type.args };
  }

  /** Every class that reading the type may give. */
  classesOf(type: ClassType | OneOfType): ClassModel[] {
    const position = this.positionOf(type);
    if (!position) return [this.builtModel(type as ClassType)];
    return classesWithin(position.hierarchy, position.expected).map((member) => this.classModel(member, position.args));
  }

  /** A value of the type is an instance of one of these. */
  basesOf(type: ClassType | OneOfType): Class[] {
    return type.kind === 'class' ? [type.class] : this.classesOf(type).map((body) => body.original);
  }

  /** The class that is built where this one would be: itself, unless its `as` option names another. */
  readonly builtAs = (type: Class): Class => {
    const substitute = substituteOf(this.declaration(type));
    return substitute ? this.builtAs(substitute) : type;
  };

  /** The model of the class that is built for a declared one. */
  builtModel(type: ClassType): ClassModel {
    return this.classModel(this.builtAs(type.class), type.args);
  }

  /** The tags that a class has in its own hierarchies, by their keys. */
  tagsOf(type: Class): Map<string, Tag> {
    const places = placesOf(type, this.positionOf(this.types.classType(type))?.hierarchy);
    return new Map(
      places.flatMap(({ hierarchy: { property }, subtype }) =>
        property === undefined ? [] : [[property, subtype.tag]],
      ),
    );
  }

  /** The keys of the tags of the class's hierarchies, whether or not it has a tag of its own. */
  tagKeysOf(type: Class): string[] {
    const outermost = this.positionOf(this.types.classType(type))?.hierarchy.property;
    return [...new Set([...(outermost === undefined ? [] : [outermost]), ...this.tagsOf(type).keys()])];
  }

  /** Whether the class or an ancestor has a declaration of ours. */
  declares(type: Class): boolean {
    return this.declaring.get(type) ?? cached(this.declaring, type, () => this.lineage(type).some(declaresAnything));
  }

  /** The tag that the class declares for itself, in whatever style. */
  ownTagOf(type: Class): Tag | undefined {
    const original = originalOf(this.lineage(type));
    const { subType } = this.declaration(original);
    return subType && [subType.tag ?? original.name].flat()[0];
  }

  /** The policy for keys that stand around a hierarchy's values, as in the adjacent style. */
  undeclaredAround({ hierarchy }: Position): Undeclared {
    const { origin, base = origin } = hierarchy;
    return base ? this.classModel(base).undeclared : this.settings.undeclared;
  }

  /** The declarations of the class and its ancestors, base first. */
  lineage(type: Class): Declaration[] {
    return lineageOf(type).map((ancestor) => this.declaration(ancestor));
  }

  /** The subclasses that have a tag but no hierarchy, which suggests that `type` was meant to be their base. */
  straysBelow(type: Class): Declaration[] {
    return this.knownBelow(type)
      .filter((below) => below !== type && this.declaration(below).subType && !this.baseJoinedBy(below))
      .map((stray) => this.declaration(stray));
  }

  /** A value class around a type, so that whatever describes a subtype can describe that type too. */
  classAround(type: Type, name: string): Class {
    const around = Object.defineProperty(class {}, 'name', { value: name.charAt(0).toUpperCase() + name.slice(1) });
    const options = { value: 'value', fields: { value: this.types.refTo(type) } };
    this.declarations.set(around, declarationOf(around, [{ type: around, options }]));
    this.bareTypes.set(around, type);
    return around;
  }

  /** The type that a class from `classAround` stands for. */
  bareTypeOf(type: Class): Type | undefined {
    return this.bareTypes.get(type);
  }

  /** The subtypes of the hierarchy that `base` starts. */
  membersBelow(base: Class): Member[] {
    return this.knownBelow(base)
      .filter((type) => this.baseJoinedBy(type) === base)
      .map((type) => {
        const { subType, polymorphic } = this.declaration(type);
        return { ...subType, type, inner: polymorphic && type !== base ? this.hierarchyAt(type) : undefined };
      });
  }

  hierarchyAt(base: Class): Hierarchy {
    return cached(this.hierarchies, base, () => {
      const [{ polymorphic, mistakes }, members] = [this.declaration(base), this.membersBelow(base)];
      return describeHierarchy(
        { name: nameOf(base), base, options: polymorphic!, members, builtAs: this.builtAs, mistakes: [...mistakes] },
        this.settings.tagStyles,
      );
    });
  }

  private declaration(type: Class): Declaration {
    return cached(this.declarations, type, () => {
      const mappings = this.settings.mappings.filter((mapping) => mapping.type === type);
      const declaration = declarationOf(type, mappings);
      addCarriedMembers(declaration, (source) => this.lineage(source));
      if (declaration.subType && !declaration.polymorphic && !this.baseAbove(type)) {
        const parent = lineageOf(type).at(-2);
        const remedy = parent
          ? `add @Polymorphic to ${nameOf(parent)}`
          : 'make it extend one (implements is not enough)';
        declaration.mistakes.push(
          `${nameOf(type)} has @SubType but no @Polymorphic base class; ${remedy}, or list it in t.oneOf instead`,
        );
      }
      return declaration;
    });
  }

  /** The classes at or below `base` that have `@SubType` or a mapping. */
  private knownBelow(base: Class): Class[] {
    const mapped = this.settings.mappings.map(({ type }) => type).filter((type) => isOrExtends(type, base));
    return [...new Set([...(registry.subtypes.get(base) ?? []), ...mapped])];
  }

  private baseAbove(type: Class): Class | undefined {
    const ancestors = lineageOf(type).slice(0, -1).reverse();
    return ancestors.find((ancestor) => this.declaration(ancestor).polymorphic);
  }

  /** The base of the hierarchy in which a class with `@SubType` has its tag. */
  private baseJoinedBy(type: Class): Class | undefined {
    const { subType, polymorphic } = this.declaration(type);
    return subType && (this.baseAbove(type) ?? (polymorphic && type));
  }

  private rootOf(type: Class): Class | undefined {
    const base = this.declaration(type).polymorphic ? type : this.baseAbove(type);
    const outer = base && this.baseJoinedBy(base);
    return outer && outer !== base ? this.rootOf(outer) : base;
  }

  private oneOf(type: OneOfType): Hierarchy {
    const { among } = type;
    if (!among) return describeHierarchy(oneOfSource(type, this), this.settings.tagStyles);
    return narrowedTo(
      among.map((member) => member.class),
      this.positionOf(among[0])!.hierarchy,
    );
  }
}
