import { throwMistakes } from '../errors';
import { isOrExtends, nameOf } from '../values';
import { quote } from '../wording';
import { lookalikeMistakes, noRoomMistakes } from './bare-members';
import { type ClassModel, idOnTagKey } from './class-model';
import { classesWithin, type Hierarchy, subtypesWithin } from './hierarchy';
import { inlineMistakes } from './inline';
import { kindsOf } from './kinds';
import { isVisible } from './layout';
import { layersOf, memberTypeOf } from './member-types';
import type { Model, Position } from './model';
import { partialMistakes } from './partial';
import { defaultTagMistakes, keptTagMistakes, tagPathMistakes, unitMistakes } from './subtype-mistakes';
import { tagKeyAmongFields } from './tag-placement';
import { type ClassType, type OneOfType, partsOf, type Type, withoutNull } from './type';
import { membersOf } from './unions';

/** `'all'` also reports hierarchies that have no subtype yet, which a call must tolerate until one registers. */
export type Purpose = 'writing' | 'reading' | 'all';

/** A generic class may use itself with ever larger type arguments, so checking stops after this many nested uses. */
const MAX_NESTED_USES = 3;

const ROOT = 'the type argument';

type Checked = Type | ClassModel | Hierarchy;

/** Finds the mistakes in types and all that they reach. What has passed once is not looked at again. */
export class Checker {
  private readonly passed = new WeakSet<Checked>();
  private readonly passedWithOutsideTag = new WeakSet<Type>();
  private seen = new Set<Checked>();
  private mistakes: string[] = [];

  constructor(
    private readonly model: Model,
    private readonly purpose: Purpose,
  ) {}

  /** Throws one ModelError that lists every mistake. */
  check(...types: Type[]): void {
    this.gather(() => types.forEach((type) => this.visit(type, ROOT, [])));
  }

  /** The same, for a root whose tag the call gives. */
  checkWithOutsideTag(type: Type): void {
    if (this.passedWithOutsideTag.has(type)) return;
    this.gather(() => this.visitWithOutsideTag(type, ROOT, [], 'the option tag'));
    this.passedWithOutsideTag.add(type);
  }

  private gather(visit: () => void): void {
    [this.seen, this.mistakes] = [new Set(), []];
    visit();
    throwMistakes(this.mistakes);
    for (const thing of this.seen) this.passed.add(thing);
  }

  /** `within` are the classes through which the type was reached. */
  private visit(type: Type, where: string, within: readonly ClassModel[], hasTagBeside = false): void {
    const position = hasTagBeside ? undefined : this.model.positionOf(type);
    if (position) {
      this.mistakes.push(...keptTagMistakes(position, this.model));
      this.mistakes.push(...[...noRoomMistakes(position.hierarchy)].map((mistake) => `${where}: ${mistake}`));
    }
    if (type.kind === 'invalid') this.mistakes.push(...type.mistakes.map((mistake) => `${where}: ${mistake}`));
    if (!this.isNew(type)) return;
    if (type.kind === 'partial') {
      this.mistakes.push(
        ...partialMistakes(type.item as ClassType, this.model).map((mistake) => `${where}: ${mistake}`),
      );
    }
    const anonymous = type.kind === 'ref' && this.model.classesOf(type.item).find(({ identity }) => !identity);
    if (anonymous) {
      this.mistakes.push(`${where}: t.ref needs an id; give ${anonymous.name} @Mapped({ identity: true })`);
    }
    if (type.kind === 'union') this.checkUnion(membersOf(type.members, this.model), where);
    if (type.kind === 'class' || type.kind === 'oneOf') this.visitClasses(type, where, within);
    for (const part of partsOf(type)) this.visit(part, where, within);
  }

  private isNew(thing: Checked): boolean {
    return !this.passed.has(thing) && !this.seen.has(thing) && Boolean(this.seen.add(thing));
  }

  private visitClasses(type: ClassType | OneOfType, where: string, within: readonly ClassModel[]): void {
    const position = this.model.positionOf(type);
    if (position) this.checkPosition(position, where);
    if (type.kind === 'class') {
      const declarations = [...this.model.lineage(type.class), ...this.model.straysBelow(type.class)];
      this.mistakes.push(...declarations.flatMap(({ mistakes }) => mistakes));
    }
    for (const body of this.model.classesOf(type)) {
      if (!this.isNew(body) || within.filter((outer) => outer.type === body.type).length >= MAX_NESTED_USES) continue;
      this.mistakes.push(...body.mistakes, ...(this.purpose === 'writing' ? [] : body.readingMistakes));
      this.mistakes.push(...inlineMistakes(body, [], this.model));
      for (const field of body.fields) {
        const { type: own, label, tagFrom } = field;
        if (tagFrom === undefined) this.visit(own, label, [...within, body]);
        else {
          this.visitWithOutsideTag(
            own,
            label,
            [...within, body],
            'tagFrom',
            isVisible(field) ? { owner: body, key: tagFrom } : null,
          );
        }
      }
    }
  }

  private checkPosition(position: Position, where: string): void {
    const { hierarchy, expected } = position;
    if (this.isNew(hierarchy)) {
      this.mistakes.push(
        ...hierarchy.mistakes.map((mistake) => (hierarchy.base ? mistake : `${where}: ${mistake}`)),
        ...unitMistakes(hierarchy, this.model),
        ...tagPathMistakes(hierarchy, this.model),
        ...(this.purpose === 'all' ? defaultTagMistakes(hierarchy, this.model) : []),

        ...[...lookalikeMistakes(hierarchy, this.model)].map((mistake) => `${where}: ${mistake}`),
      );
    }
    const subtypes = subtypesWithin(hierarchy, expected);
    for (const { inner } of subtypes) if (inner) this.checkPosition({ hierarchy: inner, expected, args: [] }, where);
    for (const type of tagKeyAmongFields(hierarchy) !== undefined ? classesWithin(hierarchy, expected) : []) {
      const { name, identity } = this.model.classModel(type);
      this.mistakes.push(...inlineMistakes(this.model.classModel(type), [hierarchy.property!], this.model));
      if (identity && identity.key === hierarchy.property) this.mistakes.push(idOnTagKey(name, identity.key));
    }
    for (const [{ type, tag }, fresh] of this.purpose === 'all' ? hierarchy.superseded : []) {
      if (isOrExtends(fresh.type, type)) continue;
      this.mistakes.push(
        `${hierarchy.name}: two classes named ${nameOf(type)} share the tag ${quote(tag)}, and only the newer is read; ` +
          'load their module once, or give each its own tag',
      );
    }
    const isFallback = expected === hierarchy.onUnknown || expected === hierarchy.onMissing;
    if (this.purpose === 'all' && expected && subtypes.length === 0 && !isFallback) {
      this.mistakes.push(
        `${nameOf(expected)} has no @SubType at or below it; add the decorator, import the subclasses' modules, ` +
          `and make sure that they extend ${hierarchy.name} (implements is not enough)`,
      );
    }
  }

  /** `holder` is where the owner keeps the tag. It is absent for the root, and null for a hidden field. */
  private visitWithOutsideTag(
    type: Type,
    where: string,
    within: readonly ClassModel[],
    option: string,
    holder?: { owner: ClassModel; key: string } | null,
  ): void {
    const member: Type = memberTypeOf(type);
    const position = this.model.positionOf(member);
    if (position && holder !== null) this.mistakes.push(...keptTagMistakes(position, this.model, holder));
    if (!position && (member as Type).kind !== 'invalid') {
      this.mistakes.push(
        `${where}: ${option} needs a @Polymorphic class or a t.oneOf, or a collection of one, as the type; change one of them`,
      );
    }
    for (const layer of layersOf(type)) if (layer.kind === 'map') this.visit(layer.key, where, within);
    this.visit(member, where, within, true);
  }

  private checkUnion(members: readonly Type[], where: string): void {
    const scalars = members.filter((member) =>
      (['string', 'number'] as const).some((kind) => kindsOf(member, this.model).own.has(kind)),
    );
    if (scalars.length > 1 && scalars.some((member) => withoutNull(member).kind === 'ref')) {
      this.mistakes.push(`${where}: t.union cannot tell the id of a t.ref from a string or a number; drop one of them`);
    }
    for (const kind of ['object', 'array'] as const) {
      if (members.filter((member) => kindsOf(member, this.model).own.has(kind)).length < 2) continue;
      const remedy = kind === 'object' ? "t.oneOf({ … }, { style: 'deduce' })" : '[t.union(…)]';
      this.mistakes.push(`${where}: t.union cannot tell two ${kind} members apart; use ${remedy}`);
    }
  }
}
