// Object graphs: each instance is written once with an id, and after that as the bare id.
import type { ClassModel } from '../../model/class-model';
import { type Bag, cached, type Class, isObject, nameOf, ownValue, setOwn } from '../../values';
import { listOf, quote } from '../../wording';
import type { Call } from '../call';
import type { Codec } from '../codec';
import type { FieldCodec } from './field';

interface Entry {
  readonly type: Class;
  /** Ids must differ within one scope. Generated ids all share the scope `undefined`. */
  readonly scope: Class | undefined;
  /** Undefined until a factory has returned it, and `FAILED` if it never will. */
  instance: unknown;
}

interface Graph {
  readonly entries: Map<string, Entry[]>;
  readonly ids: Map<unknown, unknown>;
  lastId: number;
}

const graphs = new WeakMap<Call, Graph>();
const graphOf = (call: Call): Graph => cached(graphs, call, () => ({ entries: new Map(), ids: new Map(), lastId: 0 }));
const isId = (json: unknown): json is string | number => typeof json === 'string' || typeof json === 'number';

/** Reads and writes the id of one class. */
export class Identity {
  constructor(
    readonly key: string,
    private readonly model: ClassModel,
    /** The field under the id's key, if the class declares one. Its value is then the id. */
    private readonly declared: FieldCodec | undefined,
  ) {}

  /** Makes the object known before its fields are read, so that they may refer to it. */
  register(json: Bag, instance: Bag | undefined, call: Call): { instance: unknown } | undefined {
    const id = ownValue(json, this.key) ?? undefined;
    if (isId(id)) return this.add(id, instance, call);
    if (id !== undefined) call.report('reference', 'an id must be a number or a string', this.key);
    return undefined;
  }

  writeId(instance: Bag, json: Bag, call: Call): void {
    const { declared, key } = this;
    const graph = graphOf(call);
    call.hasIdentities = true;
    if (!declared) {
      graph.ids.set(instance, ++graph.lastId);
      setOwn(json, key, graph.lastId);
    } else if (declared.field.writes) {
      const { result: id } = call.attempt(() => declared.write(declared.heldBy(instance, call), call));
      if (isId(id) && this.add(id, instance, call)) graph.ids.set(instance, id);
    }
  }

  private add(id: string | number, instance: Bag | undefined, call: Call): Entry | undefined {
    const entry = { type: this.model.type, scope: this.declared && this.model.identity!.scope, instance };
    const entries = cached(graphOf(call).entries, String(id), () => []);
    if (entries.every(({ scope }) => scope !== entry.scope)) return entries[entries.push(entry) - 1];
    call.report('reference', `another object already has the id ${quote(id)}; give each its own`, this.key);
    return undefined;
  }
}

/** Lets a bare id stand for an object of one of `classes`. */
export function withReferences(codec: Codec, classes: readonly ClassModel[], declared: Class | undefined): Codec {
  if (!classes.some(({ identity }) => identity)) return codec;
  const types = declared ? [declared] : classes.map(({ type }) => type);
  const accepts = (prototype: unknown): boolean =>
    types.some((type) => prototype === type.prototype || prototype instanceof type);
  return {
    read(json, call) {
      if (!isId(json)) return codec.read(json, call);
      const entries = graphOf(call).entries.get(String(json)) ?? [];
      const entry = entries.find(({ type }) => accepts(type.prototype));
      if (entry?.instance !== undefined) return entry.instance;
      return call.report(
        'reference',
        `the id ${quote(json)} ${whyUnusable(entry ?? entries.at(0), entry !== undefined, types)}`,
      );
    },
    write(value, call) {
      const id = call.hasIdentities && isObject(value) ? graphOf(call).ids.get(value) : undefined;
      return id !== undefined && accepts(Object.getPrototypeOf(value)) ? id : codec.write(value, call);
    },
  };
}

function whyUnusable(entry: Entry | undefined, isAccepted: boolean, types: readonly Class[]): string {
  if (!entry) return 'belongs to no earlier object; an object must come before the references to it';
  const name = nameOf(entry.type);
  if (!isAccepted) return `belongs to an instance of ${name}; expected ${listOf(types.map(nameOf))}`;
  return `closes a cycle through the create function of ${name}, which needs its fields first; use create: 'new' or 'bypass'`;
}
