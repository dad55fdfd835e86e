// .NET gives collections ids too: `{"$id":"2","$values":[…]}`, and later `{"$ref":"2"}`. They are written without.
import { argumentsFit } from '../../model/assignability';
import type { IdForm, Type } from '../../model/type';
import { type Bag, isPlainObject } from '../../values';
import { forBoth, quote } from '../../wording';
import type { Call } from '../core/call';
import type { Codec } from '../core/codec';
import { FAILED } from '../core/outcome';
import { NO_NEEDS, schedule } from '../core/waiting';
import { isId } from './graph';
import { idInside } from './references';

class Lists extends Map<string, { type: Type; value: unknown }> {}

const VALUES = '$values';

export function withListIdsRead(codec: Codec, type: Type, { key, ref }: IdForm): Codec {
  const isList = type.kind === 'array' || type.kind === 'set';

  function follow(json: Bag, call: Call): unknown {
    const id = idInside(json, ref!, call);
    if (id === FAILED) return FAILED;
    const lookUp = (): unknown => {
      const list = call.store(Lists).get(String(id));
      if (list && argumentsFit([list.type], [type])) return list.value;
      return call.report(
        'reference',
        forBoth(`the id ${quote(id)} belongs to no collection of this type in the document`),
      );
    };
    // The list may still have gaps of its own, which are filled in place.
    return schedule('look-up', NO_NEEDS, lookUp, call);
  }

  return {
    read(json, call) {
      if (!isPlainObject(json)) return codec.read(json, call);
      if (Object.hasOwn(json, ref!)) return follow(json, call);
      const { [key]: id, ...rest } = json;
      const isWrapped = isList && Object.keys(rest).length === 1 && Object.hasOwn(rest, VALUES);
      if (isWrapped) call.checkDepth();
      const value = isWrapped ? call.read(VALUES, codec, rest[VALUES]) : codec.read(isId(id) ? rest : json, call);
      if (value === FAILED || !isId(id)) return value;
      const lists = call.store(Lists).set(String(id), { type, value });
      call.onUndo(() => lists.delete(String(id)));
      return value;
    },
    write(value, call) {
      const json = codec.write(value, call);
      const taken = [key, ref!].find((name) => isPlainObject(json) && Object.hasOwn(json, name));
      return taken === undefined
        ? json
        : call.report('reference', 'this key would be read as an id or a reference; rename it', taken);
    },
  };
}
