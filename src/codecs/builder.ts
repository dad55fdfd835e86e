import { ModelError } from '../errors';
import { Checker } from '../model/checker';
import type { ClassModel } from '../model/class-model';
import { isScalarKey } from '../model/kinds';
import type { Model, Position } from '../model/model';
import { ANY, type SuppliedType, type Type } from '../model/type';
import { cached, type Class } from '../values';
import { customCodec } from './adapters/custom';
import { type Codec, type CodecSource, lazy, type Mark, type SuppliedCodec } from './codec';
import { arrayCodec, setCodec, tupleCodec } from './collections/lists';
import { mapCodec, recordCodec } from './collections/maps';
import { canGenerate } from './compile/code';
import { bodyCodec, classCodec } from './objects/class';
import { scalarOf } from './scalars';
import { hierarchyCodec } from './tags';
import { nullableCodec, unionCodec } from './union';
import { runtimeCodec } from './untyped/by-runtime-type';
import { jsonCodec } from './untyped/plain-json';

/** Builds and keeps one codec for each type of a model. */
export class CodecBuilder implements CodecSource {
  readonly generatesCode: boolean;
  private readonly plain = new WeakMap<Type, Codec>();
  private readonly withinNullable = new WeakMap<Type, Codec>();
  private readonly bodies = new WeakMap<ClassModel, Codec>();
  private readonly readers = new WeakMap<Type, Codec>();
  private readonly writers = new WeakMap<Type, Codec>();
  private readonly readingChecker: Checker;
  private readonly writingChecker: Checker;

  constructor(readonly model: Model) {
    this.generatesCode = model.settings.generateCode && canGenerate();
    this.readingChecker = new Checker(model, 'reading');
    this.writingChecker = new Checker(model, 'writing');
  }

  of(type: Type, orNull = false): Codec {
    return cached(orNull ? this.withinNullable : this.plain, type, () => this.build(type, orNull));
  }

  forReading(type: Type): Codec {
    return this.readers.get(type) ?? this.checked(type, this.readingChecker, this.readers);
  }

  forWriting(type: Type): Codec {
    return this.writers.get(type) ?? this.checked(type, this.writingChecker, this.writers);
  }

  forRuntimeClass(type: Class, args: readonly Type[] = []): Codec {
    const { types } = this.model;
    return this.forWriting(types.isBuiltIn(type) ? types.resolve(type) : types.classType(type, args));
  }

  body(type: Class, args: readonly Type[], marks: readonly Mark[], isFallback: boolean): Codec {
    return lazy(() => bodyCodec(this.model.classModel(type, args), marks, isFallback, this));
  }

  untaggedBody(type: Class, args: readonly Type[]): Codec {
    return cached(this.bodies, this.model.classModel(type, args), () => this.body(type, args, [], false));
  }

  hierarchy(position: Position, marks: readonly Mark[], orNull: boolean): Codec {
    return hierarchyCodec(position, marks, orNull, this);
  }

  private checked(type: Type, checker: Checker, passed: WeakMap<Type, Codec>): Codec {
    checker.check(type);
    return cached(passed, type, () => this.of(type));
  }

  private build(type: Type, orNull: boolean): Codec {
    switch (type.kind) {
      case 'scalar':
        return scalarOf(type);
      case 'json':
        return jsonCodec;
      case 'any':
        return runtimeCodec(this);
      case 'nullable':
        return nullableCodec(this.of(type.item, true));
      case 'array':
        return arrayCodec(this.of(type.item));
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
        return mapCodec(this.of(type.key), this.of(type.item), () => asObject);
      }
      case 'union':
        return unionCodec(type.members, orNull, this);
      case 'custom':
        return customCodec(type, this);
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
  throw new ModelError(
    `${owner} uses t.param(${index}), which has no type argument; read it as t.generic(${owner}, SomeType)`,
  );
}
