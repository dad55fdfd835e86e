// A description's files, its named schemas, and where its references lead. It opens no connection.
import { basename, dirname, extname, resolve } from 'node:path';
import { quietly } from '../../errors';
import { type Bag, isObject, isPlainObject, ownValue } from '../../values';
import { quote } from '../../wording';
import { below, DescriptionError, keyOfPlace, type Place, stepsOf } from '../place';
import { FileReader } from './read-file';

/** The objects whose keys are the names of schemas. */
const HOMES = ['/components/schemas', '/definitions', '/$defs'];
/** These hold data, in which `$ref` and `$id` mean nothing. */
const DATA = ['example', 'examples', 'default', 'const', 'enum', 'x-ms-examples'];
const URL_START = /^([a-z][a-z\d+.-]*:|[/\\]{2})/i;

export class Description {
  readonly root: Place;
  private readonly reader = new FileReader();
  private readonly documents = new Map<string, unknown>();
  /** The places that have an `$id` or an anchor, by the reference that names each. */
  private readonly identified = new Map<string, Place>();

  constructor(file: string) {
    this.root = { file: resolve(file), pointer: '' };
    const document = this.load(this.root.file);
    if (!isPlainObject(document)) {
      throw new DescriptionError(this.root, 'expected an OpenAPI description or a JSON Schema');
    }
    const version = document.openapi ?? document.swagger;
    if (version !== undefined && !/^(2(\.0)?$|3(\.[01]\b|$))/.test(String(version))) {
      throw new DescriptionError(
        this.root,
        `version ${quote(version)} is not supported; use Swagger 2.0, or OpenAPI 3.0 or 3.1`,
      );
    }
  }

  get files(): string[] {
    return [...this.documents.keys()];
  }

  get isSwagger(): boolean {
    return (this.at(this.root) as Bag).swagger !== undefined;
  }

  /** Before JSON Schema 2019-09, and so before OpenAPI 3.1, the keywords beside a `$ref` do not count. */
  get ignoresBesideReference(): boolean {
    const { openapi, swagger, $schema } = this.at(this.root) as Bag;
    return swagger !== undefined || /^3(\.0|$)/.test(String(openapi)) || /draft-0\d/.test(String($schema));
  }

  at({ file, pointer }: Place): unknown {
    return stepsOf(pointer).reduce(
      (value, key) => (isObject(value) ? ownValue(value, key) : undefined),
      this.documents.get(file),
    );
  }

  /** The schemas that a file names. A plain JSON Schema is one of them itself. */
  schemasIn(file: string): Place[] {
    const root = { file, pointer: '' };
    const named = HOMES.flatMap((pointer) => {
      const home = this.at({ file, pointer });
      return isPlainObject(home) ? Object.keys(home).map((name) => below({ file, pointer }, name)) : [];
    });
    const document = Object(this.at(root)) as Bag;
    const isSchema = ['type', 'properties', 'oneOf', 'anyOf', 'allOf', 'items', 'enum', '$ref'].some(
      (key) => key in document,
    );
    return isSchema ? [root, ...named] : named;
  }

  /** The description's own name for the schema at a place, if it has one. */
  nameAt(place: Place): string | undefined {
    const { file, pointer } = place;
    if (pointer !== '') {
      return HOMES.includes(pointer.slice(0, pointer.lastIndexOf('/'))) ? stepsOf(pointer).at(-1) : undefined;
    }
    const { title } = Object(this.at(place)) as Bag;
    return typeof title === 'string' && file === this.root.file
      ? title
      : basename(file, extname(file)).replace(/\.schema$/, '');
  }

  /** The schemas in other files that the operations use. */
  schemasOfOperations(): Place[] {
    const [found, followed] = [[] as Place[], new Set<string>()];
    const follow = (place: Place, isSchema: boolean): void => {
      if (isSchema) found.push(place);
      else if (!followed.has(keyOfPlace(place)) && followed.add(keyOfPlace(place))) visit(this.at(place), place, false);
    };
    const visit = (value: unknown, place: Place, isSchema: boolean): void => {
      if (!isObject(value)) return;
      const { $ref } = value;
      const isElsewhere = typeof $ref === 'string' && (!$ref.startsWith('#') || place.file !== this.root.file);
      if (isElsewhere) follow(this.resolve($ref, place), isSchema);
      for (const [key, part] of Object.entries(value)) {
        if (!DATA.includes(key) && !key.startsWith('x-')) visit(part, below(place, key), isSchema || key === 'schema');
      }
    };
    const homes = [
      '/paths',
      '/webhooks',
      '/x-ms-paths',
      '/responses',
      '/parameters',
      '/components/responses',
      '/components/requestBodies',
    ];
    for (const pointer of homes) visit(this.at({ ...this.root, pointer }), { ...this.root, pointer }, false);
    return found;
  }

  /** Where a reference leads. It throws if that is nowhere, or on another machine. */
  resolve(reference: string, from: Place): Place {
    const place = this.locate(reference, from);
    if (!place) {
      throw new DescriptionError(
        from,
        `the reference ${quote(reference)} is remote; download that file, and refer to it by its path`,
      );
    }
    if (!this.documents.has(place.file)) this.load(place.file, from);
    const target = this.identified.get(keyOfPlace(place)) ?? place;
    if (/^(\/|$)/.test(target.pointer) && this.at(target) !== undefined) return target;
    throw new DescriptionError(from, `the reference ${quote(reference)} leads nowhere`);
  }

  /** The same, without reading a file. An anchor stands in place of the pointer. Undefined for a remote reference. */
  locate(reference: string, from: Place): Place | undefined {
    const decoded = (text: string): string => quietly(() => decodeURIComponent(text)) ?? text;
    const [address, ...rest] = reference.split('#');
    const fragment = decoded(rest.join('#'));
    const base = address === '' ? { file: from.file, pointer: '' } : this.identified.get(address);
    if (base) return { file: base.file, pointer: /^(\/|$)/.test(fragment) ? base.pointer + fragment : fragment };
    return URL_START.test(decoded(address))
      ? undefined
      : { file: resolve(dirname(from.file), decoded(address)), pointer: fragment };
  }

  private load(file: string, from?: Place): unknown {
    const document = this.reader.read(file, from);
    this.documents.set(file, document);
    this.noteIds(document, file, []);
    return document;
  }

  private noteIds(value: unknown, file: string, steps: string[]): void {
    if (!isObject(value)) return;
    for (const key of Object.keys(value)) {
      const part = value[key];
      if (typeof part === 'string' && ['$id', '$anchor', '$dynamicAnchor'].includes(key)) {
        const name = key !== '$id' ? `${file}#${part}` : part.startsWith('#') ? file + part : part.replace(/#$/, '');
        if (!this.identified.has(name)) this.identified.set(name, below({ file, pointer: '' }, ...steps));
      } else if (isObject(part)) {
        steps.push(key);
        this.noteIds(part, file, steps);
        steps.pop();
      }
    }
  }
}
