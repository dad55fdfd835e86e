/// <reference lib="es2023.array" />
// From a description to a module, in four steps. Each has a folder of its own.
import { basename } from 'node:path';
import { Description } from './load/description';
import type { Warning } from './place';
import { planModule } from './plan/module';
import { printModule } from './print/module';
import { normalize } from './schema/normalize';

export interface GenerateOptions {
  /** The schemas to start from. By default all of them. */
  readonly only?: readonly string[];
  readonly isLenient: boolean;
}

/** @throws {@link DescriptionError} */
export function generate(file: string, { only, isLenient }: GenerateOptions): { code: string; warnings: Warning[] } {
  const description = new Description(file);
  const schemas = normalize(description, only);
  const plan = planModule(schemas, isLenient);
  const flags = [...(only ? [`--only ${only.join()}`] : []), ...(isLenient ? ['--lenient'] : [])];
  return { code: printModule(plan, basename(file), flags), warnings: plan.warnings };
}
