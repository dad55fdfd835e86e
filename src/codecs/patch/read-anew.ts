// Handles the values that a patch cannot be merged into in place. Each is read again as a whole, if that loses nothing.
import { newIssue } from '../../errors';
import { classesReached } from '../../model/reached';
import type { Type } from '../../model/type';
import { type Bag, isPlainObject } from '../../values';
import { bodyCodec } from '../classes/class';
import type { Call } from '../core/call';
import type { Codec, Variation } from '../core/codec';
import { FAILED, type Failed, type Failure } from '../core/outcome';
import { rowOf } from '../fields/rows';
import { BareNumber, withBareDigits } from '../scalars/bare-number';
import { upgradesOf } from '../tags/upgrade';
import { notingIgnoredKeys } from './ignored-keys';
import { hiddenFieldWithin, isSameState, lostBetween, NOT_PATCHABLE, refuseLoss } from './losses';
import { mergedJson } from './merge-json';
import type { Plan, Planner } from './plan';
import { refuseShared, sharesIdentity } from './sharing';

class Dropped extends Array<string> {}

const onDropped = (what: string, call: Call): void => void call.store(Dropped).push(what);

/** Stored JSON may be in an old format. None of it may be dropped, since it is about to be saved again. */
const STORED: Variation = {
  onDropped,
  codec: (type, usual) => (type.kind === 'custom' ? notingIgnoredKeys(usual(), onDropped) : usual()),
  body(model, ...rest) {
    const codec = bodyCodec(model, ...rest);
    return model.adapter?.read ? notingIgnoredKeys(codec, onDropped) : codec;
  },
};

/** Reads the patch as a new value, for a place that holds nothing to merge into. */
export function planFresh(type: Type, patch: unknown, planner: Planner): Plan {
  const { call, codecs } = planner;
  return planner.ready(codecs.of(type).read(merged(type, undefined, patch, planner), call));
}

/** A JSON column may hold plain JSON where a class or a map is declared. It is loaded first, and then merged into. */
export function planStored(type: Type, stored: unknown, patch: Bag, planner: Planner): Plan {
  const { call, codecs } = planner;
  const { model } = codecs;
  const load = (json: unknown): ReturnType<Call['apart']> & { lost?: string } => {
    let lost: string | undefined;
    const result = call.apart((own) => {
      const value = codecs.varied(STORED).of(type).read(json, own);
      lost = own.peek(Dropped)?.[0];
      return value;
    });
    return { ...result, lost };
  };
  const isRow = type.kind === 'class' && !model.positionOf(type) && isPlainObject(stored);
  const json = isRow ? rowOf(stored, model.classesOf(type)[0], call) : stored;
  if (json === FAILED) return () => FAILED;
  const { value, failure, lost = hiddenFieldWithin(stored, model) } = load(json);
  if (lost) return planner.ready(refuseLoss(lost, call));
  if (!failure) return planner.merge(type, value, patch);
  // The patch may be what completes or corrects the stored JSON, but it must never pass through an upgrade.
  const classes = classesReached([type], model, ({ reads }) => reads);
  if (classes.some((owner) => upgradesOf(owner.type, model).length > 0) || !isPlainObject(json)) {
    return planner.ready(refuseCurrent(failure, call));
  }
  const mended = load(merged(type, json, patch, planner));
  if (mended.failure) return planner.ready(call.rejoin(mended.failure));
  return planner.ready(mended.lost ? refuseLoss(mended.lost, call) : mended.value);
}

/** For a value that only an adapter or a schema can take apart: it is written, merged as JSON, and read anew. */
export function planThroughJson(
  type: Type,
  current: unknown,
  patch: Bag,
  planner: Planner,
  codec = planner.codecs.forWriting(type),
): Plan {
  const { call, codecs } = planner;
  const { model } = codecs;
  const hidden = hiddenFieldWithin(current, model);
  if (hidden) return planner.ready(refuseLoss(hidden, call));
  const written = call.apart((own) => {
    own.isForText = true;
    return codec.write(current, own);
  });
  if (written.failure) return planner.ready(refuseCurrent(written.failure, call));
  const read = (json: unknown): ReturnType<Call['apart']> => call.apart((own) => readWithDigits(codec, json, own));
  const { value, failure } = read(merged(type, written.value, patch, planner));
  if (failure) return planner.ready(call.rejoin(failure));
  // What a round trip with no patch loses, the patch would lose too.
  const unpatched = read(written.value);
  const lost = lostBetween(current, unpatched.failure ? value : unpatched.value, patch, model, type);
  if (lost) return planner.ready(refuseLoss(lost, call));
  if (!sharesIdentity(current, planner.isShared(current), planner.root, model)) return planner.ready(value);
  const remedy = 'reading it anew would make a second object with the same id, so change it in your own code';
  return planner.ready(isSameState(current, value) ? current : refuseShared(remedy, call));
}

/** These issues are about the value that the server holds, so the client is not told what they found. */
function refuseCurrent({ issues, thrown }: Failure, call: Call): Failed {
  const reworded = issues.map(({ code, path, message }) => newIssue(code, path, { message, forClient: NOT_PATCHABLE }));
  return call.rejoin({ issues: reworded, thrown });
}

function merged(type: Type, target: unknown, patch: unknown, { call, codecs }: Planner): unknown {
  return mergedJson(type, target, patch, call.maxDepth - call.depth, codecs.model);
}

/** Reads JSON that may hold bare numbers, as if it had been parsed from its text. */
function readWithDigits(codec: Codec, json: unknown, call: Call): unknown {
  const withDoubles = (part: unknown): unknown => {
    if (part instanceof BareNumber) {
      // A long number from the patch has already lost digits. It is left out of the text, so that it is not taken as
      // exact.
      const isInexact = (held: unknown): boolean =>
        typeof held === 'bigint' || (typeof held === 'number' && Math.abs(held) > Number.MAX_SAFE_INTEGER);
      call.text ??= withBareDigits(JSON.stringify(json, (_, held: unknown) => (isInexact(held) ? null : held)));
      return Number(part.digits);
    }
    if (Array.isArray(part)) return part.map(withDoubles);
    return isPlainObject(part)
      ? Object.fromEntries(Object.entries(part).map(([key, held]) => [key, withDoubles(held)]))
      : part;
  };
  return codec.read(withDoubles(json), call);
}
