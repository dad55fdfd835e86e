// Nest's mapped types (PartialType and its kin) build a new class, and copy only class-transformer's entries to it.
// So each of our members leaves an entry there: a transform for a group that no call names, which points back to us.
import { ModelError } from '../errors';
import { type Bag, cached, type Class, isObject, lineageOf, nameOf, once } from '../values';
import { commonTransforms, type TransformEntry } from './transformer-storage';

const GROUP = '~polymapper';

export interface Carrier {
  /** The class that declares the member. */
  readonly source: Class;
  /** The mapped classes that it has been copied through, in order, the present one last. */
  readonly via: readonly Class[];
}

interface Entry extends TransformEntry {
  readonly [GROUP]?: Carrier;
}

const transformsByClass = once(commonTransforms<Entry>);

let lastClass = 0;

export function leaveCarriers(source: Class, properties: readonly string[]): void {
  if (properties.length === 0) return;
  const byProperty = cached(transformsByClass(), source, () => new Map<string, Entry[]>());
  // A later class overwrites an earlier one's entries for a property, but never this one, which names the class alone.
  const isMarked = [...byProperty.keys()].some((key) => key?.startsWith(GROUP));
  for (const property of isMarked ? properties : [`${GROUP} ${++lastClass}`, ...properties]) {
    const entries = byProperty.get(property) ?? [];
    if (entries.some((entry) => entry[GROUP]?.source === source)) continue;
    const transformFn = ({ value }: { value: unknown }): unknown => value;
    const entry = {
      target: source,
      propertyName: property,
      transformFn,
      options: { groups: [GROUP] },
      [GROUP]: { source, via: [] },
    };
    byProperty.set(property, notingCopies([...entries, entry]));
  }
}

/** The entries are copied with `map`, which is the one moment at which the new class can be seen. */
function notingCopies(entries: Entry[]): Entry[] {
  const map = (copy: (entry: Entry) => Entry): Entry[] => {
    const copies = Array.from(entries, (entry) => {
      const [copied, carrier] = [copy(entry), entry[GROUP]];
      return carrier ? { ...copied, [GROUP]: { ...carrier, via: [...carrier.via, copied.target] } } : copied;
    });
    // The copies may overwrite those of another class. Carriers alone must not cost a property its transforms.
    const [{ target, propertyName }] = copies;
    const earlier = copies.every(isCarrier) ? transformsByClass().get(target)?.get(propertyName)?.splice(0) : undefined;
    return notingCopies([...(earlier ?? []), ...copies]);
  };
  return Object.defineProperty(entries, 'map', { value: map });
}

export function isCarrier(entry: object): boolean {
  return GROUP in entry;
}

/** Whether an entry of ours has reached another class without its carrier, or without passing through `notingCopies`. */
function isUntraceable({ options, [GROUP]: carrier }: Entry, type: Class): boolean {
  return carrier ? carrier.source !== type && carrier.via.length === 0 : options?.groups?.[0] === GROUP;
}

/** For a mapped type: the carriers of each property that it has kept, and those that name a class alone. */
export function carriersOf(type: Class): { byProperty: Map<string, Carrier[]>; classes: Carrier[] } {
  const byProperty = new Map<string, Carrier[]>();
  const classes: Carrier[] = [];
  for (const [property, entries] of transformsByClass().get(type) ?? []) {
    if (entries.some((entry) => isUntraceable(entry, type))) {
      throw new ModelError(
        `${nameOf(type)} was made by a version of Nest's mapped types that copies metadata in a way that polymapper does not know, so its hidden fields would be lost; write the class by hand, or go back to an earlier version`,
      );
    }
    const carriers = entries.flatMap((entry) => (entry[GROUP]?.via.length ? entry[GROUP] : []));
    if (property?.startsWith(GROUP)) classes.push(...carriers);
    else if (carriers.length > 0) byProperty.set(property, carriers);
  }
  return { byProperty, classes };
}

/** Whether a mapped type that is made from the class could have kept the member. */
export function hasCarrier(type: Class, property: string): boolean {
  return lineageOf(type).some((ancestor) => transformsByClass().get(ancestor)?.get(property)?.some(isCarrier));
}

export function membersNamedIn(options: unknown): string[] {
  const { fields, transient } = isObject(options) ? options : ({} as Bag);
  return [...Object.keys(isObject(fields) ? fields : {}), ...(Array.isArray(transient) ? transient.map(String) : [])];
}
