import { type ArgumentMetadata, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { READING } from '../class-transformer/conditions';
import type { HostOptions, Presence } from '../class-transformer/host';
import { reaches } from '../class-transformer/hosted/reach';
import { MappingError, quietly, UnboundError } from '../errors';
import { Mapper } from '../mapper';
import { kindsOf } from '../model/kinds';
import type { Model } from '../model/model';
import { loadTransformer } from '../peers/class-transformer';
import { cached, type Class, isKeyed, isObject, isPlainObject } from '../values';
import { ByOptions } from './by-options';
import { classValidator, presenceOf, type ValidationError, type ValidatorOptions } from './class-validator';
import { leftToOwnPipe } from './earlier-pipes';
import { errorForNest, HostedMapper, isForeign, requireMapper } from './hosted-mapper';
import { injectInto } from './injection';
import { closeGaps, isClean } from './input';
import { errorsOfIssues } from './issues';
import { issuesBeside, joinedErrors, lenientReading } from './lenient';
import { RuleLists } from './rule-lists';
import { validationErrors } from './validation';

/** Steps that later releases of Nest have added to its pipe. */
interface LaterSteps {
  closeArrayGaps?(value: unknown): void;
  findNestedBinaryValues?(value: unknown): ValidationError[];
  stripParentErrorValues?(errors: ValidationError[]): void;
}

type Found = ValidationError[] | Promise<ValidationError[]>;

/**
 * Takes the place of Nest's `ValidationPipe`, with the same options and the same answers. A class that reaches a
 * polymapper declaration is read by the mapper, and each instance in it is validated by its own class's rules.
 */
export class MapperValidationPipe extends ValidationPipe {
  static {
    injectInto(this, [Mapper]);
  }

  /** A subclass may change `validatorOptions` for one request, and they decide which fields may be absent. */
  readonly #mappers: ByOptions<HostedMapper>;
  readonly #lists = new WeakMap<Model, ByOptions<RuleLists>>();
  /** The values that the mapper has read, while a subclass's `validate` has them. */
  readonly #models = new WeakMap<object, Model>();

  constructor(mapper: Mapper, options?: ValidationPipeOptions) {
    super(options);
    requireMapper(mapper);
    const foreignPackages = [
      ...(isForeign(options?.transformerPackage, loadTransformer, 'plainToInstance') ? ['transformerPackage'] : []),
      ...(isForeign(options?.validatorPackage, classValidator, 'validate') ? ['validatorPackage'] : []),
    ];
    this.#mappers = new ByOptions((own) => {
      const validated = (type: Class): Map<string, Presence> => presenceOf(type, own);
      return new HostedMapper(mapper, { direction: READING, delegates: true, validated, foreignPackages });
    });
  }

  /** Called by Nest for each parameter. */
  override transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const type = this.expectedType ?? metadata.metatype;
    const mapper = this.#mappers.get(this.validatorOptions);
    const isOurs =
      type !== undefined &&
      this.toValidate(this.expectedType ? { ...metadata, metatype: type } : metadata) &&
      mapper.use(this.transformOptions ?? NO_OPTIONS, false, ({ model, host }) => reaches(type, value, model, host));
    return isOurs ? this.#read(value, type, metadata, mapper) : super.transform(value, metadata);
  }

  /** Validates a request's value. A subclass may override it, as it may Nest's. */
  protected override validate(object: object, options?: ValidatorOptions): Found {
    const model = this.#models.get(object);
    if (model) return validationErrors(object, this.#listsFor(model, options ?? {}));
    if (this.transformOptions?.enableImplicitConversion) closeGaps(object);
    return super.validate(object, options) as Found;
  }

  async #read(given: unknown, type: Class, metadata: ArgumentMetadata, mapper: HostedMapper): Promise<unknown> {
    const [options, later] = [this.transformOptions ?? NO_OPTIONS, this as unknown as LaterSteps];
    const json = given ?? {};
    const wasClean = isClean(json);
    if (!wasClean) {
      later.closeArrayGaps?.(json);
      this.stripProtoKeys(json);
    }
    const coerce = metadata.type === 'query' || metadata.type === 'param' || options.enableImplicitConversion === true;
    let model!: Model;
    const read = (isLenient = false): unknown =>
      mapper.use(options, false, (engine) => {
        model = engine.model;
        engine.host.onDeclared(type);
        return engine.read(json, type, coerce, isLenient ? lenientReading(engine.host) : undefined);
      });
    let value: unknown;
    try {
      value = read();
    } catch (error) {
      if (error instanceof UnboundError) {
        return leftToOwnPipe(
          { input: json, check: (result) => this.#refuse(this.#errorsIn(result, model, false)) },
          error,
        );
      }
      if (!(error instanceof MappingError) || errorForNest(error) !== error) throw errorForNest(error);
      // Nest has its own error for a body that is not an object.
      if (!isKeyed(json) && expectsObject(type, model)) await super.transform(given, metadata);
      const lenient = isPlainObject(json) ? quietly(() => read(true)) : undefined;
      const errors = isKeyed(lenient) ? await this.#errorsIn(lenient, model, wasClean) : [];
      const issues = issuesBeside(errors, error.issues, lenient, model);
      return this.#refuse(joinedErrors(errors, errorsOfIssues(issues, metadata.data || metadata.type)));
    }
    const found = this.#errorsIn(value, model, wasClean);
    if (!Array.isArray(found) || found.length > 0) await this.#refuse(found);
    return json === given || this.isTransformEnabled ? value : given;
  }

  #errorsIn(value: unknown, model: Model, wasClean: boolean): Found {
    const later = this as unknown as LaterSteps;
    if (!wasClean) closeGaps(value);
    const binary = wasClean ? undefined : later.findNestedBinaryValues?.(value);
    if (binary?.length) return binary;
    if (this.validate === MapperValidationPipe.prototype.validate || !isObject(value)) {
      return validationErrors(value, this.#listsFor(model, this.validatorOptions));
    }
    this.#models.set(value, model);
    return this.validate(value, this.#asNestPasses(this.validatorOptions));
  }

  #listsFor(model: Model, options: ValidatorOptions): RuleLists {
    const lists =
      this.#lists.get(model) ??
      cached(this.#lists, model, () => new ByOptions((own) => new RuleLists(model, this.#asNestPasses(own))));
    return lists.get(options);
  }

  #asNestPasses(options: ValidatorOptions): ValidatorOptions {
    const hidesTargets = (this as unknown as LaterSteps).stripParentErrorValues !== undefined;
    return hidesTargets ? { ...options, validationError: { target: false, ...options.validationError } } : options;
  }

  async #refuse(found: Found): Promise<void> {
    const errors = await found;
    if (errors.length === 0) return;
    if (this.validatorOptions.validationError?.value === undefined) {
      (this as unknown as LaterSteps).stripParentErrorValues?.(errors);
    }
    throw await this.exceptionFactory(errors);
  }
}

const NO_OPTIONS: HostOptions = {};

function expectsObject(type: Class, model: Model): boolean {
  const { own, spare } = kindsOf(model.types.resolve(type), model);
  return own.size === 1 && own.has('object') && spare.size === 0;
}
