// Makes identifiers of the description's names. No text from the description reaches the code in any other way than
// through these, a string literal or a comment.
import { type ClassPlan, type Declared, type FieldPlan, parentsFirst } from './plan';

/** What the module itself uses, and what the compilers' helpers for decorators do. */
const RESERVED = [
  ...['Field', 'Mapped', 'Polymorphic', 'SubType', 'JsonValue', 'TypeDef', 'Later', 'Record'],
  ...['Array', 'BigInt', 'Boolean', 'Date', 'Function', 'Infinity', 'NaN', 'Number', 'Object', 'Promise', 'Reflect'],
  ...['String', 'Symbol', 'TypeError'],
];
const LONGEST_NAME = 100;
const SIGNS: Record<string, string> = { '@': 'at', '+': 'plus', '-': 'minus', '#': 'hash' };

/** Only these letters and digits, since they make an identifier in every version of TypeScript. */
const WORD = /[A-Za-z0-9À-ÖØ-öø-ɏΑ-ΡΣ-ωЀ-џぁ-ゖァ-ヺ一-龥가-힣]+/g;

function wordsOf(text: string): string[] {
  return (text.slice(-4 * LONGEST_NAME).match(WORD) ?? []).map((word) =>
    word === word.toUpperCase() ? word.toLowerCase() : word,
  );
}

const capitalized = (word: string): string => (/^[a-z]/.test(word) ? word[0].toUpperCase() + word.slice(1) : word);

function typeNameOf(name: string): string {
  const isFit = /^[A-Z]\w*$/.test(name.split(' ')[0]);
  const [first, ...rest] = name.split(' ');
  const words = isFit ? [first, ...wordsOf(rest.join(' '))] : wordsOf(name);
  const text = words.map(capitalized).join('');
  const identifier = text.length > LONGEST_NAME ? capitalized(text.slice(-LONGEST_NAME).replace(/^[^A-Z]*/, '')) : text;
  if (RESERVED.includes(identifier)) return `${identifier}Model`;
  return /^(\d|$)/.test(identifier) ? `Model${identifier}` : identifier;
}

/** `Order lines` gives `Order line`, and a name that is no plural gains `Item`. */
export function itemName(list: string): string {
  if (/[a-z]{2}ies$/.test(list)) return list.replace(/ies$/, 'y');
  if (/(ss|x|ch|sh)es$/.test(list)) return list.slice(0, -2);
  return /[a-z]{2}[^aisu\W]s$/.test(list) ? list.slice(0, -1) : `${list} Item`;
}

/** The name for a member of a union, without the first words of its label that the union's name has already. */
export function memberName(union: string, label: string): string {
  const split = (text: string): string[] => wordsOf(text.replace(/([a-z\d])([A-Z])/g, '$1 $2'));
  const [known, words] = [new Set(split(union).map(capitalized)), split(label)];
  const start = words.findIndex((word) => !known.has(capitalized(word)));
  return [union, ...words.slice(Math.max(start, 0))].join(' ');
}

function propertyNameOf(key: string): string {
  const sign = Object.hasOwn(SIGNS, key[0]) ? `${SIGNS[key[0]]} ` : '';
  const [first = 'value', ...rest] = wordsOf(sign + key);
  const camel =
    first.replace(/^[A-Z]+(?=[A-Z][a-z])|^[A-Z]/, (start) => start.toLowerCase()) + rest.map(capitalized).join('');
  const name = /^\$?[a-z][A-Za-z\d]*$/.test(key) ? key : camel.replace(/^\d/, '_$&');
  return name in Object.prototype || name === 'toJSON' ? `${name}_` : name;
}

/** Hands out names, each once. */
class Names {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  take(wanted: string): string {
    let [name, count] = [wanted, this.counts.get(wanted) ?? 1];
    while (this.taken.has(name)) name = `${wanted}${/\d$/.test(wanted) ? '_' : ''}${++count}`;
    this.counts.set(wanted, count);
    this.taken.add(name);
    return name;
  }
}

/** The description's own names go first, so that they stay as they are wherever they can. */
export function giveNames(declared: readonly Declared[]): void {
  const names = new Names();
  const isNamed = (plan: Declared): boolean =>
    (plan.schema ?? (plan.kind === 'class' ? plan.takesPlaceOf : undefined)) !== undefined;
  const rank = (plan: Declared): number => (isNamed(plan) ? Number(typeNameOf(plan.name) !== plan.name) : 2);
  const ranked = declared.map((plan) => ({ plan, rank: rank(plan) })).sort((a, b) => a.rank - b.rank);
  for (const { plan } of ranked) plan.name = names.take(typeNameOf(plan.name));
  for (const plan of parentsFirst(declared)) nameProperties(plan);
}

function nameProperties(plan: ClassPlan): void {
  const { fields, parent, rest } = plan;
  const inherited = [...(parent?.fields.values() ?? []), ...(parent?.rest ? [parent.rest] : [])];
  const names = new Names(inherited.map(({ property }) => property));
  const own = [...fields.values()].filter(({ key }) => !parent?.fields.has(key));
  const isExact = ({ key }: FieldPlan): boolean => propertyNameOf(key) === key;
  const named = new Map(
    [...own.filter(isExact), ...own.filter((field) => !isExact(field))].map(({ key }) => [
      key,
      names.take(propertyNameOf(key)),
    ]),
  );
  for (const [key, field] of fields) {
    fields.set(key, { ...field, property: named.get(key) ?? parent!.fields.get(key)!.property });
  }
  if (rest) plan.rest = parent?.rest ?? { ...rest, property: names.take('additionalProperties') };
}
