import type { MappingRecord } from '../declare/mapping';
import type { Naming, Undeclared } from '../declare/options';
import type { TypeRef } from '../declare/types';

/** All that a model depends on besides the declarations: the mapper's options, and a call's groups and version. */
export interface Settings {
  readonly naming?: Naming;
  readonly undeclared: Undeclared;
  readonly omitNull: boolean;
  readonly generateCode: boolean;
  readonly dates?: TypeRef;
  readonly mappings: readonly MappingRecord[];
  readonly groups?: readonly string[];
  readonly version?: number;
}

export function namesActiveGroup(groups: readonly string[], settings: Settings): boolean {
  return groups.some((group) => settings.groups?.includes(group));
}
