import { registry } from '../declare/registry';
import { Model } from '../model/model';
import type { Settings } from '../model/settings';
import { cached } from '../values';
import { Codecs } from './codecs';

/** A version may come from a request, so there is no end to the views that could be asked for. */
const MOST_VIEWS = 64;

/**
 * Keeps one set of codecs for each choice of groups and version, so that a hidden field is simply not in them.
 * All are dropped when a new declaration arrives.
 */
export class Views {
  private revision = -1;
  private plain!: Codecs;
  private readonly others = new Map<string, Codecs>();

  constructor(private readonly settings: Settings) {}

  get(groups: readonly string[] | undefined, version: number | undefined): Codecs {
    if (this.revision !== registry.revision) {
      this.revision = registry.revision;
      this.plain = new Codecs(new Model(this.settings));
      this.others.clear();
    }
    if (groups === undefined && version === undefined) return this.plain;
    return cached(this.others, JSON.stringify([groups, version]), () => {
      if (this.others.size >= MOST_VIEWS) this.others.delete(this.others.keys().next().value!);
      return new Codecs(new Model({ ...this.settings, groups: groups && [...groups], version }));
    });
  }
}
