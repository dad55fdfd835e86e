import type { Hierarchy } from '../model/hierarchy';
import type { Model } from '../model/model';
import type { Type } from '../model/type';
import { type Bag, cached, isObject } from '../values';

/** Gives each definition a name of its own, and the same name whenever it is asked for again. */
export class Names {
  private readonly byIdentity = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly ids = new WeakMap<object, number>();
  private lastId = 0;

  /** `identity` is all that the definition depends on. `variant` tells it from another of the same name. */
  nameOf(identity: readonly unknown[], model: Model, wanted: string, variant = ''): string {
    const key = JSON.stringify(this.shapeOf(identity, model, new Map()));
    return cached(this.byIdentity, key, () => {
      const base = wanted.replace(/[^\w.-]/g, '_') || 'Unnamed';
      let name = this.taken.has(base) ? base + variant : base;
      for (let count = 2; this.taken.has(name); count++) name = `${base}${variant}${count}`;
      this.taken.add(name);
      return name;
    });
  }

  /**
   * Classes count by identity. Types and hierarchies count by what they are made of, so that one which is built anew
   * for each call keeps its name. `seen` numbers the objects, for those that recur.
   */
  private shapeOf(part: unknown, model: Model, seen: Map<object, number>): unknown {
    if (typeof part === 'function') return { class: this.idOf(part) };
    if (!isObject(part)) return part;
    if (seen.has(part)) return { seen: seen.get(part) };
    seen.set(part, seen.size);
    const shapeOf = (inner: unknown): unknown => this.shapeOf(inner, model, seen);
    if (Array.isArray(part)) return part.map(shapeOf);
    return Object.entries(schemaPartsOf(part, model)).map(([key, inner]) => [key, shapeOf(inner)]);
  }

  private idOf(thing: object): number {
    return cached(this.ids, thing, () => ++this.lastId);
  }
}

/**
 * The parts of a type or hierarchy that affect its schema. Callbacks are left out, since they may be new in each call.
 */
function schemaPartsOf(part: object, model: Model): object {
  if (Array.isArray((part as Bag).subtypes)) return schemaPartsOfHierarchy(part as Hierarchy);
  const type = part as Type;
  if (type.kind === 'oneOf' && isObject(type.entries)) return schemaPartsOfHierarchy(model.positionOf(type)!.hierarchy);
  if (type.kind === 'rule' && isObject(type.standard)) return { validate: type.standard.validate };
  if (type.kind === 'custom' && isObject(type.wire)) return { wire: type.wire };
  return type.kind === 'scalar' && isObject(type.options) ? { ...type, ref: undefined } : part;
}

function schemaPartsOfHierarchy(hierarchy: Hierarchy): object {
  const { content, subtypes, defaultSubtype } = hierarchy;
  return {
    ...hierarchy,
    find: undefined,
    superseded: undefined,
    content: typeof content === 'string' ? content : subtypes.map(({ tag }) => content(tag)),
    subtypes: subtypes.map((subtype) => ({ ...subtype, when: subtype.when !== undefined })),
    defaultSubtype: defaultSubtype?.tag,
  };
}

/** `PageOfAnimal` */
export function genericName(name: string, args: readonly Type[]): string {
  return args.length === 0 ? name : `${name}Of${args.map(typeName).join('And')}`;
}

function typeName(type: Type): string {
  if (type.kind === 'class') return genericName(type.class.name, type.args);
  if (type.kind === 'array') return `${typeName(type.item)}List`;
  const word = type.kind === 'scalar' ? type.name : type.kind;
  return word[0].toUpperCase() + word.slice(1);
}
