import { comparisons } from './harness/comparison';
import { newMapper } from '../support';

for (const [name, run] of comparisons(newMapper, true)) test(name, run);
