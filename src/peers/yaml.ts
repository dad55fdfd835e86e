import type * as Yaml from 'yaml';

/** Undefined where the package is not installed. Only the command loads it. */
export function loadYaml(): typeof Yaml | undefined {
  try {
    return require('yaml');
  } catch {
    return undefined;
  }
}
