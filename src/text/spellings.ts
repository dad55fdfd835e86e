import type { Call } from '../codecs/call';
import { type Bag, cached, isObject } from '../values';
import { jsonc } from './jsonc';

const NUMERIC_LITERAL = 11;
const END_OF_INPUT = 17;

/** The document again, with each number replaced by its index among the literals. */
interface Twin {
  readonly root: unknown;
  readonly literals: readonly string[];
}

/**
 * Finds how a number was spelled in valid JSON text. The text is scanned only when first asked,
 * so documents whose model has no long numbers pay nothing.
 */
export function spellingsIn(text: string, call: Call): NonNullable<Call['spellingsOf']> {
  let twin: Twin | undefined;
  let indexes: Map<unknown, Map<number, string[]>> | undefined;
  return (number) => {
    const { root, literals } = (twin ??= twinOf(text));
    let [place, container] = [root, root];
    for (let level = 0; level < call.depth && isObject(place) && Object.hasOwn(place, call.path[level]); level++) {
      place = place[call.path[level]];
      if (isObject(place)) container = place;
    }
    if (typeof place === 'number' && Number(literals[place]) === number) return [literals[place]];
    // An adapter has moved the number, so look for its value within the last container that the path reaches.
    return cached((indexes ??= new Map()), container, () => spellingsByValue(container, literals)).get(number) ?? [];
  };
}

function twinOf(text: string): Twin {
  const scanner = jsonc().createScanner(text, true);
  const literals: string[] = [];
  const pieces: (string | number)[] = [];
  let copied = 0;
  for (let token: number = scanner.scan(); token !== END_OF_INPUT; token = scanner.scan()) {
    if (token !== NUMERIC_LITERAL) continue;
    pieces.push(text.slice(copied, scanner.getTokenOffset()), literals.push(scanner.getTokenValue()) - 1);
    copied = scanner.getPosition();
  }
  return { root: JSON.parse(pieces.join('') + text.slice(copied)), literals };
}

/** Two spellings are enough to show that a value is ambiguous. */
function spellingsByValue(container: unknown, literals: readonly string[]): Map<number, string[]> {
  const byValue = new Map<number, string[]>();
  const places = [container];
  for (const place of places) {
    if (isObject(place)) for (const child of Object.values(place as Bag)) places.push(child);
    if (typeof place !== 'number') continue;
    const spellings = cached(byValue, Number(literals[place]), () => []);
    if (spellings.length < 2 && !spellings.includes(literals[place])) spellings.push(literals[place]);
  }
  return byValue;
}
