// Joins the members of a union into a type that t.union can read: at most one member for objects, and one for arrays.
import type { Tag } from '../../declare/types';
import { cached } from '../../values';
import type { Place } from '../place';
import type { Schema } from '../schema/schema';
import {
  type ChoicePlan,
  isSameType,
  JSON_TYPE,
  NEVER,
  orNull,
  partsOfPlanned,
  type PlannedType,
  type ScalarKind,
} from './plan';
import type { Planner } from './planner';

export interface UnionMember {
  readonly schema?: Schema;
  readonly type: PlannedType;
}

type Group = 'scalar' | 'array' | 'object';

/** t.union tries scalars in order, and a bigint also reads a string. */
const SCALAR_ORDER = ['literal', 'date', 'string', 'int', 'number', 'bigint', 'boolean'];

export class Unions {
  private readonly choices = new Map<string, ChoicePlan>();
  private readonly ids = new Map<PlannedType | undefined, number>();
  private readonly widening = new Set<string>();

  constructor(private readonly planner: Planner) {}

  /** A type for the values of any of these, such as the items of two arrays. */
  widest(types: readonly PlannedType[], place: Place, name: string): PlannedType {
    const distinct = types.filter((type, index) => types.findIndex((other) => isSameType(other, type)) === index);
    if (distinct.length === 1) return distinct[0];
    const key = distinct.map((type) => this.idOf(type)).join();
    if (this.widening.has(key)) return this.giveUp(place);
    this.widening.add(key);
    const members = distinct.map((type) => ({ type: type.kind === 'nullable' ? type.item : type }));
    const type = this.join(members, { isExclusive: false, owner: { place } }, name);
    this.widening.delete(key);
    return orNull(
      type,
      distinct.some(({ kind }) => kind === 'nullable'),
    );
  }

  join(
    all: readonly UnionMember[],
    union: { isExclusive: boolean; owner: Pick<Schema, 'place' | 'discriminator'> },
    name: string,
  ): PlannedType {
    const members = all.filter(({ type }) => type.kind !== 'never');
    if (members.length < 2 && !union.owner.discriminator) return members[0]?.type ?? NEVER;
    const { place } = union.owner;
    const pieces = members.flatMap(({ schema, type }) =>
      this.piecesOf(type).map((piece) => ({ schema, whole: type, piece })),
    );
    if (pieces.some(({ piece }) => piece.kind === 'constant')) return this.giveUp(place);
    if (pieces.some(({ piece }) => piece.kind === 'json')) return JSON_TYPE;

    const joined = (['scalar', 'array', 'object'] as const).flatMap((group): PlannedType[] => {
      const own = pieces.filter(({ piece }) => groupOf(piece) === group);
      const types = own.map(({ piece }) => piece);
      const [{ whole } = { whole: NEVER }] = own;
      // A constant that has the group to itself keeps its name.
      const isAlone =
        whole.kind === 'constant' && pieces.every((other) => (other.whole === whole) === own.includes(other));
      if (isAlone || own.length === 0) return isAlone ? [whole] : [];
      if (group === 'scalar') return joinedScalars(types);
      if (group === 'array') return [this.joinedArrays(types, place, name)];
      return [
        this.joinedObjects(
          own.map(({ schema, piece }) => ({ schema, type: piece })),
          union,
          pieces.length > own.length ? `${name} Object` : name,
        ),
      ];
    });
    return joined.length > 1 ? { kind: 'union', members: joined } : (joined[0] ?? NEVER);
  }

  /** A constant is among the pieces only where it is still being planned, because it contains itself. */
  private piecesOf(type: PlannedType): readonly PlannedType[] {
    if (type.kind === 'constant') this.planner.settle(type);
    if (type.kind === 'constant' && type.type) return this.piecesOf(type.type);
    if (type.kind === 'never') return [];
    return type.kind === 'union' ? type.members.flatMap((member) => this.piecesOf(member)) : [type];
  }

  private joinedArrays(types: readonly PlannedType[], place: Place, name: string): PlannedType {
    if (types.every((type) => isSameType(type, types[0]))) return types[0];
    this.planner.warn(
      place,
      'the type is wider than the schema, since its arrays become one array that may have any of their items',
    );
    return { kind: 'array', item: this.widest(types.flatMap(partsOfPlanned), place, `${name} Item`) };
  }

  private joinedObjects(
    members: readonly UnionMember[],
    union: Parameters<Unions['join']>[1],
    name: string,
  ): PlannedType {
    const { place, discriminator } = union.owner;
    const inner = members.flatMap(({ type }) => (type.kind === 'choice' ? type : []));
    const classes = [
      ...new Set(
        members.flatMap(({ type }) => (type.kind === 'choice' ? type.classes : type.kind === 'class' ? type : [])),
      ),
    ];
    const records = members.flatMap(({ type }) =>
      type.kind === 'choice' ? (type.record ?? []) : type.kind === 'record' ? type : [],
    );
    if (records.some((other) => !isSameType(other, records[0]))) {
      this.planner.warn(
        place,
        'the type is wider than the schema, since its records become one record that may have any of their values',
      );
    }
    const record: PlannedType | undefined =
      records.length < 2
        ? records[0]
        : { kind: 'record', item: this.widest(records.flatMap(partsOfPlanned), place, `${name} Value`) };
    if (classes.length === 0) return record!;
    if (members.length === 1 && (inner.length === 1 || !discriminator)) return members[0].type;
    if (classes.length === 1 && !record && !discriminator) return classes[0];

    const key = discriminator?.key ?? inner.find((choice) => choice.discriminator)?.discriminator!.key;
    const tags = new Map(
      inner.flatMap((choice) => (choice.discriminator?.key === key ? [...(choice.discriminator?.tags ?? [])] : [])),
    );
    for (const { schema, type } of discriminator ? members : []) {
      const target = schema?.isReference ? schema.allOf[0] : schema;
      const mapped = [...discriminator!.mapping].flatMap(([tag, other]) => (other === target ? tag : []));
      if (type.kind === 'class') tags.set(type, mapped);
    }
    const isExclusive = union.isExclusive && inner.every((choice) => choice.isExclusive);
    const identity = JSON.stringify([
      classes.map((plan) => [this.idOf(plan), tags.get(plan)]),
      this.idOf(record),
      key,
      isExclusive,
    ]);
    return cached(this.choices, identity, () => {
      const choice: ChoicePlan = {
        kind: 'choice',
        name,
        place,
        classes,
        record,
        isExclusive,
        discriminator: key === undefined ? undefined : { key, tags },
      };
      this.planner.declared.push(choice);
      return choice;
    });
  }

  private giveUp(place: Place): PlannedType {
    this.planner.warn(place, 'the union contains itself in a way that cannot be joined, so it is mapped as t.json');
    return JSON_TYPE;
  }

  private idOf(type: PlannedType | undefined): number {
    return cached(this.ids, type, () => this.ids.size);
  }
}

function groupOf({ kind }: PlannedType): Group {
  if (kind === 'array' || kind === 'tuple') return 'array';
  return kind === 'class' || kind === 'choice' || kind === 'record' ? 'object' : 'scalar';
}

/** Leaves out what another member covers. */
function joinedScalars(types: readonly PlannedType[]): PlannedType[] {
  const kinds = new Set<string>(types.map(({ kind }) => kind));
  const literals = types.filter((type) => type.kind === 'literal');
  const isCovered = (value: Tag): boolean =>
    kinds.has(typeof value) || (kinds.has('int') && Number.isSafeInteger(value));
  const values = [...new Set(literals.flatMap((literal) => literal.values))].filter((value) => !isCovered(value));
  if (kinds.has('string')) kinds.delete('date');
  if (kinds.has('number')) kinds.delete('int');
  return SCALAR_ORDER.filter((kind) => kinds.has(kind)).flatMap((kind): PlannedType[] => {
    if (kind !== 'literal') return [{ kind: kind as ScalarKind }];
    return values.length > 0 ? [{ ...literals[0], values }] : [];
  });
}
