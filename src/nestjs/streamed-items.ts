// From Nest 12 on, a handler may return a stream of objects, and each is sent as a line of JSON.
import { type Bag, isObject, once } from '../values';

type Write = (item: unknown) => unknown;

/** The parts of Node's `Readable` that are used here, since the library imports none of Node's modules. */
interface NodeStream {
  readonly constructor: { from?(items: AsyncIterable<unknown>): object };
  on(event: 'error', listener: () => void): void;
  destroy(): void;
}

/** A stream of the same kind whose items have passed through `write`. Undefined if the body is no stream of objects. */
export function withMappedItems(body: unknown, write: Write): object | undefined {
  if (!isObject(body) || !(Symbol.asyncIterator in body)) return undefined;
  const source = body as Bag & AsyncIterable<unknown>;
  if (body instanceof ReadableStream) {
    return body.locked
      ? body
      : body.pipeThrough(new TransformStream({ transform: (item, out) => out.enqueue(write(item)) }));
  }
  if (typeof source.pipe === 'function') {
    if (source.readableObjectMode === false) return undefined;
    const [stream, items] = [body as unknown as NodeStream, mapping(source, write)];
    // An error before the first read would otherwise have no listener. Whatever reads the result still gets it.
    stream.on('error', () => undefined);
    return stream.constructor.from?.(items) ?? items;
  }
  // An object with data of its own that can also be iterated, such as a page of results, is written as an object.
  return typeof source.next === 'function' || Object.keys(source).length === 0 ? mapping(source, write) : undefined;
}

/** It is no async generator, because that could not stop its source before the first read, or during a read. */
function mapping(source: Bag & AsyncIterable<unknown>, write: Write): AsyncIterableIterator<unknown> {
  const iterator = once(() => source[Symbol.asyncIterator]());
  const stop = async (): Promise<IteratorResult<unknown>> => {
    if (typeof source.pipe === 'function') (source as unknown as NodeStream).destroy();
    await iterator().return?.();
    return { done: true, value: undefined };
  };
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      const result = await iterator().next();
      try {
        return result.done ? result : { done: false, value: write(result.value) };
      } catch (error) {
        await stop();
        throw error;
      }
    },
    return: stop,
  };
}
