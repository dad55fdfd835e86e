import { argumentsFit } from '../../model/assignability';
import { bareTagsOf } from '../../model/kinds';
import type { Model } from '../../model/model';
import type { ClassType, OneOfType } from '../../model/type';
import { isOrExtends, nameOf } from '../../values';
import { listOf } from '../../wording';
import { type Call, FAILED } from '../call';
import type { Codec } from '../codec';
import { unwrap } from '../foreign/wrappers';
import { BareNumber } from '../scalars/bare-number';
import { type Entry, exactId, Graph, isId, quoteId } from './graph';

/** Lets a bare id stand for an object of the type. A reference that would read back as anything else is not written. */
export function withReferences(codec: Codec, type: ClassType | OneOfType, model: Model): Codec {
  const classes = model.classesOf(type);
  if (!classes.some(({ identity }) => identity)) return codec;
  const [bases, args] = type.kind === 'class' ? [[type.class], type.args] : [classes.map((body) => body.type), []];
  const expected = listOf(bases.map(nameOf));
  // A hierarchy may have members that are scalars themselves.
  const hierarchy = model.positionOf(type)?.hierarchy;
  const hasScalars =
    (hierarchy && bareTagsOf(hierarchy).length > 0) ||
    classes.some(({ identity, value, adapter }) => !identity && (value ?? adapter));
  const isOfClass = (entry: Entry): boolean => bases.some((base) => isOrExtends(entry.model.type, base));
  const resolve = (id: string, call: Call): Entry | undefined =>
    call
      .store(Graph)
      .entriesOf(id)
      .find((entry) => isOfClass(entry) && argumentsFit(entry.model.args, args));

  function whyUnusable(id: string, call: Call): string {
    const entry = resolve(id, call);
    if (entry?.instance === FAILED) return 'belongs to an object that could not be read';
    if (entry) {
      return `closes a cycle through the create function of ${entry.model.name}, which needs its fields first; use create: 'new' or 'bypass'`;
    }
    const [other] = call.store(Graph).entriesOf(id);
    if (!other) return 'belongs to no earlier object; an object must come before the references to it';
    const owner = `belongs to an instance of ${other.model.name}`;
    return isOfClass(other) ? `${owner} with other type arguments` : `${owner}; expected ${expected}`;
  }

  function writeReference(value: unknown, id: unknown, call: Call): unknown {
    const exact = exactId(id, call);
    const entry = resolve(exact, call);
    if (entry?.instance !== value) {
      const why = entry
        ? `would be read back as another ${entry.model.name}; give the identity to their base class, and each its own id`
        : whyUnusable(exact, call);
      return call.report('reference', `the id ${quoteId(id, exact)} ${why}`);
    }
    call.store(Graph).references++;
    if (id instanceof BareNumber) call.bareNumbers!++;
    return id;
  }

  return {
    read(json, call) {
      if (!isId(json)) return codec.read(json, call);
      const exact = exactId(json, call);
      const entry = resolve(exact, call);
      if (entry?.instance !== undefined && entry.instance !== FAILED) return entry.instance;
      const value = hasScalars && !entry ? call.attempt(() => codec.read(json, call)).value : FAILED;
      if (value !== FAILED) return value;
      return call.report('reference', `the id ${quoteId(json, exact)} ${whyUnusable(exact, call)}`);
    },
    write(given, call) {
      const value = bases.some((base) => given instanceof base) ? given : unwrap(given);
      const id = call.hasIdentities ? call.store(Graph).idOf(value) : undefined;
      if (id !== undefined && bases.some((base) => value instanceof base)) return writeReference(value, id, call);
      const json = codec.write(value, call);
      if (!isId(json) || (hasScalars && !resolve(exactId(json, call), call))) return json;
      return call.report('reference', `this value would be read back as an id of ${expected}; write it as an object`);
    },
  };
}
