/* eslint-disable @typescript-eslint/no-require-imports -- compared only where Nest's options name a package */
import { type ArgumentMetadata, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { READING } from '../class-transformer/conditions';
import type { HostOptions, Presence } from '../class-transformer/host';
import { reaches } from '../class-transformer/reach';
import { MappingError, UnboundError } from '../errors';
import type { Mapper } from '../mapper';
import type { Model } from '../model/model';
import type { Class } from '../values';
import { classValidator, presenceOf, type ValidationError } from './class-validator';
import { leftToOwnPipe } from './earlier-pipes';
import { answerOf, HostedMapper, isForeign } from './hosted-mapper';
import { errorsOfIssues } from './issues';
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

  constructor(mapper: Mapper, options?: ValidationPipeOptions) {
    super(options);
    const foreignPackages = [
      ...(isForeign(options?.transformerPackage, () => require('class-transformer') as object, 'plainToInstance')
        ? ['transformerPackage']
        : []),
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
    later.closeArrayGaps?.(json);
    this.stripProtoKeys(json);
    const model = this.#mapper.use(options, false, (engine) => engine.model);
    let value: unknown;
    try {
      value = this.#mapper.use(options, false, (engine) => {
        engine.host.onDeclared(type);
        return engine.read(
          json,
          type,
          source === 'query' || source === 'param' || options.enableImplicitConversion === true,
        );
      });
    } catch (error) {
      if (error instanceof UnboundError) {
        return leftToOwnPipe({ input: json, check: (read) => this.#check(read, model) }, error);
      }
      if (!(error instanceof MappingError) || answerOf(error) !== error) throw answerOf(error);
      throw await this.exceptionFactory(errorsOfIssues(error.issues, data || source));
    }
    await this.#check(value, model);
    return json === given || this.isTransformEnabled ? value : given;
  }

  async #check(value: unknown, model: Model): Promise<void> {
    const { validationError } = this.validatorOptions;
    const later = this as unknown as LaterSteps;
    const options = later.stripParentErrorValues
      ? { ...this.validatorOptions, validationError: { target: false, ...validationError } }
      : this.validatorOptions;
    const errors = await validationErrors(value, options, model);
    if (errors.length === 0) return;
    if (validationError?.value === undefined) later.stripParentErrorValues?.(errors);
    throw await this.exceptionFactory(errors);
  }
}

const NO_OPTIONS: HostOptions = {};
