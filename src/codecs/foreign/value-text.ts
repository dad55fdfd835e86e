// The convention for value types, such as decimals and ids: `toJSON` gives a string that reads back.
// Each value is judged by itself, so no result depends on an earlier one.
import { quietly } from '../../errors';
import { blankOf } from '../../model/defaults';
import type { Model } from '../../model/model';
import { type Bag, type Class, classOf, isDate, isObject, isPlainJson, isPlainObject } from '../../values';
import { callToJson, usesToJson } from './to-json';

const PARSERS = ['fromJSON', 'fromISO', 'from', 'fromString', 'parse'];
const DEEPEST_PROPERTY = 8;

/** The text of a value type's value, if the value is one. A class with a declaration is never taken for a value type. */
export function valueTextOf(value: unknown, model: Model): string | undefined {
  if (!isObject(value) || typeof value.toJSON !== 'function' || isPlainObject(value) || isDate(value)) return undefined;
  const type = classOf(value);
  return !model.types.isBuiltIn(type) && model.classModel(type).mayBeText
    ? new ValueText(type).write(value)
    : undefined;
}

/** Turns the values of one class into text and back. It never throws for what the class's own code throws. */
export class ValueText {
  /** The static method that reads the text, if the constructor does not. */
  readonly parser: string | undefined;
  /** A `from` may be for other things than text, so the method after it gets what it refuses. */
  private readonly parsers: readonly string[];

  constructor(private readonly type: Class) {
    const statics = type as unknown as Bag;
    // What a subclass of Date inherits gives a number.
    const found = PARSERS.filter((name) => typeof statics[name] === 'function' && statics[name] !== Date.parse);
    this.parser = found.at(0);
    this.parsers = found.slice(0, this.parser === 'from' ? 2 : 1);
  }

  /** What the value's `toJSON` gives, if that is a string. */
  textOf(value: unknown): string | undefined {
    const text = isObject(value) && usesToJson(value) ? quietly(() => callToJson(value)) : undefined;
    return typeof text === 'string' ? text : undefined;
  }

  /** The value's text, if it stands for the value with nothing lost. */
  write(value: unknown): string | undefined {
    const text = this.readableTextOf(value);
    const isLossy =
      text !== undefined && this.hasPlainState(value) && !isSame(value, this.parse(text), DEEPEST_PROPERTY);
    return isLossy ? undefined : text;
  }

  /** The value's text, if the class reads it and then writes the same text. It may still round, or leave a part out. */
  readableTextOf(value: unknown): string | undefined {
    const text = this.textOf(value);
    const again = text === undefined ? undefined : this.parse(text);
    if (again === undefined) return undefined;
    const isSameText = this.textOf(again) === text;
    // A parser may move a time to another zone, which changes its text but not what it is.
    if (this.parser) return isSameText || isSameNumber(value as object, again) ? text : undefined;
    return isSameText && isSame(value, again, DEEPEST_PROPERTY) && !this.ignores(text!) ? text : undefined;
  }

  read(text: string): object | undefined {
    const value = this.parse(text);
    return value && this.readableTextOf(value) !== undefined ? value : undefined;
  }

  /** Whether the class is a kind of number, as a decimal is. */
  isNumeric(): boolean {
    return this.textOf(this.read('0.5')) === '0.5' && !this.read('a');
  }

  /**
   * Whether the value survives a round trip by its properties: they are plain JSON, and the constructor needs no
   * arguments.
   */
  hasPlainState(value: unknown): boolean {
    const held = Object.values(value as object).filter((part) => part !== undefined);
    return isPlainJson(held, DEEPEST_PROPERTY) && blankOf(this.type) instanceof this.type;
  }

  private parse(text: string): object | undefined {
    const { type, parsers } = this;
    const statics = type as unknown as Record<string, (text: string) => unknown>;
    let value = parsers.length === 0 ? quietly(() => new (type as new (text: string) => unknown)(text)) : undefined;
    for (const parser of parsers) value ??= quietly(() => statics[parser](text));
    return value instanceof type ? (value as object) : undefined;
  }

  /** Whether the constructor ignores its argument, and so gives the same value for any text. */
  private ignores(text: string): boolean {
    return [`1${text}`, `${text}1`].every((other) => this.textOf(this.parse(other)) === text);
  }
}

function isSameNumber(first: object, second: object): boolean {
  return quietly(() => typeof first.valueOf() === 'number' && first.valueOf() === second.valueOf()) === true;
}

function isSame(first: unknown, second: unknown, levels: number): boolean {
  if (Object.is(first, second)) return true;
  if (!isObject(first) || !isObject(second) || levels === 0) return false;
  if (isDate(first) && isDate(second) && first.getTime() !== second.getTime()) return false;
  const keys = new Set([...Object.keys(first), ...Object.keys(second)]);
  return [...keys].every((key) => key === 'constructor' || isSame(first[key], second[key], levels - 1));
}
