import {
  ClassSerializerInterceptor,
  type ClassSerializerInterceptorOptions,
  type ExecutionContext,
  type PlainLiteralObject,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { WRITING } from '../class-transformer/conditions';
import { Mapper } from '../mapper';
import { loadTransformer } from '../peers/class-transformer';
import { once } from '../values';
import { presenceIfInstalled } from './class-validator';
import { HostedMapper, isForeign } from './hosted-mapper';
import { injectInto } from './injection';
import { asBody, type Route, routeOf, type SerializeOptions, writeResponse } from './responses';

/** Carries the route from `getContextOptions` to `transformToPlain`, inside the options that Nest passes along. */
const ROUTE = Symbol('route');

/**
 * Takes the place of Nest's `ClassSerializerInterceptor`, with the same options and the same answers.
 * Each instance of a class with a polymapper declaration is written by the mapper, wherever it stands.
 */
export class MapperSerializerInterceptor extends ClassSerializerInterceptor {
  static {
    injectInto(this, [Mapper, Reflector]);
  }

  readonly #mapper: HostedMapper;
  readonly #isForeign: boolean;

  constructor(mapper: Mapper, reflector: Reflector, options?: ClassSerializerInterceptorOptions) {
    super(reflector, options);
    this.#isForeign = isForeign(options?.transformerPackage, loadTransformer, 'plainToInstance');

    const foreignPackages = this.#isForeign ? ['transformerPackage'] : [];
    this.#mapper = new HostedMapper(mapper, {
      direction: WRITING,
      delegates: true,
      validated: presenceIfInstalled,
      foreignPackages,
    });
  }

  /** Called by Nest for each response. */
  override serialize(
    response: PlainLiteralObject | PlainLiteralObject[],
    options: object,
  ): PlainLiteralObject | PlainLiteralObject[] {
    // An array is one document, so that ids hold across its items, unless a subclass must see each item.
    const isOverridden = this.transformToPlain !== MapperSerializerInterceptor.prototype.transformToPlain;
    if (Array.isArray(response) && !this.#isForeign && !isOverridden) {
      return this.#write(response, options) as PlainLiteralObject[];
    }
    const written = super.serialize(response, options);
    const route = (options as { [ROUTE]?: Route })[ROUTE];
    return (written === response ? written : asBody(written, route)) as PlainLiteralObject;
  }

  /** Called by Nest for each object in a response. */
  override transformToPlain(value: unknown, options: object): PlainLiteralObject {
    const written = value && this.#write(value, options);
    // With another package, the mapper's walk served only to refuse a class of ours.
    return this.#isForeign ? super.transformToPlain(value, options) : (written as PlainLiteralObject);
  }

  protected override getContextOptions(context: ExecutionContext): object {
    return { ...super.getContextOptions(context), [ROUTE]: routeOf(context) };
  }

  #write(value: unknown, { [ROUTE]: route, ...options }: SerializeOptions & { [ROUTE]?: Route }): unknown {
    // Nest 12 has loaded class-transformer only once it intercepts a request, so it cannot be asked any earlier.
    const rowOptions = !options.type || this.#isForeign || nestConvertsRowsWithOptions() ? undefined : {};
    return this.#mapper.use(options, route?.staysInProcess === true, (engine) =>
      writeResponse(value, options, engine, undefined, rowOptions),
    );
  }
}

/** Nest 10 makes a row into an instance of `type` without the options, so a row's fields with `groups` are not sent. */
const nestConvertsRowsWithOptions = once(() => {
  class Row {}
  const groups = ['probe'];
  loadTransformer().Expose({ groups })(Row.prototype, 'isKept');
  const options = { type: Row, groups };
  return ClassSerializerInterceptor.prototype.transformToPlain({ isKept: true }, options).isKept === true;
});
