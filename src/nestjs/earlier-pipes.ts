// A global pipe runs before a parameter's own pipe. This remembers the original input, so that the later pipe can read
// it.
import type { UnboundError } from '../errors';
import { isObject } from '../values';

interface Request {
  readonly input: unknown;
  /** The earlier pipe's checks, if it could not run them. It throws the answer for a bad value. */
  readonly check?: (value: unknown) => Promise<void>;
}

const requests = new WeakMap<object, Request>();

export function requestBehind(value: unknown): Request {
  return (isObject(value) && requests.get(value)) || { input: value };
}

export function noteRequest(result: unknown, input: unknown): void {
  if (isObject(result)) requests.set(result, { input });
}

/**
 * Returns a placeholder for a generic class, whose type arguments the compiler does not emit. A later pipe may supply
 * them and read the input. If none does, any use of the placeholder throws.
 */
export function leftToOwnPipe(request: Request, error: UnboundError): object {
  const refuse = (): never => {
    throw error;
  };
  const unread = new Proxy(
    {},
    { get: (_, key) => (key === 'then' ? undefined : refuse()), has: refuse, ownKeys: refuse },
  );
  requests.set(unread, request);
  return unread;
}
