import type { Naming } from '../declare/options';
import { CallbackError } from '../errors';
import { once } from '../values';

export interface Namer {
  keyOf(property: string): string;
  /** The camel-case property that is written as `key`, if the naming can tell. */
  propertyOf(key: string): string | undefined;
}

const WORD_START = '(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})';

function separated(separator: string, toCase: (text: string) => string): Namer {
  // Made on first use, since Unicode's tables take a while to load.
  const wordStart = once(() => new RegExp(WORD_START, 'gu'));
  const innerSeparator = once(() => new RegExp(`(?<=[^${separator}])${separator}(\\p{Ll})`, 'gu'));
  return reversible(
    (property) => toCase(property.replace(wordStart(), separator)),
    (key) => key.toLowerCase().replace(innerSeparator(), (_, letter: string) => letter.toUpperCase()),
  );
}

function reversible(keyOf: (property: string) => string, toCamelCase: (key: string) => string): Namer {
  return {
    keyOf,
    propertyOf(key) {
      const property = toCamelCase(key);
      return keyOf(property) === key ? property : undefined;
    },
  };
}

function custom(naming: (property: string) => string): Namer {
  return {
    keyOf(property) {
      try {
        return naming(property);
      } catch (error) {
        throw new CallbackError('the naming function', error);
      }
    },
    propertyOf: () => undefined,
  };
}

const BUILT_IN: Record<Extract<Naming, string>, Namer> = {
  snake_case: separated('_', (text) => text.toLowerCase()),
  'kebab-case': separated('-', (text) => text.toLowerCase()),
  SCREAMING_SNAKE_CASE: separated('_', (text) => text.toUpperCase()),
  PascalCase: reversible(
    (property) => property.charAt(0).toUpperCase() + property.slice(1),
    (key) => key.charAt(0).toLowerCase() + key.slice(1),
  ),
};

export function namerOf(naming: Naming | undefined): Namer | undefined {
  if (typeof naming === 'function') return custom(naming);
  return naming && BUILT_IN[naming];
}
