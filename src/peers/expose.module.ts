// Takes the place of expose.ts for bundlers. They resolve it as they do the user's own import, and keep nothing else.
import { Expose } from 'class-transformer';

export const loadExpose = (): typeof Expose => Expose;
