// In jest's sandbox, each use of a global goes through an interceptor in C++, which costs more than most of the code
// under test. A constant of the same name in the global scope is found first, and at full speed.
const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

// Not Date, Function or the timers: tests replace those on globalThis, which a constant would not follow.
const BUILT_INS = `
  Array ArrayBuffer BigInt Boolean Error JSON Map Math Number Object Promise Proxy Reflect RegExp Set String Symbol
  TypeError Uint8Array WeakMap WeakSet isFinite isNaN parseFloat parseInt
`;

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS.trim().split(/\s+/).join()} } = globalThis;`, this.getVmContext());
  }
};
