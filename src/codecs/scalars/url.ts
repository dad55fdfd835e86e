import { forBoth } from '../../wording';
import type { Scalar } from './scalar';

const holds = (value: unknown): value is URL => value instanceof URL;

export const url = (): Scalar => ({
  read(json, call) {
    if (typeof json !== 'string' && !holds(json)) return call.mismatch(forBoth('a URL'), json);
    try {
      return new URL(json);
    } catch {
      return call.report('type', forBoth('expected an absolute URL, found a string that is not one'));
    }
  },
  write: (value, call) => (holds(value) ? value.href : call.mismatch('a URL', value)),
  holds,
  // Not `format: 'uri'`: RFC 3986 forbids characters that `URL` keeps, as in `?a[]=1`.
  schema: () => ({ type: 'string', pattern: '^[A-Za-z][A-Za-z0-9+.-]*:' }),
});
