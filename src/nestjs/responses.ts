// What both interceptors need to know about a response and its route.
import type { ExecutionContext } from '@nestjs/common';
import type { HostOptions } from '../class-transformer/host';
import { instanceForWriting } from '../class-transformer/hosted/types';
import type { TypeRef } from '../declare/types';
import { MappingError, ModelError } from '../errors';
import { type Class, isObject } from '../values';
import { type Engine, errorForNest } from './hosted-mapper';

/** What `@SerializeOptions` takes. */
export interface SerializeOptions extends HostOptions {
  readonly type?: Class;
}

export interface Route {
  /** Its result goes to a template or a GraphQL schema, which want a `Date` itself. */
  readonly staysInProcess: boolean;
  readonly isEventStream: boolean;
  readonly isHttpBody: boolean;
}

export function routeOf(context: ExecutionContext): Route {
  const has = (key: string): boolean => Reflect.getMetadata(key, context.getHandler()) !== undefined;
  const [kind, isRendered, isEventStream] = [context.getType<string>(), has('__renderTemplate__'), has('__sse__')];
  return {
    staysInProcess: kind === 'graphql' || isRendered,
    isEventStream,
    isHttpBody: kind === 'http' && !isRendered && !isEventStream,
  };
}

/** Nest sends a bare string as HTML. What the mapper made of an object is JSON, and must go out as that. */
export function asBody(json: unknown, route: Route | undefined): unknown {
  return route?.isHttpBody && !isObject(json) && json !== undefined ? { toJSON: () => json } : json;
}

/** Writes a response as Nest's serializer would: with `type`, each row first becomes an instance of it. */
export function writeResponse(
  response: unknown,
  options: SerializeOptions,
  engine: Engine,
  type?: TypeRef,
  rowOptions = engine.host.options,
): unknown {
  const rowType = options.type;
  const typed = (row: unknown): unknown =>
    !rowType || !row || row instanceof rowType
      ? row
      : instanceForWriting(row, engine.model.builtAs(rowType), engine.model, rowOptions);
  const value = Array.isArray(response) ? response.map(typed) : typed(response);
  try {
    return engine.write(value, type);
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    const [{ code }] = error.issues;
    if (code === 'cycle' && options.enableCircularCheck) {
      throw new ModelError(`enableCircularCheck cannot be honoured for a declared field: ${error.message}`, {
        cause: error,
      });
    }
    throw errorForNest(error);
  }
}
