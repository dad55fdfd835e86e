import { type ArgumentMetadata, BadRequestException, type PipeTransform } from '@nestjs/common';
import { CodecsByGroups } from '../codecs/codecs-by-groups';
import type { TypeRef } from '../declare/types';
import { type Issue, issueForClient, MappingError, UnboundError } from '../errors';
import type { Mapper } from '../mapper';
import type { Model } from '../model/model';
import { checked, settingsOf } from '../options';
import { cached, isBytes, isOrExtends, once } from '../values';
import { leftToOwnPipe, noteRequest, requestBehind } from './earlier-pipes';
import { requireMapper } from './hosted-mapper';
import { issuesOfErrors } from './issues';
import { RuleLists } from './rule-lists';
import { validationErrors } from './validation';
import * as is from '../model/option-rules';

/** The options of {@link MapperPipe}. */
export interface MapperPipeOptions {
  /** Default: the parameter's class. Give it for arrays, generics and `t.oneOf`. */
  type?: TypeRef;
  /** The groups whose fields are read. */
  groups?: readonly string[];
  /** Read `"12"` as a number in bodies too, as a form needs. Query and route parameters always are. */
  coerce?: boolean;
  /** Check the result with class-validator: true, or its options. */
  validate?: boolean | object;
}

const RULES: is.Rules = {
  type: is.ANYTHING,
  groups: is.STRINGS,
  coerce: is.BOOLEAN,
  validate: is.either(is.BOOLEAN, is.OPTIONS),
};

/** What TypeScript emits for a parameter whose type it cannot name. */
const UNTYPED: unknown[] = [undefined, Object, Array, Function, Promise, Map, Set];

/** Reads bodies, query parameters and route parameters with a mapper. Bad input is a 400 that lists the issues. */
export class MapperPipe implements PipeTransform {
  private readonly options: MapperPipeOptions;
  private readonly lists = new WeakMap<Model, RuleLists>();
  private readonly coercing: Mapper;
  private readonly codecsByGroups: () => CodecsByGroups;

  constructor(
    private readonly mapper: Mapper,
    options?: MapperPipeOptions,
  ) {
    this.options = checked(options, RULES, 'new MapperPipe()');
    this.coercing = mapper.with({ coerce: true });
    this.codecsByGroups = once(() => new CodecsByGroups(settingsOf(requireMapper(mapper))));
  }

  private ruleLists(): RuleLists {
    const { groups, validate } = this.options;
    const { model } = this.codecsByGroups().get(groups, undefined);
    return cached(
      this.lists,
      model,
      () => new RuleLists(model, { forbidUnknownValues: false, ...(validate as object) }),
    );
  }

  /** Called by Nest for each parameter. */
  async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const { groups, validate, coerce, type = typeOf(value, metadata) } = this.options;
    const isText = metadata.type === 'query' || metadata.type === 'param';
    // Nest does not say whether a single parameter is optional, so an absent one is left to the handler.
    if (type === undefined || (value === undefined && (isText || metadata.data))) return value;
    // GraphQL gives null for an argument that may be null, and its schema has already checked that.
    if (value === null && metadata.data && this.options.type === undefined) return value;
    const { input, check } = requestBehind(value);
    const prefix = metadata.data ? [metadata.data] : [];
    let result: unknown;
    try {
      result = (isText || coerce ? this.coercing : this.mapper).fromPlain(input, type, { groups });
    } catch (error) {
      if (error instanceof UnboundError && this.options.type === undefined) {
        return leftToOwnPipe({ input, check }, error);
      }
      throw error instanceof MappingError ? badRequest(error.issues, prefix, error) : error;
    }
    const issues = validate ? issuesOfErrors(await validationErrors(result, this.ruleLists())) : [];
    if (issues.length > 0) throw badRequest(issues, prefix);
    await check?.(result);
    noteRequest(result, input);
    return result;
  }
}

/** Undefined for a parameter that is not the pipe's to read. */
function typeOf(value: unknown, { type, metatype, ...rest }: ArgumentMetadata): TypeRef | undefined {
  const hasSchema = 'schema' in rest && rest.schema !== undefined;
  if (type === 'custom' || hasSchema || UNTYPED.includes(metatype)) return undefined;
  return isBytes(value) && isOrExtends(metatype!, Uint8Array) ? undefined : metatype;
}

function badRequest(found: readonly Issue[], prefix: string[], cause?: unknown): BadRequestException {
  const issues = found.map((issue) => ({ ...issueForClient(issue), path: [...prefix, ...issue.path] }));
  const message = new MappingError(issues).message.split('\n');
  return new BadRequestException({ statusCode: 400, error: 'Bad Request', message, issues }, { cause });
}
