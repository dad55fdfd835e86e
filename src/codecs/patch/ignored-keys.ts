// An adapter does not say which keys of its JSON it passes over, so stored JSON is probed for them.
import { type Bag, isObject, ownValue } from '../../values';
import { quote } from '../../wording';
import type { Codec, Variation } from '../core/codec';
import { FAILED } from '../core/outcome';
import { isSameState } from './losses';

/** Reports as dropped each key that the adapter does not write back, and that makes no difference to what it reads. */
export function notingIgnoredKeys(codec: Codec, onDropped: NonNullable<Variation['onDropped']>): Codec {
  return {
    write: (value, call, unknownTag) => codec.write(value, call, unknownTag),
    read(json, call, unknownTag) {
      const value = codec.read(json, call, unknownTag);
      if (value === FAILED || !isObject(json)) return value;
      const { value: written, failure } = call.apart((own) => codec.write(value, own, unknownTag));
      for (const [key, rest] of failure ? [] : withoutEachLacking(json, written)) {
        const again = call.apart((own) => codec.read(rest, own, unknownTag));
        if (again.failure || !isSameState(value, again.value)) continue;
        onDropped(`the key ${quote(key)}`, call);
        break;
      }
      return value;
    },
  };
}

/** Yields each key that `json` has and `written` lacks, together with a copy of `json` without that key. */
function* withoutEachLacking(json: Bag, written: unknown): Generator<[string, unknown]> {
  if (!isObject(written) || Array.isArray(json) !== Array.isArray(written)) return;
  const replaced = (key: string, part: unknown): unknown => {
    if (Array.isArray(json)) return Object.assign([...json], { [key]: part });
    return Object.fromEntries(Object.entries({ ...json, [key]: part }).filter(([, held]) => held !== undefined));
  };
  for (const [key, part] of Object.entries(json)) {
    const other = ownValue(written, key);
    if (other === undefined && part !== null && part !== undefined && !Array.isArray(json)) {
      yield [key, replaced(key, undefined)];
    } else if (isObject(part)) {
      for (const [inner, rest] of withoutEachLacking(part, other)) yield [inner, replaced(key, rest)];
    }
  }
}
