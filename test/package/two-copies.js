// A base from one installed copy, a subclass from another, and a mapper from each.
const assert = require('node:assert/strict');
const first = require('polymapper');
const second = require('polymapper-copy');

class Shape {}
class Square extends Shape {}
first.Polymorphic('kind')(Shape);
second.SubType('square')(Square);
second.Field(first.t.set(Number))(Square.prototype, 'sides');

assert.notEqual(first.Mapper, second.Mapper);
for (const mapper of [new first.Mapper(), new second.Mapper()]) {
  const square = mapper.fromJson('{"kind":"square","sides":[3]}', Shape);
  assert.deepEqual(square, Object.assign(new Square(), { sides: new Set([3]) }));
  assert.equal(mapper.toJson(square), '{"kind":"square","sides":[3]}');
}
console.log('round trip ok');
