import fc from 'fast-check';
import { SEEDED } from '../properties/models';
import { carriedRound, generated, load, MODE_NAMES, object, only, openApi, ref, STRING, typeErrors } from './support';

/** Text that escaped from its string or comment would set this global. */
const RUN = 'globalThis.hasRun = true';
const PIECES = [
  ...['__proto__', 'constructor', 'prototype', 'toString', 'toJSON', 'then', 'name', 'length', 'type', 'value'],
  ...['Date', 'Object', 'String', 'Symbol', 'Record', 'Array', 'Reflect', 'Map', 'Error', 'JSON', 'undefined'],
  ...['t', 'Field', 'schemas', 'Later', 'dateTime', 'int64', 'exports', 'require', 'additionalProperties', 'record'],
  ...['class', 'default', 'static', 'declare', 'get', 'accessor', 'readonly', 'abstract', 'null', 'true', 'await'],
  ...['pet', 'Pet', 'PET', 'pet_', 'Pet2', 'UnknownObject', '', ' ', '0', '1', '-1', '1e3', '$', '_', '#', '~1', '%41'],
  ...["'", '"', '`', '\\', '\n', '\r', '\u2028', '\u2029', '\0', '\u202e', '\ud800', '😀', 'é', 'ß', '*/', '/*', '/'],
  ...[`*/ ${RUN}; /*`, `*\u200b/ ${RUN}; /*`, `' + (${RUN}) + '`, `\\' + (${RUN}) //`, `\${${RUN}}`, `\u2028${RUN}//`],
  ...['@ts-expect-error', '\n// @ts-expect-error\n', '@ts-nocheck', '@internal', '/// <reference path="a.ts" />'],
];
const piece = fc.constantFrom(...PIECES);
const text = fc.oneof(
  { arbitrary: piece, weight: 3 },
  fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join('')),
);
const texts = (length: number) => fc.uniqueArray(text, { minLength: length, maxLength: length });
const refTo = (name: string) =>
  ref(name.replaceAll('~', '~0').replaceAll('/', '~1').replaceAll('%', '%25').replaceAll('#', '%23'));

const inputs = fc.record({ names: texts(9), keys: texts(5), tags: texts(3), notes: texts(2), isLenient: fc.boolean() });

test.each(MODE_NAMES)('hostile text stays text, with %s decorators', (mode) => {
  const modules: string[] = [];
  const staysText = fc.property(inputs, ({ names, keys, tags, notes, isLenient }) => {
    const [base, sub, left, right, tagged, deduced, choices, holder, other] = names;
    const [tagKey, first, second, third, extra] = keys;
    const described = (schema: object) => ({ ...schema, title: notes[0], description: notes.join('') });
    const schemas = {
      [base]: described({
        ...object({ [tagKey]: STRING, [first]: described(refTo(choices)) }),
        discriminator: { propertyName: tagKey, mapping: { [tags[0]]: refTo(sub).$ref } },
      }),
      [sub]: { allOf: [refTo(base), object({ [first]: only(tags[1]), [second]: { ...STRING, format: 'date-time' } })] },
      [left]: object({ [tagKey]: only(tags[0]), [first]: described(object({ [second]: STRING })) }),
      [right]: { ...object({ [tagKey]: { enum: tags.slice(1) } }), additionalProperties: STRING },
      [other]: object({ [third]: STRING }),
      [tagged]: described({ oneOf: [refTo(left), refTo(right)] }),
      [deduced]: { anyOf: [refTo(left), refTo(other)] },
      [choices]: described({ enum: tags }),
      [holder]: object({ [first]: refTo(base), [second]: refTo(tagged), [third]: refTo(deduced) }),
    };
    const { code } = generated(openApi(schemas), { isLenient, only: names });
    modules.push(code);
    const types = load(code, mode).schemas;
    expect(Object.keys(types).sort()).toEqual([...names].sort());

    const ofSub = { [tagKey]: tags[0], [first]: tags[1], [second]: '2024-01-01T00:00:00Z' };
    const ofLeft = { [tagKey]: tags[0], [first]: { [second]: notes[0] } };
    const ofRight = { [tagKey]: tags[2], [extra]: notes[1] };
    expect(carriedRound(ofSub, types[base])).toBeInstanceOf(types[sub]);
    expect(carriedRound(ofLeft, types[tagged])).toBeInstanceOf(types[left]);
    expect(carriedRound(ofRight, types[tagged])).toBeInstanceOf(types[right]);
    expect(carriedRound({ [third]: '' }, types[deduced])).toBeInstanceOf(types[other]);
    carriedRound({ [first]: ofSub, [second]: ofRight, [third]: ofLeft }, types[holder]);
    expect('hasRun' in globalThis).toBe(false);
  });
  const seed = SEEDED.seed + MODE_NAMES.indexOf(mode);
  fc.assert(staysText, { seed, numRuns: SEEDED.numRuns / 25, endOnFailure: true });
  expect(typeErrors(modules, mode)).toEqual([]);
});
