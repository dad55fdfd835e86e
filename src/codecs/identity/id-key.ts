import type { ClassModel } from '../../model/class-model';
import { type Bag, ownValue, setOwn } from '../../values';
import type { Call } from '../call';
import type { Codec } from '../codec';
import type { FieldCodec } from '../objects/field';
import { type Entry, exactId, Graph, isId, quoteId } from './graph';

/** Reads and writes the id among the keys of one class. */
export class IdKey {
  constructor(
    private readonly key: string,
    private readonly model: ClassModel,
    /** The field under the id's key, if the class declares one. Its value is then the id. */
    private readonly declared: FieldCodec | undefined,
  ) {}

  /** Makes the object known before its fields are read, so that they may refer to it. */
  register(json: Bag, instance: Bag | undefined, call: Call): Entry | undefined {
    const key = [this.key, ...(this.declared?.field.aliases ?? [])].find((name) => ownValue(json, name) != null);
    if (key === undefined) return undefined;
    if (isId(json[key])) return this.add(json[key], key, { source: json, instance }, call);
    call.report('reference', MALFORMED, key);
    return undefined;
  }

  writeId(instance: Bag, json: Bag, call: Call): void {
    const { declared, key } = this;
    const graph = call.store(Graph);
    call.hasIdentities = true;
    const id = declared ? this.declaredId(declared, instance, call) : graph.nextId(call);
    if (!declared) setOwn(json, key, id);
    if (id === undefined || id === null) return;
    if (!isId(id)) call.report('reference', MALFORMED, key);
    else if (this.add(id, key, { instance }, call)) graph.markWritten(instance, id, call);
  }

  /** The field's own turn reports whatever is wrong with it. */
  private declaredId(declared: FieldCodec, instance: Bag, call: Call): unknown {
    const json: Bag = {};
    if (declared.field.writes) call.attempt(() => declared.writeInto(instance, json, call));
    return ownValue(json, this.key);
  }

  private add(id: unknown, key: string, object: Pick<Entry, 'source' | 'instance'>, call: Call): Entry | undefined {
    const entry = { ...object, model: this.model, scope: this.declared && this.model.identity!.scope };
    const exact = call.read(key, EXACT_ID, id) as string;
    if (call.store(Graph).add(exact, entry, call)) return entry;
    call.report('reference', `another object already has the id ${quoteId(id, exact)}; give each its own`, key);
    return undefined;
  }
}

const MALFORMED = 'an id must be a number or a string';
const EXACT_ID: Codec = { read: exactId, write: exactId };
