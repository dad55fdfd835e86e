import { type CallHandler, type ExecutionContext, type NestInterceptor, StreamableFile } from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import { WRITING } from '../class-transformer/conditions';
import type { TypeRef } from '../declare/types';
import type { Mapper } from '../mapper';
import { ANYTHING, STRINGS } from '../model/option-rules';
import { checked } from '../options';
import { builtInName, isBytes, isObject, once } from '../values';
import { HostedMapper } from './hosted-mapper';
import { asBody, type Route, routeOf, type SerializeOptions, writeResponse } from './responses';
import { withMappedItems } from './streamed-items';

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
  private readonly hosted: () => HostedMapper;

  constructor(
    private readonly mapper: Mapper,
    options?: MapperInterceptorOptions,
  ) {
    this.options = checked(options, { type: ANYTHING, groups: STRINGS }, 'new MapperInterceptor()');
    this.hosted = once(() => new HostedMapper(mapper, { direction: WRITING, delegates: false }));
  }

  /** Called by Nest for each request. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    nearest.set(context, this);
    const route = routeOf(context);
    const write = (response: unknown): unknown => {
      const isNearest = nearest.get(context) === this;
      const type = isNearest ? this.options.type : undefined;
      if (passesThrough(response, type)) return response;
      return asBody(
        this.write(response, type, isNearest ? serializeOptionsOf(context) : {}, route),
        isObject(response) || typeof response === 'bigint' ? route : undefined,
      );
    };
    const writeEvent = (event: unknown): unknown =>
      isObject(event) && 'data' in event ? { ...event, data: write(event.data) } : write(event);
    const writeBody = (body: unknown): unknown => (route.isHttpBody && withMappedItems(body, write)) || write(body);
    return next.handle().pipe(map(route.isEventStream ? writeEvent : writeBody));
  }

  private write(response: unknown, type: TypeRef | undefined, given: SerializeOptions, route: Route): unknown {
    const groups = this.options.groups ?? given.groups;
    const { version, ...others } = { ...given, groups: undefined };
    if (!route.staysInProcess && Object.values(others).every((option) => option === undefined)) {
      return this.mapper.toPlain(response, type, { groups, version });
    }
    const options = { ...given, groups };
    return this.hosted().use(options, route.staysInProcess, (engine) => writeResponse(response, options, engine, type));
  }
}

function serializeOptionsOf(context: ExecutionContext): SerializeOptions {
  const of = (target: object): SerializeOptions | undefined =>
    Reflect.getMetadata('class_serializer:options', target) as SerializeOptions | undefined;
  return of(context.getHandler()) ?? of(context.getClass()) ?? {};
}

function passesThrough(response: unknown, type: TypeRef | undefined): boolean {
  if (response === undefined || response === null || isBytes(response) || response instanceof StreamableFile) {
    return true;
  }
  if (isObject(response) && ['Response', 'ArrayBuffer'].includes(builtInName(response))) return true;
  // With @Res(), a handler often returns the response stream itself.
  if (isObject(response) && ['pipe', 'on', 'emit'].every((method) => typeof response[method] === 'function')) {
    return true;
  }
  return typeof response === 'string' || (type === undefined && !isObject(response) && typeof response !== 'bigint');
}
