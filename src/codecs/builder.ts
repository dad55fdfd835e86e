import { ModelError, UnboundError } from '../errors';
import { Checker, type Purpose } from '../model/checker';
import type { ClassModel } from '../model/class-model';
import { isScalarKey, listIdsOf } from '../model/kinds';
import type { Model, Position } from '../model/model';
import { ANY, type ClassType, type SuppliedType, type Type } from '../model/type';
import { membersOf } from '../model/unions';
import { cached, type Class } from '../values';
import { customCodec } from './adapters/custom';
import { bodyCodec, classCodec } from './classes/class';
import { arrayCodec, oneOrManyCodec, setCodec, tupleCodec } from './collections/lists';
import { mapCodec, recordCodec } from './collections/maps';
import { generatedList } from './compile/list';
import { canGenerate } from './core/code';
import {
  type Codec,
  type CodecSource,
  lazy,
  lazyHalves,
  ORDINARY,
  type SuppliedCodec,
  type TagBinding,
  type Variation,
} from './core/codec';
import { withStoredForms } from './foreign/stored-scalars';
import { withListIdsRead } from './identity/list-ids';
import { refCodec } from './identity/references';
import { partialCodec } from './patch/partial';
import { Roots } from './roots';
import { scalarOf } from './scalars';
import { hierarchyCodec } from './tags';
import { withTagsAmongKeys } from './tags/tags-among-keys';
import { nestedTagsOf, withTagsAtPaths } from './tags/tags-at-paths';
import { nullableCodec, unionCodec } from './unions/union';
import { runtimeCodec } from './untyped/by-runtime-type';
import { jsonCodec } from './untyped/plain-json';
import { standardSchemaCodec } from './untyped/standard-schema';
import { VIEW } from './views/view';

/** Builds and keeps one codec for each type of a model. */
export class CodecBuilder implements CodecSource {
  readonly generatesCode: boolean;
  private readonly plain = new WeakMap<Type, Codec>();
  private readonly withinNullable = new WeakMap<Type, Codec>();
  private readonly bodies = new WeakMap<ClassModel, Codec>();
  private readonly readers = new WeakMap<Type, Codec>();
  private readonly writers = new WeakMap<Type, Codec>();
  readonly roots: Roots;
  private readonly readingChecker: Checker;
  private readonly writingChecker: Checker;

  constructor(
    readonly model: Model,
    readonly variation: Variation = ORDINARY,
    /** The builders of one model, by their variations. */
    private readonly family = new Map<Variation, CodecBuilder>(),
  ) {
    family.set(variation, this);
    this.generatesCode = model.settings.generateCode && !variation.onDropped && canGenerate();
    this.readingChecker = new Checker(model, 'reading');
    this.writingChecker = new Checker(model, 'writing');
    this.roots = new Roots(this);
  }

  of(type: Type, orNull = false): Codec {
    return cached(orNull ? this.withinNullable : this.plain, type, () => {
      const usual = (): Codec => this.build(type, orNull);
      const [codec, ids] = [this.variation.codec?.(type, usual, this) ?? usual(), listIdsOf(type, this.model)];
      return ids ? withListIdsRead(codec, type, ids) : codec;
    });
  }

  forReading(type: Type): Codec {
    return this.readers.get(type) ?? this.checked(type, this.readingChecker, this.readers);
  }

  forWriting(type: Type): Codec {
    return this.writers.get(type) ?? this.checked(type, this.writingChecker, this.writers);
  }

  /** As `forReading` and `forWriting` check a type, for a root whose tag the call gives. */
  checkWithOutsideTag(type: Type, purpose: Purpose): void {
    (purpose === 'writing' ? this.writingChecker : this.readingChecker).checkWithOutsideTag(type);
  }

  forRuntimeClass(type: Class, args: readonly Type[] = []): Codec {
    const { types } = this.model;
    return this.forWriting(types.isBuiltIn(type) ? types.resolve(type) : types.classType(type, args));
  }

  body(type: Class, args: readonly Type[], bindings: readonly TagBinding[], isFallback: boolean): Codec {
    const build = this.variation.body ?? bodyCodec;
    return lazy(() => {
      const [model, bare] = [this.model.classModel(type, args), this.model.bareTypeOf(type)];
      const own = bindings.filter(({ path }) => !path);
      const codec = bare
        ? withTagsAmongKeys(own, model.name, () => this.of(bare))
        : build(model, own, isFallback, this);
      return withTagsAtPaths(codec, nestedTagsOf(model, bindings, isFallback, this.model));
    });
  }

  untaggedBody(type: Class, args: readonly Type[]): Codec {
    return cached(this.bodies, this.model.classModel(type, args), () => this.body(type, args, [], false));
  }

  hierarchy(position: Position, bindings: readonly TagBinding[], orNull: boolean, isInner = false): Codec {
    return hierarchyCodec(position, bindings, orNull, isInner, this);
  }

  varied(variation: Variation): CodecSource {
    return this.family.get(variation) ?? new CodecBuilder(this.model, variation, this.family);
  }

  private checked(type: Type, checker: Checker, passed: WeakMap<Type, Codec>): Codec {
    checker.check(type);
    return cached(passed, type, () => this.of(type));
  }

  private build(type: Type, orNull: boolean): Codec {
    switch (type.kind) {
      case 'scalar':
        return withStoredForms(scalarOf(type), type, this.model);
      case 'json':
        return jsonCodec;
      case 'any':
        return runtimeCodec(this);
      case 'nullable':
        return nullableCodec(this.of(type.item, true));
      case 'array': {
        if (type.orOne) return oneOrManyCodec(this.of(type.item));
        const reference = arrayCodec(this.of(type.item));
        return this.generatesCode ? generatedList(reference, type.item, this) : reference;
      }
      case 'set':
        return setCodec(this.of(type.item));
      case 'tuple':
        return tupleCodec(
          type.items.map((item) => this.of(item)),
          type.rest && this.of(type.rest),
        );
      case 'record':
        return recordCodec(this.of(type.item));
      case 'map': {
        const asObject = isScalarKey(type.key, this.model);
        // A schema is handed an object's keys as strings, so other keys need pairs.
        const fits = (map: Map<unknown, unknown>): boolean =>
          asObject && (type.key.kind !== 'rule' || [...map.keys()].every((key) => typeof key === 'string'));
        return mapCodec(this.of(type.key), this.of(type.item), fits);
      }
      case 'union':
        return unionCodec(membersOf(type.members, this.model), orNull, this);
      case 'custom':
        return customCodec(type, this);
      case 'rule':
        return standardSchemaCodec(type, this.of(ANY));
      case 'ref':
        return lazy(() => refCodec(type.item, this));
      case 'partial':
        return lazy(() => partialCodec(type.item as ClassType, this));
      case 'view':
        return lazyHalves(
          () => this.of(type.item, orNull),
          () => this.varied(VIEW).of(type.item, orNull),
        );
      case 'supplied':
        return (type as SuppliedType & SuppliedCodec).codec(this);
      case 'class':
      case 'oneOf':
        return lazy(() => classCodec(type, orNull, this));
      case 'recursive':
        return lazy(() => this.of(type.item, orNull));
      case 'unbound':
        return { read: () => refuseUnbound(type), write: this.of(ANY).write };
      case 'invalid':
        throw new ModelError(type.mistakes.join('\n'));
    }
  }
}

function refuseUnbound({ index, owner }: Extract<Type, { kind: 'unbound' }>): never {
  throw new UnboundError(
    `${owner} uses t.param(${index}), which has no type argument; read it as t.generic(${owner}, SomeType)`,
  );
}
