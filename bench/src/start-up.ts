// Times the import, and the first call on a model of 100 classes. Prints milliseconds as JSON.
/* eslint-disable @typescript-eslint/no-require-imports -- the loading is what is timed */
import type { StartUp } from './results';

function timed<T>(action: () => T): [milliseconds: number, result: T] {
  const start = performance.now();
  const result = action();
  return [performance.now() - start, result];
}

const [importTime, { Mapper }] = timed(() => require('../..') as typeof import('../..'));
const type = (require('./contenders/polymapper') as typeof import('./contenders/polymapper')).tree(100);
const nodes = Array.from({ length: 100 }, (_, kind) => ({
  obix: `kind${kind}`,
  name: '',
  [`val${kind}`]: kind % 2 ? '' : 0,
  children: [],
}));
const text = JSON.stringify(nodes);
const [firstRead, value] = timed(() => new Mapper().fromJson(text, [type]));
const [firstWrite] = timed(() => new Mapper().toJson(value));

console.log(JSON.stringify({ importTime, firstRead, firstWrite } satisfies StartUp));
