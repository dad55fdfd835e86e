import { type ArgumentMetadata, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { READING } from '../class-transformer/conditions';
import type { HostOptions, Presence } from '../class-transformer/host';
import { reaches } from '../class-transformer/hosted/reach';
import { MappingError, UnboundError } from '../errors';
import type { Mapper } from '../mapper';
import type { Model } from '../model/model';
import { loadTransformer } from '../peers/class-transformer';
import { cached, type Class, isObject } from '../values';
import { classValidator, presenceOf, type ValidationError } from './class-validator';
import { leftToOwnPipe } from './earlier-pipes';
import { answerOf, HostedMapper, isForeign } from './hosted-mapper';
import { errorsOfIssues } from './issues';
import { RuleLists } from './rule-lists';
import { validationErrors } from './validation';

/** Steps that later releases of Nest have added to its pipe. */
interface LaterSteps {
  closeArrayGaps?(value: unknown): void;
  stripParentErrorValues?(errors: ValidationError[]): void;
}

/**
 * Takes the place of Nest's `ValidationPipe`, with the same options and the same answers. A class that reaches a
 * polymapper declaration is read by the mapper, and each instance in it is validated by its own class's rules.
 */
export class MapperValidationPipe extends ValidationPipe {
  readonly #mapper: HostedMapper;
  readonly #lists = new WeakMap<Model, RuleLists>();

  constructor(mapper: Mapper, options?: ValidationPipeOptions) {
    super(options);
    const foreignPackages = [
      ...(isForeign(options?.transformerPackage, loadTransformer, 'plainToInstance') ? ['transformerPackage'] : []),
      ...(isForeign(options?.validatorPackage, classValidator, 'validate') ? ['validatorPackage'] : []),
    ];
    const validated = (type: Class): Map<string, Presence> => presenceOf(type, this.validatorOptions);
    this.#mapper = new HostedMapper(mapper, { direction: READING, delegates: true, validated, foreignPackages });
  }

  /** Called by Nest for each parameter. */
  override transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const type = this.expectedType ?? metadata.metatype;
    const isOurs =
      type !== undefined &&
      this.toValidate(this.expectedType ? { ...metadata, metatype: type } : metadata) &&
      this.#mapper.use(this.transformOptions ?? NO_OPTIONS, false, ({ model, host }) =>
        reaches(type, value, model, host),
      );
    return isOurs ? this.#read(value, type, metadata) : super.transform(value, metadata);
  }

  async #read(given: unknown, type: Class, { type: source, data }: ArgumentMetadata): Promise<unknown> {
    const [options, later] = [this.transformOptions ?? NO_OPTIONS, this as unknown as LaterSteps];
    const json = given ?? {};
    if (!isClean(json, CLEAN_LEVELS)) {
      later.closeArrayGaps?.(json);
      this.stripProtoKeys(json);
    }
    let model!: Model;
    let value: unknown;
    try {
      value = this.#mapper.use(options, false, (engine) => {
        model = engine.model;
        engine.host.onDeclared(type);
        return engine.read(
          json,
          type,
          source === 'query' || source === 'param' || options.enableImplicitConversion === true,
        );
      });
    } catch (error) {
      if (error instanceof UnboundError) {
        return leftToOwnPipe(
          { input: json, check: (read) => this.#refuse(validationErrors(read, this.#listsFor(model))) },
          error,
        );
      }
      if (!(error instanceof MappingError) || answerOf(error) !== error) throw answerOf(error);
      throw await this.exceptionFactory(errorsOfIssues(error.issues, data || source));
    }
    const found = validationErrors(value, this.#listsFor(model));
    if (!Array.isArray(found) || found.length > 0) await this.#refuse(found);
    return json === given || this.isTransformEnabled ? value : given;
  }

  #listsFor(model: Model): RuleLists {
    return cached(this.#lists, model, () => {
      const { validatorOptions: options } = this;
      const hidesTargets = (this as unknown as LaterSteps).stripParentErrorValues !== undefined;
      return new RuleLists(
        model,
        hidesTargets ? { ...options, validationError: { target: false, ...options.validationError } } : options,
      );
    });
  }

  async #refuse(found: ValidationError[] | Promise<ValidationError[]>): Promise<void> {
    const errors = await found;
    if (errors.length === 0) return;
    if (this.validatorOptions.validationError?.value === undefined) {
      (this as unknown as LaterSteps).stripParentErrorValues?.(errors);
    }
    throw await this.exceptionFactory(errors);
  }
}

const NO_OPTIONS: HostOptions = {};
const CLEAN_LEVELS = 32;

/** Whether Nest's own clean-up of the input would find nothing to do. This look takes a fraction of its time. */
function isClean(json: unknown, levels: number): boolean {
  if (!isObject(json)) return json !== undefined;
  if (levels === 0) return false;
  if (Array.isArray(json)) {
    for (let index = 0; index < json.length; index++) if (!isClean(json[index], levels - 1)) return false;
    return true;
  }
  for (const key in json) {
    if (key === '__proto__' || key === 'prototype' || key === 'constructor' || !isClean(json[key], levels - 1)) {
      return false;
    }
  }
  return true;
}
