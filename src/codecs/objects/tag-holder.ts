import type { Tag } from '../../declare/types';
import type { ClassModel } from '../../model/class-model';
import { sampleOf } from '../../model/defaults';
import type { FieldModel } from '../../model/fields';
import type { Bag } from '../../values';
import { describe, quote } from '../../wording';
import { type Call, FAILED } from '../call';
import type { CodecSource, Mark } from '../codec';
import { FieldCodec } from './field';

export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';

/** The field that holds the tag under `key`. Naming does not touch a tag's key, so an unrenamed property counts too. */
export function tagFieldOf({ fields }: ClassModel, key: string): FieldModel | undefined {
  return fields.find((field) => field.key === key) ?? fields.find((field) => !field.named && field.property === key);
}

/** The property, declared or not, in which instances of a class keep a tag. Most classes have none. */
export class TagHolder {
  readonly declared?: FieldCodec;
  private readonly isTransient: boolean;

  constructor(
    readonly key: string,
    private readonly owner: ClassModel,
    codecs: CodecSource,
    readonly keep?: boolean,
  ) {
    const field = tagFieldOf(owner, key);
    this.declared = field && new FieldCodec(field, owner, codecs);
    this.isTransient = owner.transient.some((property) => this.isKeyOf(property));
  }

  /** Whether an undeclared property of this name would hold the tag. */
  isKeyOf(property: string): boolean {
    return property === this.key || this.owner.namer?.keyOf(property) === this.key;
  }

  /** Puts the tag on a new instance, if it has a place for one. */
  fill(tag: unknown, target: Bag, call: Call): void {
    const { declared, key, keep } = this;
    if (declared) {
      if (!declared.field.reads || (keep === false && declared.field.foreign)) return;
      const value = call.within({ coerce: true }, () => call.read(key, declared.codec, tag));
      if (value !== FAILED) declared.assign(value, target, call);
      return;
    }
    const property = keep === false ? undefined : (this.propertyOn(target) ?? this.forcedProperty());
    if (property !== undefined) Reflect.set(target, property, tag);
  }

  /** What the instance holds, as it would stand in JSON. */
  heldBy(instance: Bag, call: Call): unknown {
    const { declared, key } = this;
    if (!declared) {
      const property = this.propertyOn(instance);
      return property === undefined ? undefined : instance[property];
    }
    const held = declared.heldBy(instance, call);
    if (isBlank(held) || held === FAILED) return undefined;
    const { value: result } = call.attempt(() => call.write(key, declared.codec, held));
    return result === FAILED ? held : result;
  }

  /** Reports an instance that holds something other than the tag that is about to be written. */
  check(tag: Tag, matches: Mark['matches'], instance: Bag, call: Call): void {
    const held = this.heldBy(instance, call);
    if (isBlank(held) || held === tag || matches(held, tag)) return;
    const found = typeof held === 'object' ? describe(held) : quote(held);
    const message = `the tag is ${quote(tag)}, but this ${this.owner.name} holds ${found} there; correct the property, or leave it unset`;
    call.report('tag_conflict', message, this.key);
  }

  /** For a tag that stands around the object: takes the holder out of the object's JSON, unless it holds other data. */
  trim(tag: Tag, matches: Mark['matches'], json: Bag): void {
    const property = this.declared ? undefined : this.propertyOn(json);
    const key = this.declared?.field.key ?? property ?? this.owner.namer?.keyOf(this.key) ?? this.key;
    if (!Object.hasOwn(json, key) || !(isBlank(json[key]) || matches(json[key], tag))) return;
    // Reading puts it back only where a new instance has the property.
    if (this.declared || this.propertyOn(sampleOf(this.owner)) !== undefined) delete json[key];
  }

  private propertyOn(instance: Bag): string | undefined {
    if (this.isTransient) return undefined;
    const { key, owner } = this;
    const property = Object.hasOwn(instance, key)
      ? key
      : owner.namer && Object.keys(instance).find((own) => this.isKeyOf(own));
    return property === undefined || typeof instance[property] === 'function' ? undefined : property;
  }

  private forcedProperty(): string | undefined {
    const { keep, key, owner, isTransient } = this;
    return keep && !isTransient && owner.undeclared === 'copy' && !(key in (owner.type.prototype as Bag))
      ? key
      : undefined;
  }
}
