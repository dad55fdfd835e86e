import type { Call } from '../codecs/call';
import { NumberLiterals } from './number-literals';

/** Finds how the number at the call's path was spelled in valid JSON text. */
export function spellingsIn(text: string, call: Call): NonNullable<Call['spellingsOf']> {
  let literals: NumberLiterals | undefined;
  return (number) => {
    literals ??= new NumberLiterals(text);
    const path = call.path.slice(0, call.depth);
    const literal = literals.at(path);
    if (literal !== undefined && Number(literal) === number) return [literal];
    // An adapter has moved the number. If it took the place of another, it came from the container around that one.
    return literals.within(literal === undefined ? path : path.slice(0, -1), number);
  };
}
