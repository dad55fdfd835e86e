import type { Type } from '../model/type';
import { cached, isObject } from '../values';

/** Gives each definition a name of its own, and the same name whenever it is asked for again. */
export class Names {
  private readonly byIdentity = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly ids = new WeakMap<object, number>();
  private lastId = 0;

  /** `identity` is all that the definition depends on. `variant` tells it from another of the same name. */
  nameOf(identity: readonly unknown[], wanted: string, variant = ''): string {
    const key = JSON.stringify(
      identity.map((part) => (isObject(part) || typeof part === 'function' ? [this.idOf(part)] : part)),
    );
    return cached(this.byIdentity, key, () => {
      const base = wanted.replace(/[^\w.-]/g, '_') || 'Unnamed';
      let name = this.taken.has(base) ? base + variant : base;
      for (let count = 2; this.taken.has(name); count++) name = `${base}${variant}${count}`;
      this.taken.add(name);
      return name;
    });
  }

  private idOf(thing: object): number {
    return cached(this.ids, thing, () => ++this.lastId);
  }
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
