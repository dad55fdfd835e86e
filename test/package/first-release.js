// Classes that a library declared with its own installed copy of 0.1.0, mapped by this one.
const assert = require('node:assert/strict');
const { Field, Polymorphic, SubType, t, Transient } = require('polymapper-first');
const { Mapper } = require('polymapper');

class Shape {}
class Square extends Shape {
  secret = 'kept in';
}
Polymorphic('kind')(Shape);
SubType('square')(Square);
Field(t.set(Number), { name: 'all_sides' })(Square.prototype, 'sides');
Field(t.nullable(t.date({ format: 'epoch-ms' })))(Square.prototype, 'drawnAt');
Field(() => [Shape])(Square.prototype, 'inside');
Transient()(Square.prototype, 'secret');

const json =
  '{"kind":"square","all_sides":[3],"drawnAt":5,"inside":[{"kind":"square","all_sides":[],"drawnAt":null,"inside":[]}]}';
const square = new Mapper().fromJson(json, Shape);
assert.deepEqual([square.sides, square.drawnAt], [new Set([3]), new Date(5)]);
assert.ok(square.inside[0] instanceof Square);
assert.equal(new Mapper().toJson(square), json);
console.log('round trip ok');
