// Measures work without a clock: the blocks of JavaScript that run, and the items that built-ins walk for them.
// Load it before the code to be measured. It cannot see inside a regular expression.
const { Session } = require('node:inspector');

const session = new Session();
session.connect();
session.post('Profiler.enable');
session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

let walked = 0;

function meter(owner, names, sizeOf) {
  for (const name of names) {
    const original = owner[name];
    owner[name] = function (...args) {
      const result = Reflect.apply(original, this, args);
      walked += sizeOf(this, result, args);
      return result;
    };
  }
}

meter(Array.prototype, ['includes', 'indexOf', 'lastIndexOf', 'join', 'unshift', 'splice'], (list) => list.length);
meter(Array.prototype, ['slice', 'concat'], (_list, result) => result.length);
meter(Object, ['keys', 'values', 'entries'], (_owner, result) => result.length);
meter(String.prototype, ['replace', 'split', 'toLowerCase'], (text) => text.length);
meter(JSON, ['parse'], (_owner, _result, [text]) => text.length);

/** Since the last time that it was asked. */
function blocksRun() {
  let scripts;
  session.post('Profiler.takePreciseCoverage', (_error, coverage) => (scripts = coverage.result));
  return scripts
    .filter(({ url }) => !url.startsWith('node:'))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0);
}

exports.workOf = (action) => {
  blocksRun();
  walked = 0;
  action();
  return walked + blocksRun();
};
