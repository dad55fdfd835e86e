// An adapter is handed plain JSON, so a bare long number reaches it as a double. This puts the digits back afterwards.
import { type Bag, cached, isObject, isPlainObject, setOwn } from '../../values';
import type { Call } from '../core/call';
import { BareNumber, bareNumberCount, withBareDigits } from '../scalars/bare-number';
import { fitsDouble } from '../scalars/long-numbers';

/** A number that the adapter was handed. */
interface Lent {
  readonly value: number;
  readonly digits: string;
  /** The number's key. It is `''` in an array, because an adapter may reorder the items. */
  readonly name: string;
  /** Whether converting the digits to a double changed the value. */
  readonly isRounded: boolean;
  isFound: boolean;
}

/** A place in the adapter's result that holds the value of a lent number, as a number or as a string. */
interface Site extends Pick<Lent, 'value' | 'name'> {
  readonly lent?: Lent;
  put(digits: string): void;
}

/** Shorter text cannot hold a number that a double would round. */
const LONG_TEXT = 15;
const NUMBER_IN_TEXT = /-?\d+(?:\.\d+)?(?:e[+-]\d+)?/g;
const UNTRACEABLE =
  'the adapter moved or reworked a long number, so its digits cannot be traced; ' +
  "leave it in the object that the mapper made, or declare it with { as: 'string' }";

const nameIn = (container: object, key: string): string => (Array.isArray(container) ? '' : key);

export class LentDigits {
  private readonly lent: Lent[] = [];
  private readonly roots: unknown[] = [];
  private rootsByText: Map<string, unknown> | undefined;
  private readonly places = new Map<object, Map<string, Lent>>();
  private readonly values = new Set<number>();
  private readonly texts = new Set<string>();
  private readonly sites: Site[] = [];
  private readonly copies = new Map<object, Bag>();
  /** The long strings that the adapter made. `''` stands for an instance, which could contain any number. */
  private readonly unknownStrings: string[] = [];
  /** Writes JSON that stood inside a string back into it, innermost first. */
  private readonly embedded: (() => void)[] = [];

  /** Turns the bare numbers of JSON that the mapper has just made into doubles, in place. */
  lend(json: unknown): unknown {
    const root = [json];
    this.lendWithin(root as unknown as Bag);
    this.roots.push(root[0]);
    return root[0];
  }

  /**
   * Copies the adapter's result and restores the digits. `takesBare` is false if the wire type accepts only doubles.
   */
  restore(result: unknown, takesBare: boolean, call: Call): unknown {
    const root = this.copyOf([result] as unknown as Bag);
    const rounded = this.lent.filter(({ isRounded }) => isRounded);
    for (const { lent } of this.sites) if (lent) lent.isFound = true;
    const matched = new Map(this.sites.flatMap((site) => (site.lent ? [[site, site.lent]] : [])));
    const isTraced =
      this.match(matched, ({ name, value }) => `${value} ${name}`) && this.match(matched, ({ value }) => value);
    const isRefused = !takesBare && [...matched.values()].some(({ isRounded }) => isRounded);
    if (!isTraced || isRefused || this.mayHaveLost(rounded)) {
      return call.report('type', {
        message: UNTRACEABLE,
        forClient: 'a long number here cannot be read exactly; send it as a string',
      });
    }
    if (takesBare) for (const [site, { digits }] of matched) site.put(digits);
    for (const finish of this.embedded) finish();
    bareNumberCount.add(call);
    return root[0];
  }

  private lendWithin(container: Bag): void {
    for (const [key, held] of Object.entries(container)) {
      this.texts.add(key);
      if (typeof held === 'string') this.texts.add(held);
      else if (held instanceof BareNumber || typeof held === 'number') {
        const [value, digits] = [Number(String(held)), String(held)];
        const isBare = held instanceof BareNumber;
        const name = nameIn(container, key);
        const lent = { value, digits, name, isRounded: isBare && !fitsDouble(digits), isFound: false };
        cached(this.places, container, () => new Map()).set(key, lent);
        this.lent.push(lent);
        if (!isBare) continue;
        this.values.add(value);
        setOwn(container, key, value);
      } else if (isObject(held)) this.lendWithin(held);
    }
  }

  private copyOf(container: Bag): Bag {
    const copy = (Array.isArray(container) ? [...container] : { ...container }) as Bag;
    this.copies.set(container, copy);
    for (const [key, held] of Object.entries(copy)) {
      const [name, put] = [nameIn(container, key), (value: unknown) => setOwn(copy, key, value)];
      this.noteText(key);
      if (typeof held === 'number' && this.values.has(held)) {
        const lent = this.places.get(container)?.get(key);
        const putBare = (digits: string): void => put(digits === String(held) ? held : new BareNumber(digits));
        this.sites.push({ value: held, name, lent: lent?.value === held ? lent : undefined, put: putBare });
      } else if (typeof held === 'string' && !this.texts.has(held)) this.lookInText(held, name, put);
      else if (Array.isArray(held) || isPlainObject(held)) put(this.copies.get(held) ?? this.copyOf(held as Bag));
      else if (isObject(held)) this.unknownStrings.push('');
    }
    return copy;
  }

  private lookInText(text: string, name: string, put: (text: string) => void): void {
    const value = Number(text);
    if (String(value) === text && this.values.has(value)) return void this.sites.push({ value, name, put });
    const json = compactJsonIn(text);
    if (!json) return this.noteText(text);
    const copy = this.copyOf(this.rootWrittenAs(text) ?? json);
    this.embedded.push(() => put(withBareDigits(JSON.stringify(copy))));
  }

  /** Finds the only lent value that serializes to this text, so that its numbers can be matched by position. */
  private rootWrittenAs(text: string): Bag | undefined {
    if (!this.rootsByText) {
      this.rootsByText = new Map();
      for (const root of this.roots) {
        const written = JSON.stringify(root);
        this.rootsByText.set(written, this.rootsByText.has(written) ? undefined : root);
      }
    }
    return this.rootsByText.get(text) as Bag | undefined;
  }

  private noteText(text: string): void {
    if (text.length >= LONG_TEXT && !this.texts.has(text)) this.unknownStrings.push(text);
  }

  /**
   * Pairs each unmatched site with a lent number for which `looksOf` gives the same result. Returns false if a site
   * could be either of two different numbers.
   */
  private match(matched: Map<Site, Lent>, looksOf: (number: Lent | Site) => unknown): boolean {
    const groups = new Map<unknown, Lent[]>();
    for (const lent of this.lent) {
      if (!lent.isFound || lent.isRounded) cached(groups, looksOf(lent), () => []).push(lent);
    }
    const used = new Set<Lent[]>();
    for (const site of this.sites) {
      const group = matched.has(site) ? undefined : groups.get(looksOf(site));
      if (!group) continue;
      matched.set(site, group[0]);
      used.add(group);
    }
    for (const group of used) for (const lent of group) lent.isFound = true;
    return [...used].every((group) => group.every(({ digits }) => digits === group[0].digits));
  }

  /**
   * An adapter is allowed to drop a number. This detects that it may have embedded the rounded number in a string or an
   * instance instead.
   */
  private mayHaveLost(rounded: readonly Lent[]): boolean {
    if (this.unknownStrings.length > 0 && rounded.some(({ isFound }) => !isFound)) return true;
    const spellings = new Set(rounded.map(({ value }) => String(value)));
    return this.unknownStrings.some((text) => text.match(NUMBER_IN_TEXT)?.some((number) => spellings.has(number)));
  }
}

/** The object or array that `JSON.stringify` would write as exactly this text. */
function compactJsonIn(text: string): Bag | undefined {
  if (!/^[[{]/.test(text)) return undefined;
  try {
    const json = JSON.parse(text) as Bag;
    return JSON.stringify(json) === text ? json : undefined;
  } catch {
    return undefined;
  }
}
