import type { ClassModel } from '../../model/class-model';
import { layoutOf } from '../../model/layout';
import { type Bag, isPlainObject, ownValue, setOwn } from '../../values';
import { forBoth } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { FieldCodec } from '../fields/field';
import { type Entry, exactId, Graph, isId, quoteId } from './graph';

/** Reads and writes the id among the keys of one class. */
export class IdKey {
  constructor(
    private readonly key: string,
    private readonly model: ClassModel,
    /** The field under the id's key, if the class declares one. Its value is then the id. */
    readonly declared: FieldCodec | undefined,
  ) {}

  /** The key or alias under which the JSON has an id. */
  keyIn(json: Bag): string | undefined {
    const aliases = this.declared?.field.reads ? this.declared.field.aliases : [];
    return [this.key, ...aliases].find((name) => ownValue(json, name) != null);
  }

  /** Makes the object known before its fields are read, so that they may refer to it. */
  register(json: Bag, instance: Bag | undefined, call: Call): Entry | undefined {
    const key = this.keyIn(json);
    if (
      key === undefined &&
      this.key === '$id' &&
      Object.hasOwn(json, '$ref') &&
      !layoutOf(this.model).fieldAt('$ref')
    ) {
      call.report(
        'reference',
        {
          message: "this is a reference in .NET's form; declare identity: { key: '$id', ref: '$ref' }",
          forClient: 'a reference with "$ref" is not accepted here; send the id alone, or the whole object',
        },
        '$ref',
      );
    }
    if (key === undefined) return undefined;
    if (isId(json[key])) return this.add(json[key], key, { source: json, instance }, call);
    call.report('reference', MALFORMED, key);
    return undefined;
  }

  /**
   * Returns false if the id is malformed. The object must then not be written, since a cycle through it would never
   * end.
   */
  writeId(instance: Bag, json: Bag, call: Call): boolean {
    const { declared, key } = this;
    const graph = call.store(Graph);
    call.allowsRepeats = true;
    // Each id is written twice, so objects within ids would double the work at every level.
    if (graph.openIds > 0) graph.objectsInIds++;
    const id = graph.openIds > 0 ? AN_OBJECT : this.idOf(instance, call);
    if (!declared) setOwn(json, key, id);
    if (id === undefined || id === null) return true;
    if (!isId(id)) call.report('reference', MALFORMED, key);
    else if (this.add(id, key, { instance }, call)) graph.markWritten(instance, id, call);
    return isId(id);
  }

  /**
   * Returns the JSON of the instance's id. Issues in a declared id field are reported later, when that field is
   * written.
   */
  idOf(instance: Bag, call: Call): unknown {
    const { declared, key, model } = this;
    if (!declared) {
      // A plain row that stands in two places is written in both.
      const id = call.store(Graph).generatedId(isPlainObject(instance) ? {} : instance, call);
      return model.identity!.ref === undefined ? id : String(id);
    }
    if (!declared.field.writes) return undefined;
    const json: Bag = {};
    const graph = call.store(Graph);
    const before = graph.objectsInIds;
    graph.openIds++;
    try {
      call.attempt(() => declared.writeInto(instance, json, call));
    } finally {
      graph.openIds--;
    }
    return graph.objectsInIds === before ? ownValue(json, key) : AN_OBJECT;
  }

  private add(id: unknown, key: string, object: Pick<Entry, 'source' | 'instance'>, call: Call): Entry | undefined {
    const entry = { ...object, model: this.model, scope: this.declared && this.model.identity!.scope };
    const exact = call.read(key, EXACT_ID, id) as string;
    if (call.store(Graph).add(exact, entry, call)) return entry;
    call.report(
      'reference',
      forBoth(`another object already has the id ${quoteId(id, exact)}; give each its own`),
      key,
    );
    return undefined;
  }
}

const MALFORMED = forBoth('an id must be a number or a string');
const AN_OBJECT = {};
const EXACT_ID: Codec = { read: exactId, write: exactId };

/** Undefined for a class with no identity. */
export function idKeyOf(model: ClassModel, codecs: CodecSource): IdKey | undefined {
  if (!model.identity) return undefined;
  const { idField } = layoutOf(model);
  return new IdKey(model.identity.key, model, idField && new FieldCodec(idField, model, codecs));
}
