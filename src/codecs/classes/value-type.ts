import { quietly } from '../../errors';
import type { ClassModel } from '../../model/class-model';
import { sampleOf } from '../../model/defaults';
import { type Bag, isBytes, isPlainJson, isPlainObject, lineageOf } from '../../values';
import type { Call } from '../core/call';
import type { Codec } from '../core/codec';
import { FAILED } from '../core/outcome';
import { callToJson, usesToJson } from '../foreign/to-json';
import { ValueText } from '../foreign/value-text';
import { canonicalDigits, digitsOf, isDecimal, MAX_DIGITS } from '../scalars/long-numbers';

/**
 * Maps a class that has a `toJSON` and no declarations. A value is written as a string if the class can parse that
 * string back, and otherwise by its properties.
 */
export function valueTypeCodec(model: ClassModel, byProperties: Codec): Codec {
  const { type, name } = model;
  const texts = new ValueText(type);
  const refuse = (found: string, call: Call, forClient = found): unknown =>
    call.report('type', {
      message: `expected text that reads as ${name}, found ${found}`,
      forClient: `expected a string in the format of this value, found ${forClient}`,
    });

  /** Limits the length of numbers that are not decimal, because converting from another base takes quadratic time. */
  function readText(text: string, call: Call): unknown {
    if (text.length > MAX_DIGITS && !isDecimal(text) && texts.isNumeric()) {
      const message = `the text has more than ${MAX_DIGITS} characters, the limit for a ${name} that is not in decimal digits`;
      return call.report('limit', {
        message,
        forClient: `the text is too long; send decimal digits, or at most ${MAX_DIGITS} characters`,
      });
    }
    return texts.read(text) ?? refuse('a string that does not', call, 'one in another format');
  }

  function readNumber(json: number, call: Call): unknown {
    const digits = digitsOf(json, call);
    if (digits === FAILED) return FAILED;
    const value = texts.read(digits);
    const text = texts.textOf(value);
    const isSame = text !== undefined && isDecimal(text) && canonicalDigits(text) === canonicalDigits(digits);
    return isSame ? value : refuse('a number that it does not keep', call, 'a number that cannot be read exactly');
  }

  /**
   * Reads an object only if its keys determine the value. Otherwise the constructor could supply a random id or the
   * current time.
   */
  function readKeys(json: Bag, call: Call): unknown {
    const sample = model.create === 'new' ? sampleOf(model) : {};
    // Where the constructor needs its text, no keys can make a value.
    if (!(sample instanceof type) && (texts.parser ?? texts.read('0.5'))) return refuse('an object', call);
    const isValueType = texts.readableTextOf(sample) !== undefined;
    const isSettled = (property: string): boolean =>
      !Object.hasOwn(json, property) || isPlainJson(sample[property] ?? null, 8);
    if (isValueType && !Object.keys(sample).every(isSettled)) return refuse('an object', call);
    const value = byProperties.read(json, call);
    const text = value === FAILED ? undefined : isValueType ? texts.textOf(value) : texts.write(value);
    if (text === undefined) return value;
    const isGiven = Object.keys(texts.read(text) ?? {}).some((property) => Object.hasOwn(json, property));
    const isRepeatable =
      (isGiven || (model.namer && Object.keys(json).length > 0)) &&
      texts.textOf(byProperties.read(json, call)) === text;
    return isRepeatable ? value : refuse('an object that does not settle its value', call, 'an object');
  }

  /**
   * Whether every property is private by convention (it begins with `_` or `$`), and the value cannot be rebuilt from
   * those properties.
   */
  function isOnlyInternals(value: Bag, text: string): boolean {
    const properties = Object.keys(value);
    if (!properties.every((property) => /^[_$]/.test(property))) return false;
    const rebuilt = quietly(() => Object.assign(new (type as new () => Bag)(), value));
    return properties.length === 0 || !isPlainJson({ ...value }, 8) || texts.textOf(rebuilt) !== text;
  }

  return {
    read(json, call, unknownTag) {
      if (typeof json === 'string') return readText(json, call);
      if (typeof json === 'number') return readNumber(json, call);
      if (json instanceof type && texts.readableTextOf(json) !== undefined) return json;
      return isPlainObject(json) && unknownTag === undefined
        ? readKeys(json, call)
        : byProperties.read(json, call, unknownTag);
    },
    write(value, call, unknownTag) {
      if (!(value instanceof type)) return byProperties.write(value, call, unknownTag);
      const text = texts.write(value);
      if (text !== undefined) return text;
      const json = usesToJson(value as Bag) ? quietly(() => callToJson(value as Bag)) : undefined;
      if (json === null && texts.parser) {
        return call.report('type', `expected a valid ${name}, found one whose toJSON gives null`);
      }
      const isLeftEmpty = model.undeclared !== 'copy' && texts.readableTextOf(value) !== undefined;
      if (typeof json === 'string' && (isLeftEmpty || isOnlyInternals(value as Bag, json))) {
        return call.report(
          'type',
          `the text that toJSON gives does not read back as this ${name}; ${customRemedy(name)}`,
        );
      }
      // The value can be made only by the class's parser and holds raw bytes, so its properties would not read back.
      if (texts.parser && !(sampleOf(model) instanceof type) && Object.values(value as Bag).some(isBytes)) {
        const line = `@Field(t.custom(String, { read: (text) => ${name}.${texts.parser}(text), write: (value) => value.toString() }))`;
        return call.report(
          'type',
          `${name} has no text that reads back, and its properties are only its internals; map it as in ${line}`,
        );
      }
      return byProperties.write(value, call, unknownTag);
    },
  };
}

function customRemedy(name: string): string {
  return `say how to map it, as in @Field(t.custom(String, { read: (text) => …the ${name}…, write: (value) => …its text… }))`;
}

/** Refuses to write an undeclared class whose state is all private, since `{}` would silently lose that state. */
export function withoutBlanks({ type, name }: ClassModel, codec: Codec): Codec {
  const isOpaque =
    Symbol.toStringTag in (type.prototype as object) ||
    lineageOf(type).some((ancestor) => /this\.#|PrivateField|privateGet|\[native code\]/.test(String(ancestor)));
  if (!isOpaque) return codec;
  return {
    read: (json, call, unknownTag) => codec.read(json, call, unknownTag),
    write: (value, call, unknownTag) =>
      value instanceof type && Object.keys(value as object).length === 0
        ? call.report('type', `${name} has no properties that could be written; ${customRemedy(name)}`)
        : codec.write(value, call, unknownTag),
  };
}
