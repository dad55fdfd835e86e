// typia's transformer replaces each `create…` call with code for the type. `assertParse` checks and does not copy.
import { json, misc } from 'typia';
import type { Calls, PlainEvent, Size } from './events';

export function typia(size: Size): Calls {
  const copy = size === 'one' ? misc.createAssertClone<PlainEvent>() : misc.createAssertClone<PlainEvent[]>();
  return {
    fromPlain: copy,
    toPlain: copy,
    fromJson: size === 'one' ? json.createAssertParse<PlainEvent>() : json.createAssertParse<PlainEvent[]>(),
    toJson: size === 'one' ? json.createAssertStringify<PlainEvent>() : json.createAssertStringify<PlainEvent[]>(),
  };
}
