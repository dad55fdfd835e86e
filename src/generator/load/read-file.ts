// One file of a description, as JSON values.
import { readFileSync, statSync } from 'node:fs';
import { MappingError, quietly } from '../../errors';
import { loadYaml } from '../../peers/yaml';
import { textOf } from '../../text/document';
import { parse } from '../../text/syntax';
import { cached, isObject } from '../../values';
import { DescriptionError, type Place } from '../place';

const MAX_BYTES = 64 * 2 ** 20;
/** YAML's aliases count each time that they are used. */
const MAX_VALUES = 10_000_000;
const MAX_VALUES_PER_BYTE = 50;
const MAX_LEVELS = 200;

/** Reads the files of one description, within one limit on their size. */
export class FileReader {
  private bytes = 0;

  /** `from` is the reference that leads to the file. */
  read(file: string, from: Place = { file, pointer: '' }): unknown {
    const root = { file, pointer: '' };
    const stats = quietly(() => statSync(file));
    if (!stats?.isFile()) {
      throw new DescriptionError(from, from.file === file ? 'there is no such file' : 'the reference leads to no file');
    }
    if ((this.bytes += stats.size) > MAX_BYTES) {
      throw new DescriptionError(root, 'the description is larger than 64 MiB');
    }
    let document: unknown;
    try {
      const text = textOf(readFileSync(file), MAX_BYTES);
      document = /\.json$/i.test(file) ? parse(text) : (quietly(() => JSON.parse(text) as unknown) ?? parseYaml(text));
    } catch (error) {
      const message = error instanceof MappingError ? error.issues[0].message : (error as Error).message;
      throw new DescriptionError(root, message.split('\n')[0].replace(/:$/, ''));
    }
    if (sizeOf(document, root, 0, new Map()) > Math.min(MAX_VALUES, 1000 + stats.size * MAX_VALUES_PER_BYTE)) {
      throw new DescriptionError(root, 'the file expands to too many values; use fewer YAML aliases');
    }
    return document;
  }
}

function parseYaml(text: string): unknown {
  const yaml = loadYaml();
  if (!yaml) throw new Error('reading YAML needs the package yaml; run npm install --save-dev yaml');
  // Aliases share their value, so they cost nothing until `sizeOf` has counted them.
  return yaml.parse(text, { maxAliasCount: -1, merge: true, uniqueKeys: false, schema: 'core', logLevel: 'error' });
}

/** The number of values within one, with each alias expanded. An alias that contains itself is nested without end. */
function sizeOf(value: unknown, root: Place, level: number, known: Map<object, number>): number {
  if (!isObject(value)) return 1;
  if (level > MAX_LEVELS) {
    throw new DescriptionError(
      root,
      `the file is nested more than ${MAX_LEVELS} levels deep, or a YAML alias contains itself`,
    );
  }
  return cached(known, value, () =>
    Object.values(value).reduce<number>((sum, part) => sum + sizeOf(part, root, level + 1, known), 1),
  );
}
