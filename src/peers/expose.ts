import type { Expose } from 'class-transformer';

export const loadExpose = (): typeof Expose => require('class-transformer').Expose;
