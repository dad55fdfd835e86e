// What the decorators of class-validator and Swagger change about a field in a Swagger document.
import { quietly } from '../errors';
import type { ClassModel } from '../model/class-model';
import type { FieldModel } from '../model/field-model';
import type { Model } from '../model/model';
import { classValidator, presenceOf } from './class-validator';
import { isHiddenFromSwagger } from './swagger-metadata';

/** The field as the document shows it, or undefined if it is hidden. `@IsOptional` counts as it does in the drop-ins. */
export function documentedField(field: FieldModel, { type }: ClassModel, { settings }: Model): FieldModel | undefined {
  if (isHiddenFromSwagger(type, field.property)) return undefined;
  // class-validator is an optional peer, and without it no class has validators.
  const presence = quietly(classValidator) && presenceOf(type, {}).get(field.property);
  if (!presence?.mayBeAbsent) return field;
  const gainsNull = presence.mayBeNull && field.type.kind !== 'nullable' && !settings.omitNull;
  return { ...field, optional: true, type: gainsNull ? { kind: 'nullable', item: field.type } : field.type };
}
