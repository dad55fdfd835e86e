import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import type { Bag } from '../../values';
import type { Wordings } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { FieldCodec } from './field';

/** A field whose type is a Standard Schema. The schema decides whether the value may be absent or null. */
export class StandardSchemaField extends FieldCodec {
  constructor(field: FieldModel, owner: ClassModel, codecs: CodecSource) {
    super(field, owner, codecs);
    this.isDirect = false;
  }

  override allowsNull(call: Call): boolean {
    return !call.attempt(() => this.codec.read(null, call)).failure;
  }

  /** Only the schema knows whether a value may be missing, and writing does not ask it. */
  override write(held: unknown, call: Call, codec?: Codec): unknown {
    if (held === undefined || (held === null && this.codecs.model.settings.omitNull)) return undefined;
    return held === null ? null : super.write(held, call, codec);
  }

  protected override countsAsAbsent(given: unknown, call: Call): boolean {
    return super.countsAsAbsent(given, call) && (given !== null || !this.allowsNull(call));
  }

  protected override fillAbsent(json: Bag, target: Bag, call: Call, reason?: Wordings): void {
    const inputs = this.codecs.model.settings.omitNull ? [undefined, null] : [undefined];
    for (const input of this.isRequiredOf(target) ? inputs : []) {
      const { value, failure } = call.attempt(() => this.codec.read(input, call));
      if (!failure) return value === undefined ? undefined : this.assign(value, target, call);
    }
    super.fillAbsent(json, target, call, reason);
  }
}
