// mapper.update: a JSON Merge Patch (RFC 7396), applied by the types of the fields.
import { ModelError } from '../../errors';
import { kindsOf } from '../../model/kinds';
import { ANY, type ClassType, type OneOfType, type Type } from '../../model/type';
import { membersOf } from '../../model/unions';
import { type Bag, classOf, isKeyed, isMap, isObject, isPlainObject } from '../../values';
import { type Call, FAILED, SKIPPED } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { rowOf } from '../fields/rows';
import { unwrap } from '../foreign/wrappers';
import { holdsTest } from '../unions/holds';
import { openPatch } from './envelope';
import { hiddenFieldWithin, hiddenKeyWithin, refuseLoss, refuseStranger } from './losses';
import { isByFields, planInstance } from './merge-instance';
import { mergedJson, type Plan, planAt, type Planner, ready, settled } from './plan';
import { snapshotOf } from './snapshot';

/** The codec whose `read` merges a patch into this instance, all or nothing. */
export function updateCodec(instance: Bag, codecs: CodecSource): Codec {
  const { model } = codecs;
  const type = model.types.classType(isPlainObject(instance) ? Object : classOf(instance));
  const body = model.classModel(type.class);
  codecs.forReading(type);
  if (typeof body.create === 'function' || body.value || body.adapter?.read) {
    throw new ModelError(
      `update cannot change this ${body.name} in place, since its ${body.adapter?.read ? 'adapter' : body.value ? 'one value' : 'create function'} makes it whole; ` +
        'update the object that holds it, or read a new one',
    );
  }
  return {
    write: codecs.of(type).write,
    read(patch, call) {
      const plan = planInstance(instance, patch, body, model.positionOf(type)?.hierarchy, new Merger(call, codecs));
      if ('conflict' in plan) {
        const message = `the tag names another class than ${body.name}, and an instance cannot change its class; leave the tag out`;
        return planAt(plan.conflict, call, () => ready(call.report('tag_conflict', message)))();
      }
      if (call.issues.length > 0) return FAILED;
      const { value, failure } = call.attempt(() => {
        call.onUndo(snapshotOf(instance, model));
        return plan();
      });
      return failure ? call.rejoin(failure) : value;
    },
  };
}

class Merger implements Planner {
  changes = 0;

  constructor(
    readonly call: Call,
    readonly codecs: CodecSource,
  ) {}

  merge(type: Type, current: unknown, patch: unknown, whole = type): Plan {
    const { call, codecs } = this;
    const read = (json: unknown): Plan => settled(codecs.of(whole).read(json, call), call);
    if (!isPlainObject(patch)) return read(patch);
    switch (type.kind) {
      case 'nullable':
      case 'recursive':
      case 'view':
        return this.merge(type.item, current, patch, whole);
      case 'union': {
        const members = membersOf(type.members, codecs.model);
        const member = members.find((candidate) => kindsOf(candidate, codecs.model).own.has('object'));
        const holdsOther =
          !isPlainObject(current) &&
          members.some((other) => other !== member && holdsTest(other, codecs.model)?.(current));
        return member && !holdsOther ? this.merge(member, current, patch, whole) : read(patch);
      }
      case 'supplied':
        if (isMap(current)) return this.mergeEntries({ kind: 'map', key: ANY, item: type.item }, current, patch);
        return this.merge(type.item, current, patch, whole);
      case 'record':
      case 'map':
        return this.mergeEntries(type, current, patch);
      case 'json':
      case 'any':
        return this.mergeEntries({ kind: 'record', item: type }, current, patch);
      case 'class':
      case 'oneOf':
        return this.mergeObject(type, unwrap(current, codecs.model), patch, read);
      case 'custom':
      case 'rule':
      case 'partial':
        return this.throughJson(type, current, patch, read);
      default:
        return read(patch);
    }
  }

  private mergeObject(type: ClassType | OneOfType, current: unknown, patch: Bag, read: (json: unknown) => Plan): Plan {
    const { model } = this.codecs;
    const position = model.positionOf(type);
    if (!model.basesOf(type).some((member) => current instanceof member)) {
      if (isPlainObject(current)) return this.mergeStored(type, current, patch, read);
      return isKeyed(current) ? ready(refuseStranger(current, this.call)) : read(patch);
    }
    const instance = current as Bag;
    const body = model.classModel(classOf(instance), type.kind === 'class' ? type.args : []);
    this.codecs.forReading(model.types.classType(body.type, body.args));
    const opened = openPatch(patch, instance, position?.hierarchy);
    if ('conflict' in opened) {
      const isWrapper = position?.hierarchy.style.isKeyedByTag;
      return read(isWrapper ? Object.fromEntries(Object.entries(patch).filter(([, value]) => value !== null)) : patch);
    }
    if (!isByFields(body, instance)) return this.throughJson(type, instance, patch, read);
    return planInstance(instance, patch, body, position?.hierarchy, this) as Plan;
  }

  /** A JSON column may hold a plain object where a class is declared: its JSON, or a row by property name. */
  private mergeStored(type: ClassType | OneOfType, stored: Bag, patch: Bag, read: (json: unknown) => Plan): Plan {
    const { call, codecs } = this;
    const { model } = codecs;
    const hidden = hiddenKeyWithin(stored, type, model);
    if (hidden) return ready(refuseLoss(hidden, call));
    const json = model.positionOf(type) ? stored : rowOf(stored, model.classesOf(type)[0], call);
    return this.throughJson(ANY, json, patch, read);
  }

  /** For a value that only an adapter or a schema can take apart: it is written, merged as JSON, and read anew. */
  private throughJson(type: Type, current: unknown, patch: Bag, read: (json: unknown) => Plan): Plan {
    const { call, codecs } = this;
    if (current === undefined || current === null) return read(mergedJson(undefined, patch));
    const hidden = hiddenFieldWithin(current, codecs.model);
    if (hidden) return ready(refuseLoss(hidden, call));
    const json = codecs.forWriting(type).write(current, call);
    return json === FAILED ? ready(FAILED) : read(mergedJson(json, patch));
  }

  private mergeEntries(type: Type & { item: Type; key?: Type }, current: unknown, patch: Bag): Plan {
    const { call, codecs } = this;
    call.checkDepth();
    const isRecord = type.key === undefined;
    const old = isRecord ? (isPlainObject(current) ? Object.entries(current) : []) : isMap(current) ? [...current] : [];
    const entries = new Map<unknown, unknown>(old);
    const keyCodec = type.key && codecs.of(type.key);
    // A key such as a Date is found by its JSON, since an equal one is another object.
    const byText = new Map(
      old.filter(([key]) => isObject(key)).map(([key]) => [String(keyCodec!.write(key, call)), key]),
    );
    const steps = Object.entries(patch).flatMap(([name, value]) => {
      const read = keyCodec ? call.within({ coerce: true }, () => call.read(name, keyCodec, name)) : name;
      const key = isObject(read) ? (byText.get(String(keyCodec!.write(read, call))) ?? read) : read;
      if (value === undefined || key === FAILED || key === SKIPPED) return [];
      return [
        {
          key,
          plan: value === null ? undefined : planAt([name], call, () => this.merge(type.item, entries.get(key), value)),
        },
      ];
    });
    return () => {
      let isChanged = isRecord ? !isPlainObject(current) : !isMap(current);
      for (const { key, plan } of steps) {
        const value = plan?.();
        if (value === FAILED) return FAILED;
        if (value === SKIPPED) continue;
        isChanged ||= plan ? !entries.has(key) || !Object.is(entries.get(key), value) : entries.has(key);
        if (plan) entries.set(key, value);
        else entries.delete(key);
      }
      return !isChanged ? current : isRecord ? Object.fromEntries(entries) : entries;
    };
  }
}
