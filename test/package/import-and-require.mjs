// A class declared through `require`, and mapped through `import`.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Mapper } from 'polymapper';

const required = createRequire(import.meta.url)('polymapper');
class Point {}
required.Field(Number)(Point.prototype, 'x');
assert.throws(() => new Mapper().fromJson('{"x":"one"}', Point), required.MappingError);
console.log('round trip ok');
