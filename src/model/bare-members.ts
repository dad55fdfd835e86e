// A bare member of t.oneOf is a scalar, a collection or any other type that is no class. It has no class to say its
// tag, so writing must tell it from the other members by the value alone.
import { enumEntries, kindOf, type ScalarName } from '../declare/type-spec';
import { type Bag, type Class, isOrExtends, nameOf } from '../values';
import { quote } from '../wording';
import type { Hierarchy } from './hierarchy';
import { bareTypesOf } from './kinds';
import type { Model } from './model';
import { isDeduced } from './tag-placement';
import { partsOf, type Type } from './type';

/** What a value looks like at run time: a class, a kind such as `'string'`, or one value such as `'string:auto'`. */
type Form = Class | string;

/** Only an adapter or a validator knows what these values look like. */
const UNKNOWN = 'unknown';

const SCALAR_FORMS: Partial<Record<ScalarName, string>> = { int: 'number', decimal: 'string', dateObject: 'date' };

function formsOf(type: Type, model: Model, entered: readonly Type[] = []): Form[] {
  const ofPart = (part: Type): Form[] => (entered.includes(type) ? [] : formsOf(part, model, [...entered, type]));
  switch (type.kind) {
    case 'scalar': {
      if (type.values === undefined) return [SCALAR_FORMS[type.name] ?? type.name];
      return enumEntries(type.values as Bag).map(([, value]) => `${kindOf(value)}:${String(value)}`);
    }
    case 'array':
    case 'tuple':
      return ['array'];
    case 'set':
    case 'map':
      return [type.kind];
    case 'record':
    case 'partial':
      return ['object'];
    case 'view':
      return ['object', Object];
    case 'json':
      return ['null', 'boolean', 'number', 'string', 'array', 'object'];
    case 'class':
      return model.positionOf(type) ? [type.class] : [type.class, 'object'];
    case 'oneOf':
      return [...model.basesOf(type), ...bareTypesOf(type, model).flatMap(ofPart)];
    case 'nullable':
      return ['null', ...ofPart(type.item)];
    case 'union':
    case 'ref':
    case 'recursive':
      return partsOf(type).flatMap(ofPart);
    default:
      return [UNKNOWN];
  }
}

function overlap(first: Form, second: Form): boolean {
  if (typeof first === 'function' && typeof second === 'function') {
    return isOrExtends(first, second) || isOrExtends(second, first);
  }
  if (typeof first === 'function' || typeof second === 'function') return false;
  return first === second || first.startsWith(`${second}:`) || second.startsWith(`${first}:`);
}

export function* lookalikeMistakes({ subtypes }: Hierarchy, model: Model): Iterable<string> {
  if (subtypes.every(({ bare }) => !bare)) return;
  const forms = subtypes.map(({ type, bare }) => (bare ? formsOf(bare, model) : [type]));
  for (const [index, subtype] of subtypes.entries()) {
    const rival = subtypes.find(
      (other, at) =>
        at < index && (other.bare ?? subtype.bare) && forms[at].some((a) => forms[index].some((b) => overlap(a, b))),
    );
    if (!rival) continue;
    const shared = forms[index].find(
      (form) => typeof form === 'function' && forms[subtypes.indexOf(rival)].includes(form),
    );
    const remedy = shared
      ? `both can be an instance of ${nameOf(shared as Class)}, so give each a class of its own`
      : "make one of them a class with @Mapped({ value: 'value' })";
    yield `t.oneOf cannot tell a value of ${quote(rival.tag)} from one of ${quote(subtype.tag)} when it writes; ${remedy}`;
  }
}

/** Where the tag stands among an object's own keys, a member must be an object with fixed keys. */
export function* noRoomMistakes(hierarchy: Hierarchy): Iterable<string> {
  for (const { bare, tag } of hierarchy.style.isFlat && !isDeduced(hierarchy) ? hierarchy.subtypes : []) {
    if (!bare || bare.kind === 'class' || bare.kind === 'oneOf') continue;
    yield (
      `t.oneOf, entry ${quote(tag)}: expected a class or () => MyClass, since nothing else has room for a tag key; ` +
      "or use the style 'adjacent' or a wrapper style"
    );
  }
}
