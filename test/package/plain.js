// Plain JavaScript, with no compiler. It also proves that `import` and `require` give one library, with nothing of Nest.
const assert = require('node:assert/strict');
const { Mapper, mapping } = require('polymapper');

class Shape {}
class Square extends Shape {}
const mappings = [
  mapping(Shape, { polymorphic: 'kind' }),
  mapping(Square, { subType: 'square', fields: { side: Number } }),
];
const mapper = new Mapper({ mappings });
const square = mapper.fromJson('{"kind":"square","side":3}', Shape);

assert.ok(square instanceof Square);
assert.equal(mapper.toJson(square), '{"kind":"square","side":3}');
assert.deepEqual(
  Object.keys(require.cache).filter((path) => /nestjs|rxjs|class-validator/.test(path)),
  [],
);
import('polymapper').then((imported) => {
  assert.equal(imported.Mapper, Mapper);
  console.log('round trip ok');
});
