// The only file that knows the insides of @nestjs/swagger: what its decorators and its CLI plugin record about a class.
import type { INestApplication } from '@nestjs/common';
import { ModelError } from '../errors';
import { loadSwagger } from '../peers/swagger';
import { type Bag, type Class, lineageOf, memberOf, nameOf } from '../values';

/** The static method that the CLI plugin adds to each class. It lists the properties that the class itself declares. */
const PLUGIN_METHOD = '_OPENAPI_METADATA_FACTORY';

/** Swagger describes classes only as part of an application, so it is given one that has no modules. */
const EMPTY_APPLICATION = {
  container: { getModules: () => new Map() },
  config: { getGlobalPrefix: () => '' },
  getHttpAdapter: () => ({ getType: () => 'express' }),
} as unknown as INestApplication;

/** The class's name among the document's schemas, which `@ApiSchema` may have changed. */
export function swaggerNameOf(type: Class): string {
  return (
    (Reflect.getOwnMetadata('swagger/apiSchema', type) as { name?: string }[] | undefined)?.at(-1)?.name ?? type.name
  );
}

/** Swagger's own schemas for classes that no route names, such as subtypes, and for all that those refer to. */
export function swaggerSchemasOf(types: readonly Class[]): [string, Bag][] {
  const extraModels = types.filter((type) => PLUGIN_METHOD in type || decoratedProperties(type).length > 0);
  if (extraModels.length === 0) return [];
  const swagger = loadSwagger();
  if (!swagger) {
    throw new ModelError(`withSchemas needs @nestjs/swagger to describe ${nameOf(extraModels[0])}; install it`);
  }
  try {
    const config = new swagger.DocumentBuilder().build();
    const { components } = swagger.SwaggerModule.createDocument(EMPTY_APPLICATION, config, { extraModels });
    return Object.entries(JSON.parse(JSON.stringify(components!.schemas)) as Record<string, Bag>);
  } catch (cause) {
    throw new ModelError(`@nestjs/swagger could not describe a class for withSchemas: ${String(cause)}`, { cause });
  }
}

/**
 * Whether the property has `@ApiHideProperty`. That decorator records nothing, so the only sign is that the CLI plugin
 * saw the property's declaration and did not list it. The plugin never lists an accessor.
 */
export function isHiddenFromSwagger(type: Class, property: string): boolean {
  if (memberOf(type, property) || decoratedProperties(type).includes(property)) return false;
  const compiled = lineageOf(type).filter((owner) => Object.hasOwn(owner, PLUGIN_METHOD));
  const lists = (owner: Class): boolean => property in (owner as unknown as Record<string, () => Bag>)[PLUGIN_METHOD]();
  const declares = ({ prototype }: Class): boolean =>
    Reflect.hasOwnMetadata('design:type', prototype as object, property);
  return compiled.some(declares) && !compiled.some(lists);
}

function decoratedProperties({ prototype }: Class): string[] {
  const listed = (Reflect.getMetadata('swagger/apiModelPropertiesArray', prototype as object) ?? []) as string[];
  return listed.map((entry) => entry.slice(1));
}
