import type { Class } from '../../values';

/** The class of each plain object that `t.partial` has read, whose validators apply to it. */
export const partialClasses = new WeakMap<object, Class>();
