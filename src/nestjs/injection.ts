import type { Class } from '../values';

/**
 * Tells Nest's injector what to pass to a constructor, as the compiler does for a class with `@Injectable()`.
 * It does not use `@Inject()`, which would also override the parameters of a subclass with its own constructor.
 */
export function injectInto(type: Class, dependencies: readonly Class[]): void {
  Reflect.defineMetadata('design:paramtypes', dependencies, type);
  // What `@Inject()` and `@Optional()` say about the constructor of Nest's base class would be inherited otherwise.
  Reflect.defineMetadata('self:paramtypes', [], type);
  Reflect.defineMetadata('optional:paramtypes', [], type);
}
