import { ModelError } from '../../errors';
import { isLazy, loadedValue, makesOwnProperty } from '../../model/accessors';
import { bypassMistake, type ClassModel } from '../../model/class-model';
import { isRequired } from '../../model/defaults';
import type { FieldModel } from '../../model/field-model';
import { holdsNull, isNullWhenAbsent, takesEmptyText, takesNull } from '../../model/kinds';
import { standardSchemaOf } from '../../model/standard-schema';
import type { Type } from '../../model/type';
import { type Bag, isKeyed, isObject, isPlainObject, memberOf, ownValue, setOwn } from '../../values';
import { forBoth, messageOf, quote, type Wordings } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { isFilledLater } from '../core/filled-later';
import { FAILED, type Failed, SKIPPED } from '../core/outcome';
import { Deferred, whenDone, whenFilled } from '../core/waiting';
import { agree } from './aliases';
import { missingWording, NO_VALUE_FROM_ADAPTER, skippedWording } from './missing';
import { convertPrepared } from './prepared';

/** Moves one declared field between an instance and its JSON object. */
export class FieldCodec {
  /** How the value is placed in the owner's JSON. `patch/field-rules.ts` has an entry for each kind. */
  readonly kind: 'keyed' | 'inline' | 'tagFrom' = 'keyed';
  readonly field: FieldModel;
  readonly codec: Codec;
  /** Whether the field needs only its key, codec and property, so that generated code can map it without this class. */
  isDirect: boolean;
  /** Whether an absent key leaves the instance as it is, with no issue. */
  readonly ignoresAbsence: boolean;
  readonly isAlwaysWritten: boolean;
  readonly nullWhenAbsent: boolean;
  private readonly takesNull: boolean;
  private readonly holdsNull: boolean;
  private readonly takesEmptyText: boolean;
  private readonly omitNull: boolean;
  private readonly keyIsInherited: boolean;
  private readonly propertyIsInherited: boolean;
  /** The user's code makes the value, and may use the same array for the next one. */
  private readonly mustCopy: boolean;
  private readonly isLazy: boolean;
  private readonly lacksGetter: boolean;
  private readonly hasFactory: boolean;
  private isColumn: boolean | undefined = undefined;

  constructor(
    field: FieldModel,
    protected readonly owner: ClassModel,
    protected readonly codecs: CodecSource,
  ) {
    const { model } = codecs;
    const isUnbound = field.type.kind === 'unbound';
    // A spread would give each copy a different hidden class in the engine, which slows every property access.
    this.field = Object.assign({}, field);
    // An ORM installs its accessors when it connects, which may be after the model is built.
    const member = field.access ? undefined : memberOf(owner.type, field.property);
    this.isLazy = isLazy(member);
    this.lacksGetter = member?.set !== undefined && !member.get;
    this.codec = codecs.of(field.type);
    this.takesNull = takesNull(field.type, model) || isUnbound;
    this.holdsNull = holdsNull(field.type, model) || isUnbound;
    this.takesEmptyText = takesEmptyText(field.type, model);
    this.omitNull = model.settings.omitNull;
    this.nullWhenAbsent = isNullWhenAbsent(field, model);
    this.ignoresAbsence = field.optional && !this.nullWhenAbsent && field.formerKey === undefined;
    this.isAlwaysWritten = !field.optional && !(this.holdsNull && this.omitNull) && !isUnbound;
    this.mustCopy = field.filter !== undefined || (field.hasGetter && !this.codec.asIs);
    this.keyIsInherited = field.key in Object.prototype;
    this.propertyIsInherited = field.property in Object.prototype;
    this.hasFactory = typeof owner.create === 'function';
    this.isDirect =
      !field.access &&
      !this.isLazy &&
      !(this.lacksGetter && field.writes) &&
      !this.mustCopy &&
      field.aliases.length === 0 &&
      !this.keyIsInherited &&
      !this.propertyIsInherited;
  }

  /** `target` is the new instance, or the fields that a factory will get. */
  readInto(json: Bag, target: Bag, call: Call): void {
    const key = this.keyIn(json, call);
    if (key === undefined || this.countsAsAbsent(json[key], call)) this.fillAbsent(json, target, call);
    else this.store(this.readValue(key, json, target, call), json, target, call);
  }

  /** The value under `key`, through the field's type and its filter. */
  readValue(key: string, json: Bag, target: Bag, call: Call): unknown {
    const { filter } = this.field;
    if (!filter) return this.convert(key, json, target, call);
    const coerce = call.coerce || filter.coerces === true;
    const convert = (source: Bag): unknown => call.within({ coerce }, () => this.convert(key, source, target, call));
    const [given, { waiting }] = [json[key], call];
    if (filter.prepare) {
      const prepared = this.filtering(() => filter.prepare!(given, json), call);
      return prepared === FAILED ? FAILED : convertPrepared(prepared, key, json, convert, call);
    }
    if (!filter.rescue || [given].flat().some(isObject)) return this.filtered(convert(json), json, call, waiting);
    const { value, failure } = call.attempt(() => convert(json));
    if (!failure) return this.filtered(value, json, call, waiting);
    const rescued = this.filtering(() => filter.rescue!(given, json), call);
    if (rescued === given) return call.rejoin(failure);
    if (rescued === undefined) return this.field.optional ? undefined : call.rejoin(failure);
    const isFinished = rescued === FAILED || (!this.field.isDeclared && isKeyed(rescued) && !isPlainObject(rescued));
    return isFinished ? rescued : convert({ ...json, [key]: rescued });
  }

  /** The type of the key's value, which may depend on the data. */
  typeToRead(json: Bag, target: Bag, call: Call): Type | Failed {
    const typeToRead = this.field.filter?.typeToRead;
    return typeToRead ? this.filtering(() => typeToRead(json, target), call) : this.field.type;
  }

  codecToRead(json: Bag, target: Bag, call: Call): Codec | Failed {
    const type = this.typeToRead(json, target, call);
    return type === this.field.type ? this.codec : type === FAILED ? FAILED : this.codecs.forReading(type);
  }

  /** Passes what the codec returned through the field's filter. */
  filtered(value: unknown, json: Bag, call: Call, waitingBefore: number): unknown {
    const read = this.field.filter?.read;
    if (!read || value === FAILED || value === SKIPPED) return value;
    return whenDone(waitingBefore, value, (done) => this.filtering(() => read(done, json), call), call);
  }

  /** Assigns the codec's result to the field, or treats the key as absent if the value was skipped. */
  store(value: unknown, json: Bag, target: Bag, call: Call): void {
    if (value === SKIPPED) this.fillAbsent(json, target, call, skippedWording(call));
    else if (value === FAILED) return;
    else if (value instanceof Deferred) whenFilled(value, (filled) => this.store(filled, json, target, call), call);
    else if (this.isLeftWithout(value)) this.fillAbsent(json, target, call, NO_VALUE_FROM_ADAPTER);
    else if (call.waiting === 0) this.assign(value, target, call);
    else whenFilled(value, (filled) => this.assign(filled, target, call), call);
  }

  /** Whether reading has given no value to a field that needs one. A schema or a `@Transform` decides that for itself. */
  isLeftWithout(value: unknown): boolean {
    return value === undefined && !this.field.optional && !this.field.filter && !standardSchemaOf(this.field.type);
  }

  assign(value: unknown, target: Bag, call: Call): void {
    const { access, property } = this.field;
    try {
      if (access && !this.hasFactory) access.set!(target, value);
      else target[property] = value;
    } catch (error) {
      this.assignmentThrew(error, target, call);
    }
  }

  assignmentThrew(error: unknown, target: Bag, call: Call): void {
    const { label, key } = this.field;
    if (this.owner.create === 'bypass' && error instanceof TypeError && /private/i.test(messageOf(error))) {
      throw new ModelError(bypassMistake(this.owner.name, label));
    }
    call.threw(error, `setting ${label}`, key, Object.isExtensible(target) ? undefined : FROZEN_REMEDY);
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass needs the call
  allowsNull(_call: Call): boolean {
    return this.takesNull;
  }

  /** Whether the value is an empty form input that counts as an absent key. */
  isBlank(given: unknown, call: Call): boolean {
    return given === '' && this.countsAsAbsent(given, call);
  }

  isRequiredOf(target: Bag): boolean {
    if (this.nullWhenAbsent) return false;
    if (this.isLazy) return !this.field.optional && loadedValue(target, this.field.property) === undefined;
    return isRequired(this.hasFactory ? { ...this.field, access: undefined } : this.field, target);
  }

  writeInto(instance: Bag, json: Bag, call: Call): void {
    const held = this.heldBy(instance, call);
    if (held === undefined && this.hasNoGetter(instance)) return;
    const filtered = this.field.filter && this.toWrite(held, instance, json, call);
    const written = filtered ? this.write(filtered.value, call, filtered.codec) : this.write(held, call);
    if (written !== undefined) setOwn(json, this.field.key, written);
  }

  /** What the field's filter makes of the value that it holds. */
  toWrite(held: unknown, instance: Bag, json: Bag, call: Call): { value: unknown; codec: Codec } {
    const write = this.field.filter?.write;
    const result = write && held !== FAILED ? this.filtering(() => write(held, instance, json), call) : { value: held };
    if (result === FAILED) return { value: FAILED, codec: this.codec };
    return { value: result.value, codec: result.type ? this.codecs.forWriting(result.type) : this.codec };
  }

  heldBy(instance: Bag, call: Call): unknown {
    const { access, property } = this.field;
    try {
      if ((access || this.propertyIsInherited) && isPlainObject(instance)) return ownValue(instance, property);
      if (this.isLazy) return loadedValue(instance, property);
      return access ? access.get!(instance) : instance[property];
    } catch (error) {
      return this.gettingThrew(error, call);
    }
  }

  gettingThrew(error: unknown, call: Call): unknown {
    return call.threw(error, `getting ${this.field.label}`, this.field.key);
  }

  /** The JSON for the value that the field holds, or undefined to leave the key out. */
  write(held: unknown, call: Call, codec: Codec = this.codec): unknown {
    const { key, label, optional } = this.field;
    if (held === FAILED) return undefined;
    if (held === null && (this.holdsNull ? this.omitNull : optional)) return undefined;
    if (this.mustCopy && isObject(held)) {
      return call.within({ mayReuseInput: false }, () => call.write(key, codec, held));
    }
    if (held !== undefined) return call.write(key, codec, held);
    if (optional || isFilledLater(key, call)) return undefined;
    if (this.isLazy) {
      return call.report(
        'missing',
        `${label} is not loaded; await it first, or declare it with { optional: true }`,
        key,
      );
    }
    return call.report('missing', `${label} is undefined; set it, or declare it with { optional: true }`, key);
  }

  protected convert(key: string, json: Bag, target: Bag, call: Call): unknown {
    const codec = json[key] === null ? this.codec : this.codecToRead(json, target, call);
    return codec === FAILED ? FAILED : call.read(key, codec, json[key]);
  }

  /** Whether there is nothing to get: a plain row lacks the class's getters, and a class may define only a setter. */
  private hasNoGetter(instance: Bag): boolean {
    const { property } = this.field;
    if (this.lacksGetter) {
      return !Object.hasOwn(instance, property) && !(this.isColumn ??= makesOwnProperty(this.owner.type, property));
    }
    return this.field.computed && isPlainObject(instance);
  }

  private filtering<T>(step: () => T, call: Call): T | Failed {
    try {
      return step();
    } catch (error) {
      return call.threw(error, this.field.filter!.name, this.owner.value ? undefined : this.field.key);
    }
  }

  /** The key or alias under which the JSON has the field. */
  keyIn(json: Bag, call: Call): string | undefined {
    const { key, aliases, formerKey } = this.field;
    let found = (this.keyIsInherited ? ownValue(json, key) : json[key]) === undefined ? undefined : key;
    for (const alias of aliases) {
      if (ownValue(json, alias) === undefined) continue;
      if (found === undefined || this.countsAsAbsent(json[found], call)) found = alias;
      else if (!this.countsAsAbsent(json[alias], call) && !agree(found, alias, json, call)) {
        call.report(
          'ambiguous',
          forBoth(`${quote(found)} and its alias ${quote(alias)} have different values; send one of them`),
          alias,
        );
      }
    }
    return found ?? (formerKey !== undefined && ownValue(json, formerKey) !== undefined ? formerKey : undefined);
  }

  protected countsAsAbsent(given: unknown, call: Call): boolean {
    if (!this.field.optional) return false;
    if (given === null) return !this.takesNull;
    return given === '' && call.coerce && !this.takesEmptyText && !this.field.filter?.takesBlank;
  }

  protected fillAbsent(json: Bag, target: Bag, call: Call, reason?: Wordings): void {
    const readAbsent = this.field.filter?.readAbsent;
    const made = readAbsent && this.filtering(() => readAbsent(json, target), call);
    if (made !== undefined) return this.store(made, json, target, call);
    if (this.nullWhenAbsent) return this.assign(null, target, call);
    if (!this.isRequiredOf(target)) return;
    call.report('missing', missingWording(this.field, json, call, reason), this.field.key);
  }
}

export const FROZEN_REMEDY = 'a frozen class is built with @Mapped({ create: (fields) => … })';
