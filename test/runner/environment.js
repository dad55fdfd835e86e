// Jest's Node environment, less two costs that together took most of a run.
const { AsyncLocalStorage } = require('node:async_hooks');
const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

// In jest's sandbox, each use of a global goes through an interceptor in C++, which costs more than most of the code
// under test. A constant of the same name in the global scope is found first, and at full speed.
// Not Date, Function or the timers: tests replace those on globalThis, which a constant would not follow.
const BUILT_INS = `
  Array ArrayBuffer BigInt Boolean Error JSON Map Math Number Object Promise Proxy Reflect RegExp Set String Symbol
  TypeError Uint8Array WeakMap WeakSet isFinite isNaN parseFloat parseInt
`;

// Jest makes an AsyncLocalStorage for each test file and never disables it. Each would keep its sandbox in memory, and
// slow down every later promise of the worker.
const storages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  storages.add(this);
  return run.apply(this, args);
};

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS.trim().split(/\s+/).join()} } = globalThis;`, this.getVmContext());
  }

  async teardown() {
    for (const storage of storages) storage.disable();
    storages.clear();
    await super.teardown();
  }
};
