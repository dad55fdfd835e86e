import type { Call } from '../codecs/call';
import { NumberLiterals } from './number-literals';

/** Finds how the number at the call's path was spelled in valid JSON text. */
export function spellingsIn(text: string, call: Call): NonNullable<Call['spellingsOf']> {
  let literals: NumberLiterals | undefined;
  return (number) => {
    literals ??= new NumberLiterals(text);
    const path = call.path.slice(0, call.depth);
    const literal = literals.at(path);
    // Where the path leads elsewhere, an adapter has moved the number.
    return literal !== undefined && Number(literal) === number ? [literal] : literals.within(path, number);
  };
}
