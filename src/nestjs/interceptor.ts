import { type CallHandler, type ExecutionContext, type NestInterceptor, StreamableFile } from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import type { TypeRef } from '../declare/types';
import type { Mapper } from '../mapper';
import { ANYTHING, STRINGS } from '../model/option-rules';
import { checked } from '../options';
import { isBytes, isObject } from '../values';

/** The options of {@link MapperInterceptor}. */
export interface MapperInterceptorOptions {
  /** The type of the responses. By default each is written by its runtime type. */
  type?: TypeRef;
  /** The groups whose fields are written. */
  groups?: readonly string[];
}

/** For each request, the interceptor that is nearest to the handler. */
const nearest = new WeakMap<ExecutionContext, MapperInterceptor>();

/**
 * Writes responses with a mapper, so that they carry their tags and no hidden field.
 * Where several apply to one route, the one nearest to the handler decides the type and the groups.
 */
export class MapperInterceptor implements NestInterceptor {
  private readonly options: MapperInterceptorOptions;

  constructor(
    private readonly mapper: Mapper,
    options?: MapperInterceptorOptions,
  ) {
    this.options = checked(options, { type: ANYTHING, groups: STRINGS }, 'new MapperInterceptor()');
  }

  /** Called by Nest for each request. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    nearest.set(context, this);
    const write = (response: unknown): unknown => {
      const type = nearest.get(context) === this ? this.options.type : undefined;
      return passesThrough(response, type)
        ? response
        : this.mapper.toPlain(response, type, { groups: this.options.groups });
    };
    return next.handle().pipe(map(write));
  }
}

function passesThrough(response: unknown, type: TypeRef | undefined): boolean {
  if (response === undefined || response === null || isBytes(response) || response instanceof StreamableFile) {
    return true;
  }
  // With @Res(), a handler often returns the response stream itself.
  if (isObject(response) && typeof response.pipe === 'function') return true;
  return typeof response === 'string' || (type === undefined && !isObject(response) && typeof response !== 'bigint');
}
