import { comparisons } from '../nest/comparison';
import { newMapper } from '../support';

for (const [name, run] of comparisons(newMapper, true)) test(name, run);
