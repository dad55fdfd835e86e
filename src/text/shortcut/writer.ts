// Writes one object by joining strings, which saves the fixed cost of a call to JSON.stringify.
import { type Code, js, Scope } from '../../codecs/core/code';
import type { Member, ObjectShape } from './shape';

/** Gives what JSON.stringify would, or undefined. */
export type Writer = (json: unknown) => string | undefined;

// eslint-disable-next-line no-control-regex -- JSON escapes them
const NEEDS_ESCAPE = /["\\\x00-\x1f\ud800-\udfff]/;
/** A longer string is not worth scanning twice. */
const LONGEST_STRING = 128;

export function generateWriter(shapes: readonly ObjectShape[]): Writer {
  const { key, shape: first } = shapes[0].members[0];
  if (first.kind !== 'tag') return generateOne(shapes[0]);
  const scope = new Scope();
  const cases = shapes.map((shape) => {
    const { tag } = shape.members[0].shape as typeof first;
    return js`case ${tag}: return ${scope.ref(generateOne(shape))}(json);`;
  });
  return scope.compile(js`function write(json) { switch (json?.[${key}]) { ${cases} } }`);
}

function generateOne({ members }: ObjectShape): Writer {
  const scope = new Scope();
  const keys = scope.ref(members.map(({ key }) => key));
  return scope.compile(js`function write(json) {
    if (json?.constructor !== Object || json.toJSON !== undefined) return undefined;
    let index = 0;
    for (const key in json) {
      if (!Object.prototype.hasOwnProperty.call(json, key)) return undefined;
      do { if (index === ${members.length}) return undefined; } while (${keys}[index++] !== key);
    }
    let text = '', value;
    ${members.map((member, index) => writeMember(member, index === 0 ? '{' : ',', scope))}
    return text + '}';
  }`);
}

function writeMember(member: Member, mark: string, scope: Scope): Code {
  const { key, shape, optional } = member;
  const label = `${mark}${JSON.stringify(key)}:`;
  return js`value = json[${key}];
    ${optional ? js`if (value === undefined) {} else` : []}
    ${shape.kind !== 'tag' && shape.nullable ? js`if (value === null) text += ${`${label}null`}; else` : []}
    ${writeValue(member, label, scope)}
    else return undefined;`;
}

/** An `if` statement that lacks its last `else`. */
function writeValue({ shape }: Member, label: string, scope: Scope): Code {
  switch (shape.kind) {
    case 'tag':
      return js`if (value === ${shape.tag}) text += ${label + JSON.stringify(shape.tag)};`;
    case 'boolean':
      return js`if (typeof value === 'boolean') text += value ? ${`${label}true`} : ${`${label}false`};`;
    case 'number':
      return js`if (Number.isFinite(value)) text += ${label} + value;`;
    case 'string':
      return js`if (typeof value === 'string' && value.length <= ${LONGEST_STRING} && !${scope.ref(NEEDS_ESCAPE)}.test(value))
        text += ${`${label}"`} + value + '"';`;
    case 'object':
      return js`if ((value = ${scope.ref(generateOne(shape))}(value)) !== undefined) text += ${label} + value;`;
  }
}
