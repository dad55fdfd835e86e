// mapper.update: a JSON Merge Patch (RFC 7396), applied by the types of the fields.
import type { Tag } from '../../declare/types';
import { ModelError } from '../../errors';
import { type Bag, classOf, isPlainObject } from '../../values';
import type { Codec, CodecSource } from '../core/codec';
import { FAILED } from '../core/outcome';
import { settle, taskCount } from '../core/waiting';
import { openPatch } from './envelope';
import { merge } from './merge';
import { planInstance } from './merge-instance';
import { PATCH, Planner } from './plan';
import { snapshotOf } from './snapshot';

/** The codec whose `read` merges a patch into this instance, all or nothing. */
export function updateCodec(instance: Bag, ordinary: CodecSource, tag?: Tag): Codec {
  const codecs = ordinary.varied(PATCH);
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
  const hierarchy = model.positionOf(type)?.hierarchy;
  if (tag !== undefined && !hierarchy) {
    throw new ModelError(
      `update: the option tag needs an instance of a @Polymorphic class, and ${body.name} is none; drop it`,
    );
  }
  return {
    write: codecs.of(type).write,
    read(patch, call) {
      const opened = openPatch(patch, instance, hierarchy, tag);
      if ('conflict' in opened) {
        const message = `the tag names another class than ${body.name}, and an instance cannot change its class; leave the tag out`;
        return call.at(opened.conflict, () =>
          call.report('tag_conflict', {
            message,
            forClient: 'a patch cannot change the tag; send the current tag, or leave it out',
          }),
        );
      }
      const planner = new Planner(instance, call, codecs, merge);
      planInstance(instance, opened, body, planner);
      if (taskCount(call) > 0) settle(undefined, call);
      if (call.issues.length > 0) return FAILED;
      const { failure } = call.attempt(() => {
        call.onUndo(snapshotOf(instance, model));
        planner.run();
      });
      return failure && call.rejoin(failure);
    },
  };
}
