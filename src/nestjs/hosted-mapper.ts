// The core of the pipes and interceptors: a user's mapper, with the options that Nest would give class-transformer.
import { HttpException } from '@nestjs/common';
import type { Direction } from '../class-transformer/conditions';
import type { Host, HostOptions } from '../class-transformer/host';
import { hostedField } from '../class-transformer/hosted/field';
import { hostedType } from '../class-transformer/hosted/types';
import { CodecsByGroups } from '../codecs/codecs-by-groups';
import { Call, type CallSettings } from '../codecs/core/call';
import type { CodecSource, Variation } from '../codecs/core/codec';
import { scalar } from '../declare/type-spec';
import type { TypeRef } from '../declare/types';
import { causedByForeignCode, MappingError, ModelError } from '../errors';
import { type Mapper, optionsOfMapper } from '../mapper';
import type { Model } from '../model/model';
import type { Type } from '../model/type';
import { limitsOf, type MapperOptions, settingsOf } from '../options';
import { readPlain, requireKept } from '../text/document';
import { type Bag, cached, type Class, nameOf } from '../values';
import { describe } from '../wording';

const KEEPING_DATES = scalar<Date>('dateObject', ['string']);

export interface Role {
  readonly direction: Direction;
  /** See `Host.delegates`. */
  readonly delegates: boolean;
  readonly validated?: Host['validated'];
  /** Nest's options that name another library for the work, which cannot be honoured for a class of ours. */
  readonly foreignPackages?: readonly string[];
}

/** One way of mapping, within the options of one call. */
export interface Engine {
  readonly host: Host;
  readonly model: Model;
  read(json: unknown, type: Class, coerce: boolean, variation?: Variation): unknown;
  /** With no type, as class-transformer would, but each class of ours by the mapper. */
  write(value: unknown, type?: TypeRef): unknown;
}

export class HostedMapper {
  private readonly options: MapperOptions;
  private readonly settings: CallSettings;
  private readonly hosts = new Map<string | boolean, { host: Host; codecsByGroups: CodecsByGroups }>();

  constructor(
    mapper: Mapper,
    private readonly role: Role,
  ) {
    this.options = requireMapper(mapper);
    this.settings = { ...limitsOf(this.options), coerce: this.options.coerce === true };
  }

  /** `keepsDates` is for results that stay in the process. */
  use<T>(options: HostOptions, keepsDates: boolean, work: (engine: Engine) => T): T {
    const { host, codecsByGroups } = this.hostFor(options, keepsDates);
    const outer = host.options;
    host.options = options;
    try {
      return work(new HostedEngine(host, codecsByGroups.get(options.groups, options.version), this.settings));
    } finally {
      host.options = outer;
    }
  }

  private hostFor(options: HostOptions, keepsDates: boolean): { host: Host; codecsByGroups: CodecsByGroups } {
    const { strategy, excludeExtraneousValues, excludePrefixes, enableImplicitConversion } = options;
    const key =
      (strategy ?? excludeExtraneousValues ?? excludePrefixes ?? enableImplicitConversion) === undefined
        ? keepsDates
        : JSON.stringify([strategy, excludeExtraneousValues, excludePrefixes, enableImplicitConversion, keepsDates]);
    return this.hosts.get(key) ?? cached(this.hosts, key, () => this.newHost(keepsDates));
  }

  private newHost(keepsDates: boolean): { host: Host; codecsByGroups: CodecsByGroups } {
    const { direction, delegates, validated = () => new Map(), foreignPackages = [] } = this.role;
    const host: Host = {
      options: {},
      direction,
      delegates,
      validated,
      typeOf: (record, item, types) => hostedType(record, item, types, host),
      amend: (field, typed, owner, model) => hostedField(field, typed, owner, model, host),
      onDeclared(type) {
        const { ignoreDecorators, targetMaps } = host.options;
        const option = ignoreDecorators
          ? 'ignoreDecorators'
          : targetMaps?.length
            ? 'targetMaps'
            : foreignPackages.at(0);
        if (!option) return;
        throw new ModelError(
          `the option ${option} cannot be honoured for ${nameOf(type)}, which has a polymapper declaration; drop one of them`,
        );
      },
    };
    const options = keepsDates ? { ...this.options, dates: KEEPING_DATES } : this.options;
    return { host, codecsByGroups: new CodecsByGroups(settingsOf(options, host)) };
  }
}

export function requireMapper(mapper: Mapper): MapperOptions {
  const options = optionsOfMapper(mapper);
  if (options) return options;
  throw new ModelError(`expected a Mapper of this copy of polymapper as the first argument, found ${describe(mapper)}`);
}

const looseTypes = new WeakMap<Model, Type>();

class HostedEngine implements Engine {
  readonly model: Model;

  constructor(
    readonly host: Host,
    private readonly codecs: CodecSource,
    private readonly settings: CallSettings,
  ) {
    this.model = codecs.model;
  }

  read(json: unknown, type: Class, coerce: boolean, variation?: Variation): unknown {
    const [call, codecs] = [this.call(coerce), variation ? this.codecs.varied(variation) : this.codecs];
    return requireKept(readPlain(json, codecs.forReading(this.model.types.resolve(type)), call), call);
  }

  write(value: unknown, type?: TypeRef): unknown {
    const { model, host } = this;
    const root = type
      ? model.types.resolve(type)
      : cached(looseTypes, model, () => host.typeOf(undefined, undefined, model.types));
    return this.call(false).run('write', this.codecs.forWriting(root), value);
  }

  private call(coerce: boolean): Call {
    const call = new Call(this.settings, undefined);
    call.coerce ||= coerce;
    return call;
  }
}

/**
 * Unwraps an error that a transform threw, or an `HttpException` from a hook, so that Nest handles it as it would
 * without the mapper. Any other error is returned as it is.
 */
export function errorForNest(error: unknown): unknown {
  return error instanceof MappingError && (error.cause instanceof HttpException || causedByForeignCode.has(error))
    ? error.cause
    : error;
}

/** Whether an option of Nest's names another package than the one that polymapper works with. */
export function isForeign(given: unknown, own: () => object, member: string): boolean {
  return given !== undefined && (given as Bag)[member] !== (own() as Bag)[member];
}
