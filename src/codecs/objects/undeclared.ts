import type { Undeclared } from '../../declare/options';
import { ModelError } from '../../errors';
import { mayHaveBag, propertiesInBag } from '../../model/accessors';
import type { ClassModel } from '../../model/class-model';
import { keysOf, type Layout } from '../../model/layout';
import { ANY } from '../../model/type';
import { type Bag, isPlainObject, ownValue, setOwn } from '../../values';
import { quote, suggest } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource, Variation } from '../core/codec';
import { FAILED } from '../core/outcome';
import { type FieldCodec, FROZEN_REMEDY } from '../fields/field';
import type { InlineField } from '../fields/inline-field';
import { looseForm, namingRemedy } from '../fields/near-miss';
import { isUnsetTag } from '../fields/tag-holder';
import { isUnwritable } from '../untyped/by-runtime-type';
import { UndeclaredKeys } from './undeclared-keys';

export interface DeclaredParts {
  /** The fields that this call reads. */
  readonly readable: readonly FieldCodec[];
  readonly inline: readonly InlineField[];
}

/** Copies, ignores or refuses the keys and properties that a class does not declare. */
export class UndeclaredCodec {
  /** The properties that are never copied out: the declared ones, and those that hold a tag. */
  readonly skipped: ReadonlySet<string>;
  readonly mayHaveBag: boolean;
  readonly keys: UndeclaredKeys;
  readonly codec: Codec;
  private readonly model: ClassModel;
  /**
   * The aliases of fields that are both read and written. A property written under an alias would be read as that
   * field.
   */
  private readonly aliases: ReadonlySet<string>;
  private readonly byLooseForm: ReadonlyMap<string, FieldCodec>;
  private readonly omitNull: boolean;
  private readonly onDropped: Variation['onDropped'];

  constructor(
    readonly policy: Undeclared,
    readonly layout: Layout,
    private readonly parts: DeclaredParts,
    codecs: CodecSource,
  ) {
    const [{ readable }, model] = [parts, layout.owner];
    this.model = model;
    this.aliases = new Set(readable.flatMap(({ field }) => (field.writes ? field.aliases : [])));
    this.byLooseForm = new Map(
      (model.supplement.looseType ? [] : readable).map((reader) => [looseForm(reader.field.key), reader]),
    );
    this.keys = new UndeclaredKeys(layout);
    this.skipped = new Set(layout.slots.flatMap(({ property }) => property ?? []));
    this.mayHaveBag = mayHaveBag(model.type);
    this.codec = codecs.of(model.supplement.looseType ?? ANY);
    this.onDropped = codecs.variation.onDropped;
    this.omitNull = codecs.model.settings.omitNull;
  }

  readInto(json: Bag, target: Bag, call: Call): void {
    this.noteDropped(json, target, call);
    if (this.policy === 'ignore') return;
    const copied = this.model.namer && new Map<string, string>();
    for (const key of Object.keys(json)) {
      if (!this.layout.readKeys.has(key)) this.readKey(key, json, target, call, copied);
    }
  }

  /**
   * Returns the property that an undeclared key is copied to, if any. `copied` records the keys so far by their
   * property, to detect two keys that the naming maps to one property.
   */
  admit(
    key: string,
    json: Bag,
    target: Bag,
    call: Call,
    copied?: Map<string, string>,
    isPatch = false,
  ): string | undefined {
    if (this.policy === 'ignore' || json[key] === undefined || this.layout.writtenKeys.has(key)) return undefined;
    const taker = this.parts.inline.find((inline) => inline.takes(key, json))?.field;
    if (taker && (taker.reads || taker.writes || this.policy === 'copy')) return undefined;
    if (this.isNearMiss(key, json, isPatch ? undefined : target, call)) return undefined;
    if (this.policy === 'error') {
      const suggestion = suggest(key, this.layout.readKeys);
      const remedy = suggestion || '; remove it, or declare it with @Field';
      call.report(
        'undeclared',
        {
          message: `${this.model.name} has no field for the key ${quote(key)}${remedy}`,
          forClient: `the key ${quote(key)} is not allowed${suggestion || '; remove it'}`,
        },
        key,
      );
      return undefined;
    }
    const property = this.keys.propertyFor(key, target, isPatch);
    const misfit =
      property === undefined || this.model.supplement.looseType
        ? undefined
        : this.keys.misfitOf(property, key, target, isPatch);
    // On a new instance the class itself is at fault. In a patch, it is what this instance has come to hold.
    if (misfit && !isPatch) throw new ModelError(misfit);
    if (misfit) {
      return void call.report(
        'undeclared',
        { message: misfit, forClient: `the key ${quote(key)} cannot be changed; remove it` },
        key,
      );
    }
    const rival = property === undefined ? undefined : copied?.get(property);
    if (property !== undefined) copied?.set(property, key);
    if (rival === undefined) return property;
    call.report(
      'undeclared',
      {
        message: `${quote(rival)} and ${quote(key)} would land on one property; send one of them`,
        forClient: `${quote(rival)} and ${quote(key)} mean the same; send one of them`,
      },
      key,
    );
    return undefined;
  }

  readKey(key: string, json: Bag, target: Bag, call: Call, copied?: Map<string, string>): void {
    const property = this.admit(key, json, target, call, copied);
    if (property === undefined) return;
    const value = call.read(key, this.codec, json[key]);
    try {
      if (value !== FAILED) target[property] = value;
    } catch (error) {
      this.assignmentThrew(error, key, call);
    }
  }

  assignmentThrew(error: unknown, key: string, call: Call): void {
    call.threw(error, `copying to ${this.model.name}`, key, FROZEN_REMEDY);
  }

  /** Whether a key is always copied to the property of that name, unless that holds a function or an object. */
  isPlainKey(key: string, target: Bag): boolean {
    const isSpecial =
      this.layout.readKeys.has(key) || this.layout.writtenKeys.has(key) || this.byLooseForm.has(looseForm(key));
    return !isSpecial && !this.model.namer && this.keys.landsAsItIs(key, target);
  }

  writeInto(instance: Bag, json: Bag, call: Call): void {
    // A plain row may hold any column, so it gives the declared fields only.
    if (this.policy !== 'copy' || (isPlainObject(instance) && this.model.fields.some(({ isDeclared }) => isDeclared))) {
      return;
    }
    this.copyOut(instance, json, call);
  }

  copyOut(instance: Bag, json: Bag, call: Call): void {
    if (this.policy !== 'copy') return;
    for (const property of (this.mayHaveBag && propertiesInBag(instance, this.model.type)) || Object.keys(instance)) {
      if (this.skipped.has(property)) continue;
      let held: unknown;
      try {
        held = instance[property];
      } catch (error) {
        this.gettingThrew(error, property, instance, call);
      }
      this.writeProperty(property, held, instance, json, call);
    }
  }

  gettingThrew(error: unknown, property: string, instance: Bag, call: Call): void {
    call.threw(error, `getting ${quote(property)} of ${this.model.name}`, this.keys.keyFor(property, instance));
  }

  writeProperty(property: string, held: unknown, instance: Bag, json: Bag, call: Call): void {
    if (isUnwritable(held) || (held === null && this.omitNull) || this.layout.isInternal(property)) return;
    const key = this.keys.keyFor(property, instance);
    const taker = this.parts.inline.find((inline) => inline.takes(key, json));
    if (taker?.claim.keys.has(key) && !taker.field.reads && !taker.field.writes) return;
    if (taker !== undefined || this.layout.writtenKeys.has(key) || this.aliases.has(key) || Object.hasOwn(json, key)) {
      if (this.repeatsTag(key, held, json)) return;
      const message = `the property ${quote(property)} would be written under a key that is taken; declare it with @Field or @Transient()`;
      call.report('undeclared', message, key);
    } else if (!this.layout.reservedNames.has(key)) {
      const written = call.write(key, this.codec, held);
      if (written !== undefined) setOwn(json, key, written);
    }
  }

  /** Whether a property is always written under its own name. */
  isPlainProperty(property: string): boolean {
    const isSpecial =
      this.layout.reservedNames.has(property) || this.layout.writtenKeys.has(property) || property === '__proto__';
    return !isSpecial && !this.model.namer && !this.layout.isInternal(property);
  }

  /** Tells `onDropped` of each key that reading drops. A getter's value does not count, since it is worked out again. */
  noteDropped(json: Bag, target: Bag, call: Call): void {
    const { layout, onDropped } = this;
    if (!onDropped) return;
    const has = (key: string | undefined): boolean => key !== undefined && ownValue(json, key) !== undefined;
    // A former key is read only where the field has no other.
    for (const { field } of this.parts.readable) {
      if (has(field.formerKey) && keysOf(field).some(has)) onDropped(`the key ${quote(field.formerKey!)}`, call);
    }
    for (const key of Object.keys(json).filter((name) => json[name] !== undefined && !layout.readKeys.has(name))) {
      const taker = this.parts.inline.find((inline) => inline.takes(key, json))?.field;
      const field = taker ?? layout.fieldAt(key) ?? layout.fieldOf(key);
      const isKept = field
        ? taker?.reads || field.computed
        : this.policy === 'copy' && this.keys.propertyFor(key, target) !== undefined;
      if (!isKept) onDropped(field?.label ?? `the key ${quote(key)}`, call);
    }
  }

  /** An instance may have a copy of a tag that its class does not show, as one from a factory may. */
  private repeatsTag(key: string, held: unknown, json: Bag): boolean {
    return this.layout.tags.has(key) && (isUnsetTag(held) || held === ownValue(json, key));
  }

  /**
   * Refuses a key that looks like a misspelling of a field's key. A patch passes no `target`, since it requires no
   * field.
   */
  private isNearMiss(key: string, json: Bag, target: Bag | undefined, call: Call): boolean {
    const reader = this.byLooseForm.size > 0 ? this.byLooseForm.get(looseForm(key)) : undefined;
    if (!reader) return false;
    const { key: wanted, aliases, label } = reader.field;
    if ([wanted, ...aliases].some((name) => ownValue(json, name) !== undefined)) return false;
    if (this.layout.fieldAt(key)) return false;
    // The issue for a required field names the near miss already.
    if (target && reader.isRequiredOf(target)) return true;
    call.report(
      'undeclared',
      {
        message: `${quote(key)} looks like ${quote(wanted)}, the key of ${label}; ${namingRemedy(key)}`,
        forClient: `the key ${quote(key)} is not allowed; did you mean ${quote(wanted)}?`,
      },
      key,
    );
    return true;
  }
}
