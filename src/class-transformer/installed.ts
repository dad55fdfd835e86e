import { forgetExposed, isTransformerStorage, type TransformerStorage } from '../declare/transformer-storage';
import { ModelError } from '../errors';
import { loadStorages } from '../peers/class-transformer-storages';
import { loadExpose } from '../peers/expose';
import { once } from '../values';

const REMEDY =
  "pass its storage, as in new Mapper({ classTransformer: defaultMetadataStorage }) from 'class-transformer/esm2015/storage.js' " +
  '(the build that your bundler uses), or pass classTransformer: false if no class uses its decorators';

/**
 * Each of class-transformer's builds has a storage of its own. A probe proves that its public decorators write to one
 * that is known here, since otherwise `@Exclude` would be ignored with no sign.
 */
export const installedStorages = once((): TransformerStorage[] => {
  class Probe {}
  let builds: { defaultMetadataStorage?: unknown }[];
  try {
    builds = loadStorages();
    loadExpose()()(Probe.prototype, 'probe');
  } catch (cause) {
    throw new ModelError(`class-transformer cannot be loaded; install it, ${REMEDY}`, { cause });
  }
  const storages = [...new Set(builds.map((build) => build.defaultMetadataStorage))].filter(isTransformerStorage);
  if (!storages.some((storage) => forgetExposed(Probe, storage))) {
    throw new ModelError(`class-transformer's metadata cannot be reached, so @Exclude would be ignored; ${REMEDY}`);
  }
  return storages;
});
