import { registry } from '../declare/registry';
import { Model, type ModelSettings } from '../model/model';
import { cached } from '../values';
import { CodecBuilder } from './builder';

/** Limits the cache, because a version may come from a request and so can have any number of values. */
const MAX_SETS = 64;

/**
 * Keeps one set of codecs for each choice of groups and version, so that a hidden field is simply not in them.
 * All are dropped when a new declaration arrives.
 */
export class CodecsByGroups {
  private revision = -1;
  private plain!: CodecBuilder;
  private readonly others = new Map<string, CodecBuilder>();

  constructor(private readonly settings: ModelSettings) {}

  get(groups: readonly string[] | undefined, version: number | undefined): CodecBuilder {
    const isUsual = groups === undefined && version === undefined && this.revision === registry.revision;
    return isUsual ? this.plain : this.find(groups, version);
  }

  private find(groups: readonly string[] | undefined, version: number | undefined): CodecBuilder {
    if (this.revision !== registry.revision) {
      this.revision = registry.revision;
      this.plain = new CodecBuilder(new Model(this.settings));
      this.others.clear();
    }
    if (groups === undefined && version === undefined) return this.plain;
    return cached(this.others, JSON.stringify([groups, version]), () => {
      if (this.others.size >= MAX_SETS) this.others.delete(this.others.keys().next().value!);
      return new CodecBuilder(new Model({ ...this.settings, groups: groups && [...groups], version }));
    });
  }
}
