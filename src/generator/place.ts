// Where something stands in a description, and what can be wrong there.

export interface Place {
  /** The file's absolute path. */
  readonly file: string;
  /** A JSON Pointer. */
  readonly pointer: string;
}

export function below({ file, pointer }: Place, ...keys: (string | number)[]): Place {
  const steps = keys.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`);
  return { file, pointer: pointer + steps.join('') };
}

export function stepsOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export const keyOfPlace = ({ file, pointer }: Place): string => `${file}#${pointer}`;

/** The description cannot be used. The message names what is wrong at the place. */
export class DescriptionError extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}

/** A type that is wider than its schema. */
export interface Warning {
  readonly place: Place;
  readonly message: string;
}
