import type {
  ClassSerializerInterceptorOptions,
  DynamicModule,
  OnModuleInit,
  Provider,
  Type,
  ValidationPipeOptions,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, ApplicationConfig, ModulesContainer, Reflector } from '@nestjs/core';
import { Mapper, optionsOfMapper } from '../mapper';
import { checked } from '../options';
import type { Class } from '../values';
import {
  canReadDecorators,
  type Component,
  componentsOf,
  type Enhancer,
  type Enhancers,
  globalEnhancers,
  unreadableApplication,
} from './application';
import { MapperSerializerInterceptor } from './serializer-interceptor';
import { checkApplication } from './startup-check';
import { MapperValidationPipe } from './validation-pipe';
import * as is from '../model/option-rules';

const OPTIONS_OR_FALSE = is.either(is.OPTIONS, is.among(false));

const RULES: is.Rules = {
  mapper: is.rule('a Mapper of this copy of polymapper', (value) => optionsOfMapper(value as Mapper) !== undefined),
  validation: OPTIONS_OR_FALSE,
  serialization: OPTIONS_OR_FALSE,
  unchecked: is.arrayOf('classes', is.FUNCTION),
};

/** Sets polymapper up in a Nest application. Import `MapperModule.forRoot()` once, in the root module. */
export class MapperModule {
  /**
   * Provides the `Mapper` to every module, and installs `MapperValidationPipe` and `MapperSerializerInterceptor` globally.
   * The application then fails to start, with one `ModelError`, if a class that a route reads has a mistake, or if one of
   * Nest's own pipes or serializers would ignore a polymapper declaration.
   */
  static forRoot(options?: {
    /** Default: `new Mapper()`. */
    mapper?: Mapper;
    /** The options of Nest's `ValidationPipe`, or false to install no pipe. */
    validation?: ValidationPipeOptions | false;
    /** The options of Nest's `ClassSerializerInterceptor`, or false to install no serializer. */
    serialization?: ClassSerializerInterceptorOptions | false;
    /** The controllers, gateways and resolvers that the start-up check skips. */
    unchecked?: readonly Type[];
  }): DynamicModule {
    const given = checked(options, RULES, 'MapperModule.forRoot()');
    const { mapper = new Mapper(), validation, serialization, unchecked = [] } = given;
    const installed: Class[] = [];
    const providers: Provider[] = [
      { provide: Mapper, useFactory: () => mapper },
      {
        provide: CheckOnInit,
        inject: [Mapper, ApplicationConfig, ModulesContainer],
        useFactory: (provided: Mapper, config: ApplicationConfig, modules: ModulesContainer) =>
          new CheckOnInit(provided, config, modules, installed, unchecked),
      },
    ];
    if (validation !== false) {
      installed.push(MapperValidationPipe);
      providers.push({
        provide: APP_PIPE,
        inject: [Mapper],
        useFactory: (provided: Mapper) => new MapperValidationPipe(provided, validation),
      });
    }
    if (serialization !== false) {
      installed.push(MapperSerializerInterceptor);
      providers.push({
        provide: APP_INTERCEPTOR,
        inject: [Mapper, Reflector],
        useFactory: (provided: Mapper, reflector: Reflector) =>
          new MapperSerializerInterceptor(provided, reflector, serialization),
      });
    }
    return { module: MapperModule, global: true, providers, exports: [Mapper] };
  }
}

/** Runs the start-up check when the application is initialized, which is after `app.useGlobalPipes` was called. */
class CheckOnInit implements OnModuleInit {
  constructor(
    private readonly mapper: Mapper,
    private readonly config: ApplicationConfig,
    private readonly modules: ModulesContainer,
    private readonly installed: readonly Class[],
    private readonly unchecked: readonly Class[],
  ) {}

  onModuleInit(): void {
    let globals: Enhancers, components: Component[];
    try {
      [globals, components] = [globalEnhancers(this.config), componentsOf(this.modules)];
    } catch (cause) {
      throw unreadableApplication(cause);
    }
    // If what this module registered cannot be found, then neither can what the application registered.
    const found: Enhancer[] = [...globals.pipes, ...globals.interceptors];
    const findsItself =
      components.some(({ type }) => type === CheckOnInit) &&
      this.installed.every((type) => found.some(({ instance }) => instance instanceof type));
    if (!findsItself || !canReadDecorators()) throw unreadableApplication();
    const toCheck = components.filter(({ type }) => !this.unchecked.includes(type));
    checkApplication(this.mapper, globals, toCheck);
  }
}
