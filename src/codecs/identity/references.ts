import { argumentsFit } from '../../model/assignability';
import { bareTagsOf, refKeyOf } from '../../model/kinds';
import type { Model } from '../../model/model';
import type { ClassType, OneOfType, Type } from '../../model/type';
import { type Bag, cached, type Class, classOf, isOrExtends, isPlainObject, nameOf } from '../../values';
import { forBoth, listOf, type Wordings } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { referenceCount } from '../core/counter';
import { FAILED } from '../core/outcome';
import { Deferred, leaveOpen, NO_NEEDS, schedule, taskCount } from '../core/waiting';
import { unwrap } from '../foreign/wrappers';
import { BareNumber, bareNumberCount } from '../scalars/bare-number';
import { type Entry, exactId, Graph, isId, quoteId } from './graph';
import { type IdKey, idKeyOf } from './id-key';

/**
 * Up to this many tasks, each forward reference has its own look-up, so that an issue has the exact path. Beyond it,
 * references to the same id share a look-up to save memory.
 */
const MAX_OWN_LOOK_UPS = 1000;

class SharedLookUps extends Map<References, Map<string, Deferred>> {}

/** Reads and writes references to objects of one type. Writing refuses a reference that would be read back wrongly. */
class References {
  readonly bases: readonly Class[];
  readonly expected: string;
  /** The key of a reference that is an object. */
  readonly key: string | undefined;
  private readonly args: readonly Type[];

  constructor(type: ClassType | OneOfType, model: Model) {
    this.bases = model.basesOf(type);
    this.args = type.kind === 'class' ? type.args : [];
    this.expected = listOf(this.bases.map(nameOf));
    this.key = refKeyOf(model.classesOf(type));
  }

  holds(value: unknown): value is Bag {
    return this.bases.some((base) => value instanceof base);
  }

  isReference(json: unknown): boolean {
    return this.key === undefined ? isId(json) : isPlainObject(json) && Object.hasOwn(json, this.key);
  }

  find(id: string, call: Call): Entry | undefined {
    const entries = call.store(Graph).entriesOf(id);
    return entries.find((entry) => this.isOfClass(entry) && argumentsFit(entry.model.args, this.args));
  }

  read(json: unknown, call: Call): unknown {
    const id = this.key === undefined ? json : idInside(json as Bag, this.key, call);
    if (id === FAILED) return FAILED;
    referenceCount.add(call);
    const exact = exactId(id, call);
    const known = this.find(exact, call)?.instance;
    // Once anything waits, an earlier object may be unfinished, so the hooks around this reference wait too.
    if (known === FAILED || (known !== undefined && taskCount(call) === 0)) return this.lookUp(id, exact, call);
    const later = this.lookUpLater(id, exact, call);
    return known === undefined || known instanceof Deferred ? later : known;
  }

  private lookUp(id: unknown, exact: string, call: Call, isStuck = false): unknown {
    const instance = this.find(exact, call)?.instance;
    if (instance !== undefined && instance !== FAILED && !isStuck) return instance;
    const [subject, { message, forClient }] = [`the id ${quoteId(id, exact)}`, this.whyUnusable(exact, call)];
    return call.report('reference', { message: `${subject} ${message}`, forClient: `${subject} ${forClient}` });
  }

  private lookUpLater(id: unknown, exact: string, call: Call): Deferred {
    const shared = cached(call.store(SharedLookUps), this, () => new Map<string, Deferred>());
    const earlier = shared.get(exact);
    if (earlier) return leaveOpen(earlier, call);
    const later = schedule('look-up', NO_NEEDS, (isStuck) => this.lookUp(id, exact, call, isStuck), call);
    if (taskCount(call) > MAX_OWN_LOOK_UPS) {
      shared.set(exact, later);
      call.onUndo(() => shared.delete(exact));
    }
    return later;
  }

  write(value: unknown, id: unknown, call: Call): unknown {
    const exact = exactId(id, call);
    const check = (): void => {
      const entry = this.find(exact, call);
      if (entry?.instance === value) return;
      const why = entry
        ? `would be read back as another ${entry.model.name}; give the identity to their base class, and each its own id`
        : this.whyUnusable(exact, call).message;
      call.report('reference', `the id ${quoteId(id, exact)} ${why}`);
    };
    const before = call.issues.length;
    if (call.store(Graph).idOf(value) === undefined) atEndOfWriting(check, call);
    else check();
    referenceCount.add(call);
    if (id instanceof BareNumber) bareNumberCount.add(call);
    return call.issues.length > before ? FAILED : this.key === undefined ? id : { [this.key]: exact };
  }

  private isOfClass(entry: Entry): boolean {
    return this.bases.some((base) => isOrExtends(entry.model.type, base));
  }

  private whyUnusable(id: string, call: Call): Wordings {
    const entry = this.find(id, call);
    if (entry?.instance === FAILED) return forBoth('belongs to an object that could not be read');
    if (entry) {
      return {
        message: `closes a cycle through the create function of ${entry.model.name}, which needs its fields first; use create: 'new' or 'bypass'`,
        forClient: 'closes a cycle of references, which is not accepted here',
      };
    }
    const [other] = call.store(Graph).entriesOf(id);
    if (!other) return forBoth('belongs to no object in this document; the object must stand somewhere in full');
    const owner = `belongs to an instance of ${other.model.name}`;
    return {
      message: this.isOfClass(other) ? `${owner} with other type arguments` : `${owner}; expected ${this.expected}`,
      forClient: 'belongs to another kind of object than is expected here',
    };
  }
}

/** Lets a reference stand for an object of the type. */
export function withReferences(codec: Codec, type: ClassType | OneOfType, model: Model): Codec {
  const classes = model.classesOf(type);
  if (!classes.some(({ identity }) => identity)) return codec;
  const references = new References(type, model);
  const hierarchy = model.positionOf(type)?.hierarchy;
  // A hierarchy may have members that are scalars themselves.
  const hasScalars =
    references.key === undefined &&
    ((hierarchy && bareTagsOf(hierarchy).length > 0) ||
      classes.some(({ identity, value, adapter }) => !identity && (value ?? adapter)));
  const isValue = (json: unknown, call: Call): boolean => hasScalars && !references.find(exactId(json, call), call);
  return {
    read(json, call) {
      if (!references.isReference(json)) return codec.read(json, call);
      const value = isValue(json, call) ? call.attempt(() => codec.read(json, call)).value : FAILED;
      return value === FAILED ? references.read(json, call) : value;
    },
    write(given, call) {
      const value = references.holds(given) ? given : unwrap(given, model);
      const id = call.peek(Graph)?.idOf(value);
      if (id !== undefined && references.holds(value)) return references.write(value, id, call);
      const json = codec.write(value, call);
      if (!references.isReference(json) || isValue(json, call)) return json;
      return call.report(
        'reference',
        `this value would be read back as a reference to ${references.expected}; write it in another form`,
      );
    },
  };
}

/** `t.ref`: a reference, whether or not its object has been written yet. The object itself is read there too. */
export function refCodec(type: ClassType | OneOfType, codecs: CodecSource): Codec {
  const references = new References(type, codecs.model);
  const idKeys = new Map<Class, IdKey | undefined>();
  return {
    read: (json, call) =>
      references.isReference(json) ? references.read(json, call) : codecs.of(type).read(json, call),
    write(given, call) {
      const value = references.holds(given) ? given : unwrap(given, codecs.model);
      if (!references.holds(value)) return call.mismatch(`an instance of ${references.expected}`, value);
      const idKey = cached(idKeys, classOf(value), () => idKeyOf(codecs.model.classModel(classOf(value)), codecs));
      const id = call.store(Graph).idOf(value) ?? idKey?.idOf(value, call);
      return isId(id)
        ? references.write(value, id, call)
        : call.report('reference', 'the object has no id to refer to it by; set one, and do not hide it');
    },
  };
}

export function idInside(json: Bag, key: string, call: Call): unknown {
  const isAlone = Object.keys(json).length === 1 && isId(json[key]);
  return isAlone ? json[key] : call.report('reference', forBoth('a reference has one key, which holds an id'), key);
}

function atEndOfWriting(check: () => void, call: Call): void {
  const [{ finalChecks }, path] = [call.store(Graph), call.here()];
  finalChecks.push(() => call.at(path, check));
  call.onUndo(() => finalChecks.pop());
  call.atEnd ??= (json) => {
    if (call.issues.length === 0) for (const finalCheck of finalChecks) finalCheck();
    return json;
  };
}
