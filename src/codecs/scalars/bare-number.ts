import { once } from '../../values';
import { Counter } from '../core/counter';

/** A random prefix that marks bare numbers. It never appears in output, so input data cannot imitate it. */
const marker = once(() => `${crypto.getRandomValues(new Uint32Array(4)).join('_')}:`);
const marked = once(() => new RegExp(`"${marker()}([-+.\\deE]+)"`, 'g'));

/**
 * A number whose digits `JSON.stringify` would not keep. It is serialized as a marked string, which `withBareDigits`
 * then unquotes. User code never sees it.
 */
export class BareNumber {
  constructor(readonly digits: string) {}

  toJSON(): string {
    return marker() + this.digits;
  }

  toString(): string {
    return this.digits;
  }
}

/** The bare numbers that have been made. Without any, the text needs no finishing. */
export const bareNumberCount = new Counter();

/** Finishes the text that `JSON.stringify` made of JSON with bare numbers. */
export function withBareDigits(text: string): string {
  return text.replace(marked(), '$1');
}
