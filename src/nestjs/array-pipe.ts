import {
  type ArgumentMetadata,
  ParseArrayPipe,
  type PipeTransform,
  type ValidationError,
  type ValidationPipeOptions,
} from '@nestjs/common';
import { isOwnClass } from '../class-transformer/hosted/executor';
import { Mapped } from '../declare/decorators';
import type { TypeRef } from '../declare/types';
import { ModelError } from '../errors';
import type { Mapper } from '../mapper';
import { loadTransformer } from '../peers/class-transformer';
import type { Class } from '../values';
import { MapperValidationPipe } from './validation-pipe';

type NestOptions = NonNullable<ConstructorParameters<typeof ParseArrayPipe>[0]>;

/** Nest's own pipe reads items of these types. */
const PRIMITIVES: unknown[] = [String, Number, Boolean];

/** Stands for an item in Nest's loop, which decides when to stop and how to list the errors. */
class PendingItem {
  constructor(readonly read: () => Promise<unknown>) {}
}

const itemClasses = new WeakMap<object, Class>();

/** The class that a pipe reads for each item. */
export function itemClassOf(pipe: MapperArrayPipe): Class | undefined {
  return itemClasses.get(pipe);
}

/**
 * Takes the place of Nest's `ParseArrayPipe`, with the same options and the same error bodies. `items` may be any type
 * that a mapper reads, and each instance is validated by its own class's rules.
 */
export class MapperArrayPipe extends ParseArrayPipe {
  readonly #splitter: ParseArrayPipe;
  readonly #readItem: ItemReader | undefined;

  constructor(mapper: Mapper, options: Omit<NestOptions, 'items'> & { items: TypeRef }) {
    if (options?.items === undefined) {
      throw new ModelError(
        'MapperArrayPipe needs the type of the items; write new MapperArrayPipe(mapper, { items: MyClass }). ' +
          'If you gave a type, a circular import left it undefined',
      );
    }
    const { items, ...rest } = options;
    const isPrimitive = PRIMITIVES.includes(items);
    super({ ...rest, items: isPrimitive ? (items as StringConstructor) : PendingItem });
    this.#splitter = new ParseArrayPipe(rest);
    if (isPrimitive) return;
    const itemOptions = { transform: true, validateCustomDecorators: true, ...rest };
    const isClass = isOwnClass(items);
    const type = isClass ? items : holderOf(items);
    this.#readItem = (isClass ? classReader : holderReader)(mapper, type, itemOptions);
    itemClasses.set(this, type);
    const validationPipe: PipeTransform<PendingItem> = { transform: (item) => item.read() };
    Object.assign(this, { validationPipe });
  }

  /** Called by Nest for each parameter. */
  override async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const readItem = this.#readItem;
    if (!readItem) return super.transform(value, metadata);
    const items: unknown = await this.#splitter.transform(value, metadata);
    if (!Array.isArray(items)) return items;
    // The parts of a string are text wherever the string came from, so they are coerced as a query is.
    const source = typeof value === 'string' ? 'query' : metadata.type;
    const pending = Array.from(items, (item) => new PendingItem(() => readItem(item, source)));
    const result = (await super.transform(pending, metadata)) as unknown[];
    if (!result.some((item) => item instanceof PendingItem)) return result;
    throw new ModelError('MapperArrayPipe does not work with the ParseArrayPipe of this version of Nest');
  }
}

type ItemReader = (item: unknown, source: ArgumentMetadata['type']) => Promise<unknown>;

function classReader(mapper: Mapper, metatype: Class, options: ValidationPipeOptions): ItemReader {
  const pipe = new MapperValidationPipe(mapper, options);
  return (item, type) => pipe.transform(parsedIfJson(item), { type, metatype } as ArgumentMetadata);
}

/** A validation pipe reads classes only, so any other type is read as the one field of a class. */
function holderOf(type: TypeRef): Class {
  class ArrayItem {
    item: unknown;
  }
  loadTransformer().Expose()(ArrayItem.prototype, 'item');
  Mapped({ naming: (name) => name, fields: { item: type } })(ArrayItem);
  return ArrayItem;
}

function holderReader(mapper: Mapper, metatype: Class, options: ValidationPipeOptions): ItemReader {
  const refuse = options.exceptionFactory ?? new MapperValidationPipe(mapper, options).createExceptionFactory();
  const exceptionFactory = (errors: ValidationError[]): unknown =>
    refuse(errors.flatMap((error) => (error.children?.length ? error.children : [error])));
  const pipe = new MapperValidationPipe(mapper, { ...options, exceptionFactory });
  return async (given, type) => {
    // The mapper coerces other text itself. JSON.parse would round a long number.
    const isDocument = (type === 'query' || type === 'param') && typeof given === 'string' && /^\s*[[{]/.test(given);
    const item = isDocument ? parsedIfJson(given) : given;
    return ((await pipe.transform({ item }, { type, metatype } as ArgumentMetadata)) as { item: unknown }).item;
  };
}

function parsedIfJson(item: unknown): unknown {
  try {
    return typeof item === 'string' ? JSON.parse(item) : item;
  } catch {
    return item;
  }
}
