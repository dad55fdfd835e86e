import { js, Scope } from '../core/code';
import type { Codec } from '../core/codec';
import type { Selector } from './selector';

/** Past this many subtypes, the selector's maps beat a chain of comparisons. */
export const MAX_SUBTYPES = 12;

/** For the property style: gives each subtype a call of its own, which the engine can then inline. */
export function generateDispatch(selector: Selector, reference: Codec): Codec {
  const key = selector.hierarchy.property!;
  if (selector.byMainTag.size > MAX_SUBTYPES || key in Object.prototype) return reference;
  const scope = new Scope();
  const reads = [...selector.byMainTag.values()].map(
    ({ tag, codec }) => js`case ${tag!}: return ${scope.ref(codec)}.read(json, call);`,
  );
  const writes = [...selector.byClass].map(
    ([type, { codec }]) => js`case ${scope.ref(type)}: return ${scope.ref(codec)}.write(value, call);`,
  );
  return scope.compile(js`{
    read(json, call) {
      if (json?.constructor === Object) switch (json[${key}]) { ${reads} }
      return ${scope.ref(reference)}.read(json, call);
    },
    write(value, call) {
      switch (value?.constructor) { ${writes} }
      return ${scope.ref(reference)}.write(value, call);
    },
  }`);
}
