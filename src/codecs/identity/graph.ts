// The objects of one call that have ids. Reading and writing fill it alike, so a writer can tell what a reader will find.
import { argumentsFit } from '../../model/assignability';
import type { ClassModel } from '../../model/class-model';
import { type Bag, cached, type Class } from '../../values';
import { quote } from '../../wording';
import type { Call } from '../core/call';
import { BareNumber } from '../scalars/bare-number';
import { canonicalDigits } from '../scalars/long-numbers';
import { spellingsOf } from '../scalars/spellings';

export interface Entry {
  readonly model: ClassModel;
  /** Ids must differ within one scope. Generated ids all share the scope `undefined`. */
  readonly scope: Class | undefined;
  /** The JSON that it is read from. */
  readonly source?: Bag;
  /** Undefined or a `Deferred` until a factory has returned it, and `FAILED` if reading it failed. */
  instance: unknown;
}

export function isId(json: unknown): boolean {
  return typeof json === 'string' || typeof json === 'number' || json instanceof BareNumber;
}

/** Returns the text by which ids are compared. It keeps every digit, and is the same for `1` and `"1"`. */
export function exactId(id: unknown, call: Call): string {
  if (id instanceof BareNumber) return canonicalDigits(id.digits);
  const spellings = typeof id === 'number' && !Number.isSafeInteger(id) ? spellingsOf(id, call) : undefined;
  if (!spellings?.length) return String(id);
  if (spellings.length > 1) {
    call.report('reference', {
      message: 'an adapter moved this id, so its digits cannot be traced',
      forClient: 'this id cannot be read exactly as a number; send it as a string',
    });
  }
  return canonicalDigits(spellings[0]);
}

export class Graph {
  /** Checks that run at the end of writing. Each confirms that the target of an early `t.ref` was written in full. */
  readonly finalChecks: (() => void)[] = [];
  /** How many id fields are being written, and how many objects with an identity have turned up inside such fields. */
  openIds = 0;
  objectsInIds = 0;
  private readonly generated = new Map<object, number>();
  private readonly entries = new Map<string, readonly Entry[]>();
  private readonly written = new Map<unknown, unknown>();

  /** In the order of the document. */
  entriesOf(id: string): readonly Entry[] {
    return this.entries.get(id) ?? [];
  }

  /** False if another object has the id. An adapter may read the same JSON again, and the later result then counts. */
  add(id: string, entry: Entry, call: Call): boolean {
    const before = this.entriesOf(id);
    const others = before.filter(({ source }) => !source || source !== entry.source);
    if (others.some((other) => clash(other, entry))) return false;
    this.entries.set(id, [...others, entry]);
    call.onUndo(() => this.entries.set(id, before));
    return true;
  }

  /** An instance's generated id, which a reference may have asked for before the instance is written. */
  generatedId(instance: object, call: Call): number {
    return cached(this.generated, instance, () => {
      call.onUndo(() => this.generated.delete(instance));
      return this.generated.size + 1;
    });
  }

  /** The JSON of the id that an instance was written with. */
  idOf(instance: unknown): unknown {
    return this.written.get(instance);
  }

  markWritten(instance: object, id: unknown, call: Call): void {
    this.written.set(instance, id);
    call.onUndo(() => this.written.delete(instance));
  }
}

function clash(first: Entry, second: Entry): boolean {
  if (first.scope !== second.scope) return false;
  const [one, other] = [first.model.args, second.model.args];
  return first.scope === undefined || argumentsFit(one, other) || argumentsFit(other, one);
}

export function quoteId(id: unknown, exact: string): string {
  return typeof id === 'string' ? quote(id) : exact.slice(0, 60);
}
