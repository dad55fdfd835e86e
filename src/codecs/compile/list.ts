import { type Type, withoutNull } from '../../model/type';
import { once } from '../../values';
import { js, Scope } from '../core/code';
import { type Codec, type CodecSource, lazyHalves } from '../core/codec';
import { FAILED, SKIPPED } from '../core/outcome';
import { MAX_SUBTYPES } from '../tags/dispatch';
import { mapNested } from './nested';

/**
 * Generates the loops of `arrayCodec` for one class or hierarchy, so that the engine can inline the call for each item.
 */
export function generatedList(reference: Codec, item: Type, codecs: CodecSource): Codec {
  const type = withoutNull(item);
  if (type.kind !== 'class' && type.kind !== 'oneOf') return reference;
  // A large hierarchy has no generated dispatch, so a separate call site would gain nothing.
  if ((codecs.model.positionOf(type)?.hierarchy.subtypes.length ?? 0) > MAX_SUBTYPES) return reference;
  const generate = (direction: 'read' | 'write'): Codec['read'] => {
    const scope = new Scope();
    const isReading = direction === 'read';
    return scope.compile(js`function map(items, call) {
      if (!Array.isArray(items) || items.constructor !== Array || call.depth >= call.maxDepth) {
        return ${scope.ref(reference[direction])}(items, call);
      }
      const length = items.length;
      if (length === 0) return [];
      ${isReading ? [] : js`call.enter(items);`}
      const before = call.issues.length, level = call.depth++, results = items.slice();
      let count = 0;
      for (let index = 0; index < length; index++) {
        call.path[level] = index;
        let value = items[index];
        value = ${mapNested(direction, item, codecs.of(item), codecs, scope)};
        ${isReading ? js`if (value !== ${scope.ref(SKIPPED)})` : []} results[count++] = value;
      }
      call.depth = level;
      if (count < length) results.length = count;
      return call.issues.length > before ? ${scope.ref(FAILED)} : results;
    }`);
  };
  return lazyHalves(
    once(() => ({ read: generate('read') })),
    once(() => ({ write: generate('write') })),
  );
}
