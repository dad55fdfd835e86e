import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/fields';
import type { Transforms } from '../../class-transformer/supplement';
import { ANY, type Type } from '../../model/type';
import { type Bag, isObject, setOwn } from '../../values';
import { type Call, FAILED, SKIPPED } from '../call';
import type { CodecSource } from '../codec';
import { FieldCodec } from './field';

/** A field with class-transformer's `@Transform`, or with a `@Type` function that looks at the data. */
export class TransformedField extends FieldCodec {
  private readonly transforms: Transforms;

  constructor(field: FieldModel, owner: ClassModel, codecs: CodecSource) {
    super(field, owner, codecs);
    this.transforms = field.transforms!;
    this.isDirect = false;
  }

  protected override convert(key: string, json: Bag, target: Bag, call: Call): unknown {
    const type = this.typeAt(target, json, call);
    const value = type === FAILED ? FAILED : call.read(key, this.codecs.forReading(type), json[key]);
    return value === FAILED || value === SKIPPED ? value : this.transform('reading', value, json, call);
  }

  protected override fillAbsent(json: Bag, target: Bag, call: Call, reason?: string): void {
    const value = this.transforms.exposed ? this.transform('reading', undefined, json, call) : undefined;
    if (value === undefined) super.fillAbsent(json, target, call, reason);
    else if (value !== FAILED) this.assign(value, target, call);
  }

  override writeInto(instance: Bag, json: Bag, call: Call): void {
    const { property, key, foreign } = this.field;
    const held = this.heldBy(instance, call);
    if (held === FAILED) return;
    const isThere = held !== undefined || this.transforms.exposed || Object.hasOwn(instance, property);
    const value = isThere ? this.transform('writing', held, instance, call) : held;
    const type = this.typeAt(json, instance, call);
    if (type === FAILED) return;
    // What a transform has replaced stands, whatever the field's type says.
    const stands =
      value !== held && !(foreign && isObject(value) && isObject(held) && value.constructor === held.constructor);
    const written = this.write(value, call, this.codecs.forWriting(stands ? ANY : type));
    if (written !== undefined) setOwn(json, key, written);
  }

  private typeAt(newObject: Bag, object: Bag, call: Call): Type | typeof FAILED {
    const { type, property, label, key } = this.field;
    try {
      return this.transforms.typeAt?.({ newObject, object, property }) ?? type;
    } catch (error) {
      return call.threw(error, `the @Type function of ${label}`, key);
    }
  }

  private transform(direction: 'reading' | 'writing', value: unknown, source: Bag, call: Call): unknown {
    const { property, label, key } = this.field;
    try {
      return this.transforms[direction].reduce((result, transform) => transform(result, property, source), value);
    } catch (error) {
      return call.threw(error, `the @Transform of ${label}`, key);
    }
  }
}
