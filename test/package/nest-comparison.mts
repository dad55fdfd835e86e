// The comparison that jest runs on Nest 11. The package check copies test/nestjs/harness beside this file.
import { Mapper } from 'polymapper';
import { comparisons } from './nest/comparison.js';

const failures: string[] = [];
for (const [name, run] of comparisons(() => new Mapper())) {
  await run().catch((error: Error) => failures.push(`${name}\n${error.message}`));
}
if (failures.length > 0) throw new Error(failures.join('\n\n'));
console.log('round trip ok');
