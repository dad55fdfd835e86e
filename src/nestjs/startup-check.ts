// Finds what would go wrong silently in an application: Nest's own pipes and serializer know no polymapper declaration.
import { ClassSerializerInterceptor, ParseArrayPipe, ValidationPipe } from '@nestjs/common';
import { READING } from '../class-transformer/conditions';
import type { HostOptions } from '../class-transformer/host';
import { declaredClassesReached } from '../class-transformer/hosted/reach';
import { ModelError, throwMistakes } from '../errors';
import type { Mapper } from '../mapper';
import { Checker } from '../model/checker';
import { type Class, classOf, nameOf } from '../values';
import { type Component, type Enhancer, type Enhancers, type Parameter, settingsOfPipe } from './application';
import { itemClassOf, MapperArrayPipe } from './array-pipe';
import { presenceIfInstalled } from './class-validator';
import { HostedMapper } from './hosted-mapper';
import { MapperPipe } from './pipe';
import { MapperSerializerInterceptor } from './serializer-interceptor';
import { MapperValidationPipe } from './validation-pipe';

/** Throws one ModelError that lists every mistake. */
export function checkApplication(mapper: Mapper, globals: Enhancers, components: readonly Component[]): void {
  const check = new StartupCheck(mapper);
  for (const interceptor of globals.interceptors) check.interceptor(interceptor);
  for (const { interceptors, parameters } of components) {
    for (const interceptor of interceptors) check.interceptor(interceptor);
    for (const parameter of parameters) check.parameter(parameter, [...globals.pipes, ...parameter.pipes]);
  }
  throwMistakes(check.mistakes);
}

class StartupCheck {
  readonly mistakes: string[] = [];
  private readonly hosted: HostedMapper;
  /** A pipe that meets many parameters is listed once. */
  private readonly listedPipes = new Set<string>();

  constructor(mapper: Mapper) {
    this.hosted = new HostedMapper(mapper, { direction: READING, delegates: true, validated: presenceIfInstalled });
  }

  interceptor({ instance, place }: Enhancer): void {
    if (!(instance instanceof ClassSerializerInterceptor) || instance instanceof MapperSerializerInterceptor) return;
    this.mistakes.push(
      `${nameOf(classOf(instance))}, registered ${place}, would send hidden fields and no tags; ` +
        remedy(instance, ClassSerializerInterceptor, 'MapperSerializerInterceptor'),
    );
  }

  parameter(parameter: Parameter, pipes: readonly Enhancer[]): void {
    for (const { instance, place } of pipes) {
      if (instance instanceof MapperPipe) this.checkTypeOption(instance);
      else if (instance instanceof MapperArrayPipe) {
        this.checkClasses(itemClassOf(instance), settingsOfPipe(instance).transformOptions);
      } else if (instance instanceof ValidationPipe || instance instanceof ParseArrayPipe) {
        const { expectedType, validateCustomDecorators, transformOptions } = settingsOfPipe(instance);
        if (parameter.isCustom && !validateCustomDecorators) continue;
        const type = expectedType ?? parameter.type;
        if (instance instanceof MapperValidationPipe) this.checkClasses(type, transformOptions);
        else this.checkNestPipe({ instance, place }, type, transformOptions, parameter);
      }
    }
    if (!parameter.isCustom && !pipes.some(({ instance }) => instance instanceof MapperValidationPipe)) {
      this.checkClasses(parameter.type);
    }
  }

  private checkNestPipe(pipe: Enhancer, type: unknown, options: HostOptions = {}, parameter: Parameter): void {
    const { instance, place } = pipe;
    const subject = `${nameOf(classOf(instance))}, registered ${place},`;
    if (typeof type !== 'function' || this.listedPipes.has(subject)) return;
    const { found, isOpen } = this.hosted.use(options, false, ({ model, host }) =>
      declaredClassesReached(type, model, host),
    );
    if (found.length === 0 && !isOpen) return;
    this.listedPipes.add(subject);
    const where = place.endsWith(parameter.place) ? '' : ` in ${parameter.place}`;
    const which = found.length > 0 ? 'of' : 'that a @Type function may choose for';
    this.mistakes.push(
      `${subject} would ignore the polymapper declarations ${which} ${nameOf(type)}${where}; ` +
        (instance instanceof ParseArrayPipe
          ? remedy(instance, ParseArrayPipe, 'MapperArrayPipe')
          : remedy(instance, ValidationPipe, 'MapperValidationPipe')),
    );
  }

  /** As `mapper.check`, but for the classes as the drop-ins read them: class-transformer keeps the undeclared ones. */
  private checkClasses(type: unknown, options: HostOptions = {}): void {
    if (typeof type !== 'function') return;
    this.collect(() =>
      this.hosted.use(options, false, ({ model, host }) => {
        const { found } = declaredClassesReached(type, model, host);
        new Checker(model, 'all').check(...found.map((declared) => model.types.resolve(declared)));
      }),
    );
  }

  private checkTypeOption(pipe: MapperPipe): void {
    const type = pipe['options']?.type;
    if (type !== undefined) this.collect(() => pipe['mapper'].check(type));
  }

  private collect(check: () => void): void {
    try {
      check();
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      this.mistakes.push(...error.message.split('\n'));
    }
  }
}

function remedy(instance: object, nestClass: Class, replacement: string): string {
  return classOf(instance) === nestClass
    ? `replace it with ${replacement}`
    : `make it extend ${replacement} in place of ${nameOf(nestClass)}, or replace it with ${replacement}`;
}
