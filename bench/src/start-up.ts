// Times the first call on a model of 100 classes. Prints milliseconds as JSON.
import { Mapper } from '../..';
import { tree } from './contenders/polymapper';
import type { StartUp } from './results';

function timed<T>(action: () => T): [milliseconds: number, result: T] {
  const start = performance.now();
  const result = action();
  return [performance.now() - start, result];
}

const type = tree(100);
const nodes = Array.from({ length: 100 }, (_, kind) => ({
  obix: `kind${kind}`,
  name: '',
  [`val${kind}`]: kind % 2 ? '' : 0,
  children: [],
}));
const text = JSON.stringify(nodes);
const [firstRead, value] = timed(() => new Mapper().fromJson(text, [type]));
const [firstWrite] = timed(() => new Mapper().toJson(value));

console.log(JSON.stringify({ firstRead, firstWrite } satisfies StartUp));
