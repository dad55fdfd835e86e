// A planned type as an expression for the mapper, and as a TypeScript type.
import type { Tag } from '../../declare/types';
import type { Bag } from '../../values';
import { shownAs } from '../plan/order';
import {
  type Declared,
  isDeclared,
  isSameType,
  lineageOfPlan,
  partsOfPlanned,
  type PlannedType,
  resolved,
} from '../plan/plan';
import { list, literalOf } from './text';

const EXPRESSIONS = {
  boolean: 'Boolean',
  int: 't.int',
  number: 'Number',
  bigint: 'int64',
  date: 'dateTime',
  string: 'String',
  json: 't.json',
  never: 't.literal(null)',
};
const ANNOTATIONS = {
  boolean: 'boolean',
  int: 'number',
  number: 'number',
  bigint: 'bigint',
  date: 'Date',
  string: 'string',
  json: 'JsonValue',
  never: 'null',
};

/** Prints types at one point of the module, and notes what they need from its head. */
export class TypePrinter {
  /** The declarations that stand above this point. */
  readonly defined = new Set<Declared>();
  /** The imports and helpers that have been used. */
  readonly used = new Set<string>();

  use(name: string): string {
    this.used.add(name.split('.')[0]);
    return name;
  }

  isForward(type: PlannedType): boolean {
    return isDeclared(type)
      ? !this.defined.has(shownAs(type))
      : partsOfPlanned(type).some((part) => this.isForward(part));
  }

  call(name: string, args: readonly string[]): string {
    return list(`${this.use(name)}(`, args, ')');
  }

  expression(type: PlannedType): string {
    const parts = (): string[] => partsOfPlanned(type).map((part) => this.expression(part));
    switch (type.kind) {
      case 'class':
      case 'choice':
      case 'constant':
        return `${this.isForward(type) ? '() => ' : ''}${shownAs(type).name}`;
      case 'literal': {
        if (!type.isOpen) return this.call('t.literal', type.values.map(literalOf));
        const kinds = kindsOfLiteral(type.values).map((kind) => EXPRESSIONS[kind]);
        return kinds.length === 1 ? kinds[0] : this.call('t.union', kinds);
      }
      case 'nullable':
        return type.item.kind === 'never' ? this.expression(type.item) : this.call('t.nullable', parts());
      case 'array':
        return `[${parts()[0]}]`;
      case 'record':
      case 'union':
        return this.call(`t.${type.kind}`, parts());
      case 'tuple':
        return this.call('t.tuple', [
          list('[', parts().slice(0, type.items.length), ']'),
          ...parts().slice(type.items.length),
        ]);
      default:
        return this.use(EXPRESSIONS[type.kind]);
    }
  }

  /** The alternatives of the TypeScript type. */
  annotations(type: PlannedType): string[] {
    const joined = (part: PlannedType): string => this.annotations(part).join(' | ');
    const listOfItems = (item: PlannedType): string =>
      this.annotations(item).length > 1 ? `(${joined(item)})[]` : `${joined(item)}[]`;
    switch (type.kind) {
      case 'class':
      case 'choice':
      case 'constant':
        return [shownAs(type).name];
      case 'literal': {
        const kinds = type.isOpen ? kindsOfLiteral(type.values) : [];
        // `string & {}` takes any string, and lets an editor still suggest the known ones.
        return [...type.values.map(literalOf), ...kinds.map((kind) => (kind === 'boolean' ? kind : `(${kind} & {})`))];
      }
      case 'nullable':
        return [...new Set([...this.annotations(type.item), 'null'])];
      case 'array':
        return [listOfItems(type.item)];
      case 'record':
        // `Record` cannot refer to the alias that it is part of.
        return [
          this.isForward(type) ? `{ [key: string]: ${joined(type.item)} }` : `Record<string, ${joined(type.item)}>`,
        ];
      case 'union':
        return [...new Set(type.members.flatMap((member) => this.annotations(member)))];
      case 'tuple':
        return [`[${[...type.items.map(joined), ...(type.rest ? [`...${listOfItems(type.rest)}`] : [])].join(', ')}]`];
      default:
        return [this.use(ANNOTATIONS[type.kind])];
    }
  }
}

function kindsOfLiteral(values: readonly Tag[]): ('string' | 'number' | 'boolean')[] {
  return [...new Set(values.map((value) => typeof value as 'string'))];
}

/** Whether TypeScript surely lets a subclass narrow a property of type `wide` to `narrow`. */
export function narrows(narrow: PlannedType, wide: PlannedType, levels = 8): boolean {
  const [from, to] = [resolved(narrow), resolved(wide)];
  if (isSameType(from, to) || levels === 0) return levels > 0;
  const fits = (part: PlannedType, other: PlannedType): boolean => narrows(part, other, levels - 1);
  if (from.kind === 'union') return from.members.every((member) => fits(member, to));
  if (to.kind === 'nullable') return fits(from.kind === 'nullable' ? from.item : from, to.item);
  if (to.kind === 'union') return to.members.some((member) => fits(from, member));
  if (to.kind === 'json') {
    return (
      !isDeclared(from) &&
      from.kind !== 'date' &&
      from.kind !== 'bigint' &&
      partsOfPlanned(from).every((part) => fits(part, to))
    );
  }
  if (from.kind === 'literal') {
    const isAllowed = (value: Tag): boolean =>
      to.kind === 'literal'
        ? (to.isOpen || !from.isOpen) && to.values.includes(value)
        : (ANNOTATIONS as Bag)[to.kind] === typeof value;
    return from.values.every(isAllowed);
  }
  if (from.kind === 'class' && to.kind === 'class') return lineageOfPlan(from).includes(to);
  if ((from.kind === 'array' || from.kind === 'record') && to.kind === from.kind) return fits(from.item, to.item);
  return from.kind === 'int' && to.kind === 'number';
}
