import type { Call } from '../codecs/core/call';
import { type Handover, pathThrough } from '../codecs/core/handover';
import { NumberLiterals } from '../scanner/number-literals';

/** Finds how the number at the call's path was spelled in valid JSON text. */
export function spellingsIn(text: string, call: Call): NonNullable<Call['spellingsOf']> {
  let literals: NumberLiterals | undefined;
  return (number) => {
    literals ??= new NumberLiterals(text);
    const untraced = outermostUntraced(call.handover);
    const literal = untraced ? undefined : literals.at(call.here());
    if (literal !== undefined && Number(literal) === number) return [literal];
    // An adapter has moved the number, so look for its value in all that the adapter was handed.
    const mover = untraced ?? call.handover;
    return literals.within(mover ? pathThrough(mover.outer, call.path.slice(0, mover.depth)) : call.here(), number);
  };
}

function outermostUntraced(innermost: Handover | undefined): Handover | undefined {
  let found: Handover | undefined;
  for (let handover = innermost; handover; handover = handover.outer) if (!handover.isTraced()) found = handover;
  return found;
}
