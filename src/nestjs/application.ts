// The only file that knows where Nest keeps an application's pipes, interceptors and parameters.
import { Body, ParseArrayPipe, UseInterceptors, UsePipes, type ValidationPipe } from '@nestjs/common';
import { type ApplicationConfig, MetadataScanner, type ModulesContainer } from '@nestjs/core';
import type { HostOptions } from '../class-transformer/host';
import { ModelError } from '../errors';
import { type Bag, type Class, isObject, nameOf } from '../values';

/** A pipe or an interceptor, which Nest calls an enhancer, and the place where the application registers it. */
export interface Enhancer {
  readonly instance: object;
  readonly place: string;
}

export interface Enhancers {
  readonly pipes: Enhancer[];
  readonly interceptors: Enhancer[];
}

export interface Parameter {
  readonly place: string;
  readonly type: unknown;
  /** Whether it has a decorator other than those for a body, a payload, a query or a route parameter. */
  readonly isCustom: boolean;
  /** The pipes of its class, of its handler and of the parameter itself. */
  readonly pipes: Enhancer[];
}

/** A controller, a gateway, a resolver or any other provider. Most providers have neither list. */
export interface Component {
  readonly type: Class;
  readonly parameters: Parameter[];
  readonly interceptors: Enhancer[];
}

/** What a `ValidationPipe` or a `ParseArrayPipe` was told to read. */
export interface PipeSettings {
  readonly expectedType?: unknown;
  readonly validateCustomDecorators?: boolean;
  readonly transformOptions?: HostOptions;
}

const [PIPES, INTERCEPTORS, ARGUMENTS] = ['__pipes__', '__interceptors__', '__routeArguments__'];
/** The keys of `ARGUMENTS` for a body, a query and a route parameter. Payloads and GraphQL's arguments count as bodies. */
const REQUEST_DATA = /^[345]:/;

type Arguments = Record<string, { index: number; pipes?: unknown[] }>;
type Injectables = ReadonlyMap<unknown, { instance?: unknown }>;

export function globalEnhancers(config: ApplicationConfig): Enhancers {
  const listed = (shared: unknown[], scoped: { instance?: unknown; metatype?: unknown }[]): Enhancer[] =>
    enhancersOf([...shared, ...scoped.map(({ instance, metatype }) => instance ?? metatype)], 'globally', new Map());
  return {
    pipes: listed(config.getGlobalPipes(), config.getGlobalRequestPipes()),
    interceptors: listed(config.getGlobalInterceptors(), config.getGlobalRequestInterceptors()),
  };
}

export function componentsOf(modules: ModulesContainer): Component[] {
  return [...modules.values()].flatMap(({ controllers, providers, injectables }) =>
    [...controllers.values(), ...providers.values()].flatMap(({ instance, metatype }) => {
      const type: unknown = isObject(instance) ? (Object.getPrototypeOf(instance) as Bag)?.constructor : metatype;
      return typeof type === 'function' && type.prototype ? [componentOf(type as Class, injectables)] : [];
    }),
  );
}

function componentOf(type: Class, injectables: Injectables): Component {
  const on = (target: object, key: string, name: string): Enhancer[] =>
    enhancersOf((Reflect.getMetadata(key, target) as unknown[] | undefined) ?? [], `on ${name}`, injectables);
  const prototype = type.prototype as Record<string, object>;
  const component: Component = { type, parameters: [], interceptors: on(type, INTERCEPTORS, nameOf(type)) };
  for (const method of new MetadataScanner().getAllMethodNames(prototype)) {
    const [handler, name] = [prototype[method], `${nameOf(type)}.${method}`];
    component.interceptors.push(...on(handler, INTERCEPTORS, name));
    const declared = Reflect.getMetadata(ARGUMENTS, type, method) as Arguments | undefined;
    const types = Reflect.getMetadata('design:paramtypes', prototype, method) as unknown[] | undefined;
    for (const [key, { index, pipes = [] }] of Object.entries(declared ?? defaultArguments(handler))) {
      const place = `parameter ${index + 1} of ${name}`;
      component.parameters.push({
        place,
        type: types?.[index],
        isCustom: !REQUEST_DATA.test(key),
        pipes: [
          ...on(type, PIPES, nameOf(type)),
          ...on(handler, PIPES, name),
          ...enhancersOf(pipes, `on ${place}`, injectables),
        ],
      });
    }
  }
  return component;
}

/** With no parameter decorator, a gateway's handler gets the payload second, and a microservice's handler gets it first. */
function defaultArguments(handler: object): Arguments {
  const keys = Reflect.getMetadataKeys(handler).map(String);
  if (keys.some((key) => key.startsWith('websockets:'))) return { '3:1': { index: 1 } };
  return keys.some((key) => key.startsWith('microservices:')) ? { '3:0': { index: 0 } } : {};
}

/** A class that Nest builds for each request has no instance yet, so an empty object of the class stands for one. */
function enhancersOf(registered: readonly unknown[], place: string, injectables: Injectables): Enhancer[] {
  return registered.flatMap((entry) => {
    const instance: unknown =
      typeof entry === 'function'
        ? (injectables.get(entry)?.instance ?? Object.create((entry.prototype as object | undefined) ?? null))
        : entry;
    return isObject(instance) ? [{ instance, place }] : [];
  });
}

export function settingsOfPipe(pipe: ValidationPipe | ParseArrayPipe): PipeSettings {
  if (!(pipe instanceof ParseArrayPipe)) return pipe as unknown as PipeSettings;
  const { options } = pipe as unknown as { options?: { items?: unknown; transformOptions?: HostOptions } };
  const { items = Array, transformOptions } = options ?? {};
  return { expectedType: items, transformOptions, validateCustomDecorators: true };
}

/** Decorates a class with Nest's public decorators, and tells whether this file finds all that they recorded. */
export function canReadDecorators(): boolean {
  class Probe {
    handle(): void {}
  }
  const descriptor = Object.getOwnPropertyDescriptor(Probe.prototype, 'handle')!;
  const [pipe, interceptor] = [{ transform: (): void => {} }, { intercept: (): never => undefined as never }];
  for (const decorator of [UsePipes(pipe), UseInterceptors(interceptor)]) {
    decorator(Probe);
    decorator(Probe.prototype, 'handle', descriptor);
  }
  Body(pipe)(Probe.prototype, 'handle', 0);
  const { parameters, interceptors } = componentOf(Probe, new Map());
  return interceptors.length === 2 && parameters[0]?.pipes.length === 3 && !parameters[0].isCustom;
}

export function unreadableApplication(cause?: unknown): ModelError {
  return new ModelError(
    'MapperModule cannot find the pipes and interceptors of the application in this version of Nest, so it cannot check ' +
      'them; upgrade polymapper, or register MapperValidationPipe and MapperSerializerInterceptor without the module',
    { cause },
  );
}
