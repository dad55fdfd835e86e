import type * as Swagger from '@nestjs/swagger';

/** Undefined if it is not installed. The `try` also tells a bundler that the package may be absent. */
export function loadSwagger(): typeof Swagger | undefined {
  try {
    return require('@nestjs/swagger');
  } catch {
    return undefined;
  }
}
