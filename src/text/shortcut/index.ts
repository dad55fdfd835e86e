// A faster way from the codecs' JSON to compact text, for one small object. It runs none of the user's code.
import type { CodecBuilder } from '../../codecs/builder';
import type { Type } from '../../model/type';
import { shapesOf } from './shape';
import { generateWriter, type Writer } from './writer';

/** Generating pays only for a type that is written this often. */
const FIRST_CALLS = 64;
/** A miss adds to a debt, and a hit takes one off. Too much debt brings a pause, of this many calls. */
const [MISS, MOST_DEBT, PAUSE] = [4, 32, 256];

/** Tries a writer for as long as that pays. */
export class Shortcut {
  private writer: Writer | null | undefined;
  private pause = FIRST_CALLS;
  private debt = 0;

  constructor(private readonly generate: () => Writer | undefined) {}

  /** Gives exactly what JSON.stringify would, or undefined. */
  write(json: unknown): string | undefined {
    if (this.writer === null) return undefined;
    if (this.pause > 0) {
      this.pause--;
      return undefined;
    }
    this.writer ??= this.generate() ?? null;
    const text = this.writer?.(json);
    if (text !== undefined) this.debt = Math.max(this.debt - 1, 0);
    else if (this.debt < MOST_DEBT) this.debt += MISS;
    else this.pause = PAUSE;
    return text;
  }
}

const known = new WeakMap<object, Shortcut>();

/** It lasts as long as `codec`, which `codecs` has built for the type. */
export function shortcutFor(codec: object, type: Type, codecs: CodecBuilder): Shortcut | undefined {
  if (!codecs.generatesCode || (type.kind !== 'class' && type.kind !== 'oneOf')) return undefined;
  let shortcut = known.get(codec);
  if (!shortcut) {
    shortcut = new Shortcut(() => {
      const shapes = shapesOf(type, codecs.model);
      return shapes && generateWriter(shapes);
    });
    known.set(codec, shortcut);
  }
  return shortcut;
}
