// Brings the schemas that are wanted, and all that they reach, to one form.
import { type Bag, cached, isObject } from '../../values';
import { quote, suggest } from '../../wording';
import type { Description } from '../load/description';
import { DescriptionError, keyOfPlace, type Place, stepsOf } from '../place';
import { type Links, readKeywords } from './keywords';
import { closureOf, type Schema } from './schema';

/** The schemas that the description names, in its order. `only` names those to start from. */
export function normalize(description: Description, only: readonly string[] | undefined): Schema[] {
  const graph = new Graph(description);
  const own = description.schemasIn(description.root.file);
  const wanted = only
    ? only.map((name) => placeOfName(name, own, description))
    : [...own, ...description.schemasOfOperations()];
  if (wanted.length === 0) throw new DescriptionError(description.root, 'the description has no named schemas');
  for (const place of wanted) graph.named(place);
  do graph.readAll();
  while (graph.addSubtypes());
  for (const schema of graph.schemas.values()) closureOf(schema);
  for (const schema of graph.schemas.values()) settleDiscriminator(schema);
  const listed = [...own.flatMap((place) => graph.schemas.get(keyOfPlace(place)) ?? []), ...graph.schemas.values()];
  return [...new Set(listed)].filter(
    ({ place, name }) => name !== undefined && description.nameAt(place) !== undefined,
  );
}

function placeOfName(name: string, places: readonly Place[], description: Description): Place {
  const found = places.find((place) => description.nameAt(place) === name);
  if (found) return found;
  const hint = suggest(
    name,
    places.map((place) => description.nameAt(place)!),
  );
  throw new DescriptionError(description.root, `there is no schema named ${quote(name)}${hint}`);
}

class Graph implements Links {
  readonly schemas = new Map<string, Schema>();
  private readonly unread: Schema[] = [];

  constructor(readonly description: Description) {}

  at(place: Place): Schema {
    return cached(this.schemas, keyOfPlace(place), () => {
      const schema = {
        id: this.schemas.size,
        place,
        properties: new Map(),
        required: [],
        allOf: [],
        unions: [],
        unchecked: [],
      };
      this.unread.push(schema);
      return schema;
    });
  }

  named(place: Place): Schema {
    const schema = this.at(place);
    const words = (): string[] =>
      stepsOf(place.pointer).filter((step) => !/^(components|schemas|definitions|\$defs|properties)$/.test(step));
    schema.name ??= this.description.nameAt(place) ?? words().slice(-3).join(' ');
    return schema;
  }

  /** A list of work takes the place of recursion, since references can form chains of any length. */
  readAll(): void {
    for (const schema of this.unread) readKeywords(schema, this);
    this.unread.length = 0;
  }

  /** A base with a discriminator reaches its subtypes, although only they refer to it. It says whether it found any. */
  addSubtypes(): boolean {
    const { description, schemas } = this;
    for (const place of description.files.flatMap((file) => description.schemasIn(file))) {
      if (schemas.has(keyOfPlace(place))) continue;
      const { allOf } = Object(description.at(place)) as Bag;
      const parents = (Array.isArray(allOf) ? (allOf as unknown[]) : []).flatMap((part) => {
        const target =
          isObject(part) && typeof part.$ref === 'string' ? description.locate(part.$ref, place) : undefined;
        return (target && schemas.get(keyOfPlace(target))) ?? [];
      });
      const isRead = (parent: Schema): boolean => !this.unread.includes(parent);
      if (parents.some((parent) => isRead(parent) && closureOf(parent).some(({ discriminator }) => discriminator))) {
        this.named(place);
      }
    }
    return this.unread.length > 0;
  }
}

/** Leaves a discriminator either on a base that its subtypes extend, or on a union, and never on both at once. */
function settleDiscriminator(schema: Schema): void {
  if (!schema.discriminator) return;
  const extendsIt = (other: Schema): boolean => closureOf(other).includes(schema);
  const mapped = [...new Set(schema.discriminator.mapping.values())];
  const hadUnion = closureOf(schema).some(({ unions }) => unions.length > 0);
  schema.unions = schema.unions.filter(({ members }) => !members.every(extendsIt));
  if (!hadUnion && !mapped.every(extendsIt) && !mapped.includes(schema)) {
    schema.unions.push({ members: mapped, isExclusive: true, owner: schema });
  }
}
