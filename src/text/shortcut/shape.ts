// What the text of a type usually looks like. It is only a guess: a wrong one costs time, and never changes a result.
import type { Tag } from '../../declare/types';
import type { ClassModel } from '../../model/class-model';
import { layoutOf } from '../../model/layout';
import type { Model } from '../../model/model';
import { tagKeyAmongFields } from '../../model/tag-placement';
import { type ClassType, type OneOfType, type Type, withoutNull } from '../../model/type';

export type Shape =
  | { readonly kind: 'string' | 'number' | 'boolean'; readonly nullable: boolean }
  | { readonly kind: 'tag'; readonly tag: Tag }
  | ObjectShape;

export interface ObjectShape {
  readonly kind: 'object';
  readonly nullable: boolean;
  /** In the order in which they are written. The first is never optional. */
  readonly members: readonly Member[];
}

export interface Member {
  readonly key: string;
  readonly shape: Shape;
  readonly optional: boolean;
}

/** These keep the generated code small enough for the engine to optimise, and end a class that contains itself. */
const [MOST_CLASSES, MOST_MEMBERS] = [32, 32];

/** One shape for each class that the type may give, or none unless they all hold only scalars and such objects. */
export function shapesOf(type: ClassType | OneOfType, model: Model): ObjectShape[] | undefined {
  const hierarchy = model.positionOf(type)?.hierarchy;
  if (hierarchy && (tagKeyAmongFields(hierarchy) === undefined || hierarchy.subtypes.some(({ inner }) => inner))) {
    return undefined;
  }
  const shapes: ObjectShape[] = [];
  for (const owner of model.classesOf(type)) {
    const tag = hierarchy?.subtypes.find((subtype) => subtype.type === owner.type)?.tag;
    if (hierarchy && tag === undefined) continue;
    const tags: Member[] = hierarchy
      ? [{ key: hierarchy.property!, shape: { kind: 'tag', tag: tag! }, optional: false }]
      : [];
    const shape = new Describer(model).object(owner, tags, false);
    if (!shape || shapes.push(shape) > MOST_CLASSES) return undefined;
  }
  return shapes.length > 0 ? shapes : undefined;
}

class Describer {
  private room = MOST_MEMBERS;

  constructor(private readonly model: Model) {}

  object(owner: ClassModel, tags: readonly Member[], nullable: boolean): ObjectShape | undefined {
    if (owner.adapter || owner.value || owner.identity) return undefined;
    const members = [...tags];
    const { fields } = layoutOf(
      owner,
      tags.map(({ key }) => ({ key, inline: true })),
    );
    for (const field of fields.filter(({ writes }) => writes)) {
      const shape = this.room-- > 0 && field.prefix === undefined && !field.filter ? this.value(field.type) : undefined;
      if (!shape) return undefined;
      const optional = field.optional || (field.type.kind === 'nullable' && this.model.settings.omitNull);
      members.push({ key: field.key, shape, optional: optional && members.length > 0 });
    }
    if (members.length === 0 || members.some(({ key }) => key in Object.prototype)) return undefined;
    return { kind: 'object', nullable, members };
  }

  private value(declared: Type): Shape | undefined {
    const [type, nullable] = [withoutNull(declared), declared.kind === 'nullable'];
    if (type.kind === 'class' && !this.model.positionOf(type)) {
      return this.object(this.model.classModel(type.class, type.args), [], nullable);
    }
    const kind = type.kind === 'scalar' ? type.json[0] : undefined;
    return kind === 'string' || kind === 'number' || kind === 'boolean' ? { kind, nullable } : undefined;
  }
}
