// Under a host, class-transformer maps what only it describes, and hands each class of ours back to the mapper.
import type { Call } from '../../codecs/core/call';
import type { Codec, CodecSource, SuppliedCodec } from '../../codecs/core/codec';
import { carryOverTag } from '../../codecs/core/original-tags';
import { ValueText, valueTextOf } from '../../codecs/foreign/value-text';
import { isIterable, unwrap } from '../../codecs/foreign/wrappers';
import { memberFor } from '../../codecs/views/projection';
import type { TypeRecord } from '../../declare/transformer-storage';
import { ForeignCode } from '../../errors';
import { layoutOfObject } from '../../model/layout';
import { Model } from '../../model/model';
import type { Resolver } from '../../model/resolver';
import { NO_SUPPLEMENT } from '../../model/supplement';
import { ANY, type SuppliedType, type Type, withoutNull } from '../../model/type';
import type { SuppliedSchema } from '../../schema/context';
import {
  type Bag,
  cached,
  type Class,
  classOf,
  isKeyed,
  isMap,
  isObject,
  isPlainObject,
  once,
  ownValue,
} from '../../values';
import { READING, WRITING } from '../conditions';
import type { Host, HostOptions } from '../host';
import { standInFor } from '../stand-in';
import { staticType, typeOf } from '../types';
import { executorFor, isOwnClass, USE_TRANSFORMER } from './executor';
import { reachOf } from './reach';

const TRANSFORMER = new ForeignCode('class-transformer');

/** Implements `Host.typeOf`. */
export function hostedType(record: TypeRecord | undefined, item: unknown, types: Resolver, host: Host): Type {
  if (record?.options?.discriminator) return staticType(record, types);
  const type: SuppliedType & SuppliedCodec & SuppliedSchema = {
    kind: 'supplied',
    item: ANY,
    codec: (codecs) => ({
      read: reader(record, item, codecs, host),
      write: (value, call) => writeHosted(value, item, codecs, host, call),
    }),
    schema: () => ({}),
  };
  return type;
}

function reader(record: TypeRecord | undefined, item: unknown, codecs: CodecSource, host: Host): Codec['read'] {
  const { model } = codecs;
  if (host.direction === READING && isOwnClass(item) && reachOf(item, model, host) !== 'no') {
    const own = once(() => codecs.forReading(typeOf(record!, item, model.types)));
    return (json, call) => own().read(json, call);
  }
  const [collection, isMapType] = [record?.reflectedType, record?.reflectedType === Map];
  return (json, call) => {
    if (item === undefined && !isObject(json)) return json;
    try {
      const executor = executorFor(READING, host.options);
      return executor.transform(
        undefined,
        json,
        item,
        Array.isArray(json) ? collection : undefined,
        isMapType || isMap(json),
      );
    } catch (error) {
      return call.threw(error, TRANSFORMER);
    }
  };
}

const withoutSupplements = new WeakMap<Model, Model>();

/** The model without class-transformer's decorators, which it ignores on a value under another class's `@Type`. */
function ownRules(model: Model): Model {
  return cached(withoutSupplements, model, () => new Model({ ...model.settings, supplementOf: () => NO_SUPPLEMENT }));
}

function writeHosted(root: unknown, rootType: unknown, codecs: CodecSource, host: Host, call: Call): unknown {
  const { model } = codecs;
  if (rootType === undefined && !isObject(root) && typeof root !== 'bigint' && typeof root !== 'function') return root;
  const executor = executorFor(WRITING, host.options, (value, type) => {
    // class-transformer's own walk does not add to the depth, so any depth means that a class of ours holds the value.
    const isOurs = call.depth > 0 && (type === undefined || type === (Object(value) as Bag).constructor);
    if (!isObject(value)) return host.delegates && !isOurs ? USE_TRANSFORMER : codecs.of(ANY).write(value, call);
    const text = isOurs ? valueTextOf(value, model) : undefined;
    if (text !== undefined) return text;
    // With these options, class-transformer writes none of a Map's values.
    if (type === Map && (host.options.excludeExtraneousValues || host.options.strategy === 'excludeAll')) {
      return USE_TRANSFORMER;
    }
    const own = isPlainObject(value) ? undefined : classOf(value);
    const isOwnDeclared = own !== undefined && model.declares(own);
    if (host.delegates && !isOwnDeclared && (type === undefined || type === own)) return USE_TRANSFORMER;
    const target = isOwnClass(type) && isKeyed(value) ? type : undefined;
    const declared = target && model.declares(target) ? target : isOwnDeclared && own;
    if (!declared && (host.delegates || !own)) return USE_TRANSFORMER;
    if (declared) host.onDeclared(declared);
    executor.recursionStack.add(value);
    const written = target ? writeAs(value, target, codecs, call) : codecs.of(ANY).write(value, call);
    executor.recursionStack.delete(value);
    return written;
  });
  try {
    return executor.transform(undefined, root, rootType, undefined, isMap(root));
  } catch (error) {
    return call.threw(error, TRANSFORMER);
  }
}

function writeAs(value: Bag, type: Class, codecs: CodecSource, call: Call): unknown {
  const standIn = standInFor(value, type, codecs.model, ownRules(codecs.model));
  return codecs.forRuntimeClass(type).write(standIn ?? value, call);
}

/** Replaces each object in a field's value with a stand-in of the class that the field's `@Type` names. */
export function withStandIns(value: unknown, type: Class, model: Model): unknown {
  if (!isObject(value) || value.constructor === type) return value;
  const inner = (item: unknown): unknown => withStandIns(item, type, model);
  if (isMap(value)) return new Map([...value].map(([key, item]) => [key, inner(item)]));
  if (isIterable(value) && !(value instanceof type)) return [...value].map(inner);
  const source = unwrap(value, model);
  return (isKeyed(source) && standInFor(source, type, model, ownRules(model))) || value;
}

/** As `plainToInstance`, for a row that is about to be written as `type`. */
export function instanceForWriting(row: unknown, type: Class, model: Model, options: HostOptions): unknown {
  let within = 0;
  const executor = executorFor(READING, options, (value, target, own) => {
    if (!isObject(value)) return USE_TRANSFORMER;
    const [source, wanted] = [classOf(value), isOwnClass(target) ? target : undefined];
    const position = wanted && model.declares(wanted) ? model.positionOf(model.types.classType(wanted)) : undefined;
    const isKept = !wanted || source === wanted || (position !== undefined && value instanceof wanted);
    const copyAs = (chosen: Class): Bag => {
      within++;
      const copy = own(chosen) as Bag;
      within--;
      return copy;
    };
    if (!isKept) {
      if (!model.declares(wanted)) return USE_TRANSFORMER;
      return withValueTypes(copyAs((position && memberFor(value, position, model)) ?? wanted), model);
    }
    // class-transformer copies by an empty constructor, which value types and immutable classes do not have.
    if (!model.declares(source)) return within > 0 && typeof value.toJSON === 'function' ? value : USE_TRANSFORMER;
    const { create, adapter, fields } = ownRules(model).classModel(source);
    if (create !== 'new' || adapter || fields.some(({ access }) => access)) return value;
    const copy = copyAs(source);
    carryOverTag(value, copy);
    return copy;
  });
  const keysOf = executor.getKeys.bind(executor);
  executor.getKeys = (target, object, isMapType) => {
    const keys = keysOf(target, object, isMapType);
    if (isMapType || target === classOf(object) || !model.declares(classOf(object))) return keys;
    const layout = layoutOfObject(object, ownRules(model));
    return keys.filter((key) => !layout.hides(key));
  };
  return executor.transform(undefined, row, type);
}

/** A row from a database driver holds text or a number where the class declares a value type, such as `Decimal`. */
function withValueTypes(instance: Bag, model: Model): Bag {
  for (const { property, type } of model.classModel(classOf(instance)).fields) {
    const [held, declared] = [ownValue(instance, property), withoutNull(type)];
    if ((typeof held !== 'string' && typeof held !== 'number') || declared.kind !== 'class') continue;
    if (model.classModel(declared.class).mayBeText) {
      instance[property] = new ValueText(declared.class).read(String(held)) ?? held;
    }
  }
  return instance;
}
