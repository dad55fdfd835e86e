// Reads the keywords of one schema, whichever dialect they are from.
import { type Bag, isPlainObject } from '../../values';
import { describe, listOf, quote } from '../../wording';
import type { Description } from '../load/description';
import { below, DescriptionError, type Place } from '../place';
import { type Discriminator, type Kind, KINDS, type Schema } from './schema';

const UNCHECKED = [
  'not',
  'if',
  'dependencies',
  'dependentSchemas',
  'dependentRequired',
  'contains',
  'propertyNames',
  'patternProperties',
];

/** Gives the schemas that one refers to. */
export interface Links {
  readonly description: Description;
  /** The schema at a place. Its keywords may not have been read yet. */
  at(place: Place): Schema;
  /** The same, for a place that a reference leads to. */
  named(place: Place): Schema;
}

export function readKeywords(schema: Schema, links: Links): void {
  const { place } = schema;
  const json = links.description.at(place);
  if (json === false) schema.kinds = [];
  if (typeof json === 'boolean') return;
  if (!isPlainObject(json)) throw new DescriptionError(place, `expected a schema, found ${describe(json)}`);
  const text = (key: string): string | undefined => (typeof json[key] === 'string' ? json[key] : undefined);
  schema.title = text('title');
  schema.description = text('description');
  schema.isDeprecated = json.deprecated === true;
  schema.isOneWay = json.readOnly === true || json.writeOnly === true;
  schema.isNullable = json.nullable === true || json['x-nullable'] === true;
  schema.tag = text('x-ms-discriminator-value') ?? text('x-discriminator-value');
  const target = targetOf(json, place, links.description);
  if (target) {
    schema.allOf.push(links.named(target));
    schema.isReference = true;
    if (links.description.ignoresBesideReference) return;
  }
  const keywords = new Keywords(json, place, links);
  schema.kinds = keywords.kinds();
  schema.format = json.type === 'file' ? undefined : text('format');
  schema.mayBeLong = [json.minimum, json.maximum].some((bound) => Math.abs(Number(bound)) > Number.MAX_SAFE_INTEGER);
  schema.values = Object.hasOwn(json, 'const') ? [json.const] : keywords.list('enum');
  // AutoRest's mark for an enum that will gain values.
  if ((json['x-ms-enum'] as Bag | undefined)?.modelAsString === true) schema.values = undefined;
  schema.allOf.push(...keywords.schemas('allOf'));
  for (const keyword of ['oneOf', 'anyOf']) {
    const members = keywords.schemas(keyword);
    if (members.length > 0) schema.unions.push({ members, isExclusive: keyword === 'oneOf', owner: schema });
  }
  schema.discriminator = keywords.discriminator();
  schema.unchecked = UNCHECKED.filter((keyword) => Object.hasOwn(json, keyword));
  readObject(schema, json, keywords);
  readArray(schema, json, keywords);
  schema.mayMeanAnyValue = links.description.isSwagger && json.type === 'object';
}

function readObject(schema: Schema, json: Bag, keywords: Keywords): void {
  for (const [key, property] of keywords.schemasByKey('properties')) schema.properties.set(key, property);
  // Some authors write `required: true` on a property, which no dialect here gives a meaning.
  schema.required = Array.isArray(json.required) ? json.required.map(String) : [];
  const keyword = json.additionalProperties === undefined ? 'unevaluatedProperties' : 'additionalProperties';
  const patterns = keywords.schemasByKey('patternProperties').map(([, value]) => value);
  if (json[keyword] === undefined) return;
  schema.otherKeys = json[keyword] === false ? patterns : [...patterns, keywords.schema(keyword)];
}

function readArray(schema: Schema, json: Bag, keywords: Keywords): void {
  const [first, rest] = Array.isArray(json.items) ? ['items', 'additionalItems'] : ['prefixItems', 'items'];
  if (json[first] !== undefined) schema.prefixItems = keywords.schemas(first);
  if (json[rest] !== undefined) schema.items = keywords.schema(rest);
  if (typeof json.minItems === 'number') schema.minItems = json.minItems;
  if (typeof json.maxItems === 'number') schema.maxItems = json.maxItems;
}

function targetOf(json: Bag, place: Place, description: Description): Place | undefined {
  const reference = json.$ref ?? json.$dynamicRef;
  if (typeof reference === 'string') return description.resolve(reference, place);
  if (reference !== undefined) {
    throw new DescriptionError(place, `expected a string as the reference, found ${describe(reference)}`);
  }
  if (json.$recursiveRef === undefined) return undefined;
  let anchor = place;
  while (anchor.pointer !== '' && (description.at(anchor) as Bag).$recursiveAnchor !== true) {
    anchor = { ...anchor, pointer: anchor.pointer.slice(0, anchor.pointer.lastIndexOf('/')) };
  }
  return anchor;
}

class Keywords {
  constructor(
    private readonly json: Bag,
    private readonly place: Place,
    private readonly links: Links,
  ) {}

  list(keyword: string): unknown[] | undefined {
    const value = this.json[keyword];
    return value === undefined || Array.isArray(value) ? value : this.refuse(keyword, 'an array');
  }

  schema(keyword: string): Schema {
    return this.links.at(below(this.place, keyword));
  }

  schemas(keyword: string): Schema[] {
    return (this.list(keyword) ?? []).map((_, index) => this.links.at(below(this.place, keyword, index)));
  }

  schemasByKey(keyword: string): [string, Schema][] {
    const value = this.json[keyword] ?? {};
    if (!isPlainObject(value)) return this.refuse(keyword, 'an object');
    return Object.keys(value).map((key) => [key, this.links.at(below(this.place, keyword, key))]);
  }

  kinds(): Kind[] | undefined {
    if (this.json.type === undefined) return undefined;
    return [this.json.type].flat().flatMap((name): Kind[] => {
      if (name === 'number') return ['integer', 'number'];
      if (name === 'file') return ['string'];
      // In YAML, a bare `null` is no string.
      const kind = KINDS.find((known) => known === String(name));
      if (kind) return [kind];
      throw new DescriptionError(
        below(this.place, 'type'),
        `expected ${listOf(KINDS)}, found ${typeof name === 'string' ? quote(name) : describe(name)}`,
      );
    });
  }

  discriminator(): Discriminator | undefined {
    const { discriminator } = this.json;
    if (discriminator === undefined) return undefined;
    const { propertyName: key, mapping = {} } = isPlainObject(discriminator)
      ? discriminator
      : ({ propertyName: discriminator } as Bag);
    if (typeof key !== 'string' || !isPlainObject(mapping)) return this.refuse('discriminator', 'a propertyName');
    const targets = Object.entries(mapping).map(([tag, target]): [string, Schema] => {
      const place = below(this.place, 'discriminator', 'mapping', tag);
      const { description } = this.links;
      const byName = below({ ...description.root, pointer: '/components/schemas' }, String(target));
      return [
        tag,
        this.links.named(description.at(byName) === undefined ? description.resolve(String(target), place) : byName),
      ];
    });
    return { key, mapping: new Map(targets) };
  }

  private refuse(keyword: string, expected: string): never {
    throw new DescriptionError(
      below(this.place, keyword),
      `expected ${expected}, found ${describe(this.json[keyword])}`,
    );
  }
}
