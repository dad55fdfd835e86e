import { NumberLiterals } from '../../scanner/number-literals';
import type { Call } from '../core/call';
import { type PathRemap, pathThrough } from '../core/path-remap';

class Scanned {
  literals: NumberLiterals | undefined;
}

/** The spellings that the number at the call's path may have had in the text. There are none for a parsed value. */
export function spellingsOf(number: number, call: Call): readonly string[] {
  if (call.text === undefined) return [];
  const literals = (call.store(Scanned).literals ??= new NumberLiterals(call.text));
  const untraced = outermostUntraced(call.remap);
  const literal = untraced ? undefined : literals.at(call.here());
  if (literal !== undefined && Number(literal) === number) return [literal];
  // An adapter has moved the number, so look for its value in all that the adapter was handed.
  const mover = untraced ?? call.remap;
  return literals.within(mover ? pathThrough(mover.outer, call.path.slice(0, mover.depth)) : call.here(), number);
}

function outermostUntraced(innermost: PathRemap | undefined): PathRemap | undefined {
  let found: PathRemap | undefined;
  for (let remap = innermost; remap; remap = remap.outer) if (!remap.isTraced()) found = remap;
  return found;
}
