// Our side of the exchange with Jackson. Models.java declares the same classes and names the same cases.
const assert = require('node:assert/strict');
const { Mapper, mapping, t } = require('polymapper');

class Animal {}
class Dog extends Animal {}
class Cat extends Animal {}
class ByProperty {}
class ByClass {}
class ByWrapperObject {}
class ByWrapperArray {}
class ByExternalProperty {}
class Shape {}
class Circle extends Shape {}
class Square extends Shape {}
class Event {}
class Signup extends Event {}
class Invoice extends Event {}
class Address {}
class Customer {}
class Parcel {}
class Survey {}
class Person {}
class Account {}
class Device {}
class Bank {}

const animalsIn = (style) => [t.oneOf({ dog: Dog, cat: Cat }, { style })];
const animalsByClass = [t.oneOf({ Models$Dog: Dog, Models$Cat: Cat }, { property: '@class' })];

// Under 'error', no key can go round merely by being copied.
const mapper = new Mapper({
  undeclared: 'error',
  mappings: [
    mapping(Animal, { polymorphic: '@type' }),
    mapping(Dog, { subType: 'dog', fields: { name: String } }),
    mapping(Cat, { subType: 'cat', fields: { lives: t.int } }),
    mapping(ByProperty, { fields: { animals: [Animal] } }),
    mapping(ByClass, { fields: { animals: animalsByClass } }),
    mapping(ByWrapperObject, { fields: { animals: animalsIn('wrapper-object') } }),
    mapping(ByWrapperArray, { fields: { animals: animalsIn('wrapper-array') } }),
    mapping(ByExternalProperty, { fields: { animal: { type: Animal, tagFrom: 'kind' } } }),
    mapping(Shape, { polymorphic: { style: 'deduce' } }),
    mapping(Circle, { subType: 'circle', fields: { radius: t.int } }),
    mapping(Square, { subType: 'square', fields: { side: t.int } }),
    mapping(Event, { polymorphic: 'type', fields: { type: String } }),
    mapping(Signup, { subType: 'signup' }),
    mapping(Invoice, { subType: ['invoice.paid', 'invoice.voided'] }),
    mapping(Address, { fields: { city: String } }),
    mapping(Customer, { fields: { name: String, address: { type: Address, inline: true } } }),
    mapping(Parcel, { fields: { from: { type: Address, inline: 'from_' }, to: { type: Address, inline: 'to_' } } }),
    mapping(Survey, { fields: { title: String, sites: { type: t.record(Address), inline: true } } }),
    mapping(Person, { identity: true, fields: { friend: Person } }),
    mapping(Account, { identity: 'id', fields: { id: t.bigint({ as: 'number' }) } }),
    mapping(Device, { identity: 'id', fields: { id: String } }),
    mapping(Bank, { fields: { main: t.ref(Account), accounts: [Account] } }),
  ],
});

const make = (Class, fields) => Object.assign(new Class(), fields);
const address = (city) => make(Address, { city });
const dog = make(Dog, { name: 'Rex' });
const animals = [dog, make(Cat, { lives: 9 })];
const even = make(Account, { id: 9007199254740992n });
const odd = make(Account, { id: 9007199254740993n });

/** Strict deep equality compares prototypes too, so this proves the classes. */
const readsAs = (type, expected) => ({ type, check: (value) => assert.deepEqual(value, expected) });
const readsInto = (Class, fields) => readsAs(Class, make(Class, fields));

const cases = {
  'As.PROPERTY': readsInto(ByProperty, { animals }),
  'As.WRAPPER_OBJECT': readsInto(ByWrapperObject, { animals }),
  'As.WRAPPER_ARRAY': readsInto(ByWrapperArray, { animals }),
  'As.EXTERNAL_PROPERTY': readsInto(ByExternalProperty, { animal: dog }),
  'As.EXISTING_PROPERTY': readsAs([Event], [make(Signup, { type: 'signup' })]),
  'Id.CLASS': readsInto(ByClass, { animals }),
  'Id.DEDUCTION': readsAs([Shape], [make(Circle, { radius: 2 }), make(Square, { side: 3 })]),
  'several names': readsAs(
    [Event],
    [make(Invoice, { type: 'invoice.voided' }), make(Invoice, { type: 'invoice.paid' })],
  ),
  '@JsonUnwrapped': readsInto(Customer, { name: 'Ann', address: address('Oslo') }),
  '@JsonUnwrapped with a prefix': readsInto(Parcel, { from: address('Oslo'), to: address('Lima') }),
  '@JsonAnySetter': readsInto(Survey, { title: 'Sites', sites: { north: address('Oslo'), south: address('Lima') } }),
  'generated ids in a cycle': {
    type: Person,
    check(ann) {
      assert.ok(ann instanceof Person && ann.friend instanceof Person);
      assert.notEqual(ann.friend, ann);
      assert.equal(ann.friend.friend, ann);
    },
  },
  'long ids': {
    type: [Account],
    check(accounts) {
      assert.deepEqual(accounts, [even, odd, odd, even]);
      assert.equal(accounts[2], accounts[1]);
      assert.equal(accounts[3], accounts[0]);
    },
  },
  'UUID ids': {
    type: [Device],
    check([first, second]) {
      assert.deepEqual(first, make(Device, { id: '3f2b8c1e-7a4d-4e9b-8c55-0d1f6a2b9e77' }));
      assert.equal(second, first);
    },
  },
  'forward ids': {
    type: Bank,
    check(bank) {
      assert.deepEqual(bank, make(Bank, { main: odd, accounts: [even, odd] }));
      assert.equal(bank.main, bank.accounts[1]);
    },
  },
};

const kept = (options) => t.date({ ...options, keepText: true });
const at = (time) => new Date(`2026-03-04T${time}Z`);
const instants = [at('10:30:15'), at('10:30:15.123')];

const timeCases = {
  'Spring Boot: Instant': readsAs([kept()], instants),
  'Spring Boot: Instant as a plain Date': readsAs(Date, at('10:30:15.123')),
  'Spring Boot: LocalDate': readsAs(t.date({ format: 'date' }), new Date('1990-05-17T00:00Z')),
  'Spring Boot: LocalDateTime': readsAs([t.date({ format: 'local' })], [at('10:30'), at('10:30:00.123')]),
  'Spring Boot: LocalDateTime with microseconds': readsAs(kept({ format: 'local' }), at('10:30:00.123')),
  'Spring Boot: OffsetDateTime': readsAs([kept()], [at('10:30'), at('05:00:00.123')]),
  'Spring Boot: java.util.Date': readsAs(kept(), at('10:30:15')),
  'Instant as decimal seconds': readsAs([kept({ format: 'epoch-s' })], instants),
  'java.util.Date as milliseconds': readsAs(t.date({ format: 'epoch-ms' }), at('10:30:15.123')),
};

module.exports = { cases, mapper, timeCases };
