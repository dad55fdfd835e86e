// Times the import of one package in a new process. Prints milliseconds. Usage: import.js NAME
/* eslint-disable @typescript-eslint/no-require-imports -- the loading is what is timed */
const file = require.resolve(process.argv[2] === 'polymapper' ? '../..' : process.argv[2]);
const start = performance.now();
require(file);
console.log(performance.now() - start);
