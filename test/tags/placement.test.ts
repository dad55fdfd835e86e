import { Field, mapping, Polymorphic, SubType, t } from 'polymapper';
import { expectRoundTrip, issuesOf, make, newMapper, zoo } from '../support';

// Tags that are not a key of their object, for which Gson users write an adapter by hand.
const mapper = newMapper();

class PlainDog {
  name = '';
  ferocity = 0;
}
class PlainCat {
  name = '';
}
const envelope = { style: 'adjacent', property: 'CLASSNAME', content: 'INSTANCE' } as const;
const enveloped = '{"CLASSNAME":"com.example.Dog","INSTANCE":{"name":"Rex","ferocity":5}}';

test('an interface in an envelope', () => {
  const Animal = t.oneOf({ 'com.example.Dog': PlainDog, 'com.example.Cat': PlainCat }, envelope);
  expectRoundTrip(mapper, Animal, enveloped, make(PlainDog, { name: 'Rex', ferocity: 5 }));
  expectRoundTrip(mapper, Animal, '{"CLASSNAME":"com.example.Cat","INSTANCE":{"name":""}}', new PlainCat());
  expect(issuesOf(() => mapper.fromJson('{"CLASSNAME":"java.lang.Runtime"}', Animal))).toEqual([
    'unknown_tag at CLASSNAME',
  ]);
});

test("the tag names the payload's key", () => {
  @Polymorphic({ style: 'adjacent', property: 'MessageType', content: (tag) => String(tag), omitEmpty: true })
  class Message {}
  @SubType()
  class TimeData extends Message {
    @Field(t.int) hh!: number;
  }
  @SubType()
  class WhoAreYou extends Message {}
  const json = '{"MessageType":"TimeData","TimeData":{"hh":12,"mm":13,"ss":14,"ms":15}}';
  expectRoundTrip(mapper, Message, json, make(TimeData, { hh: 12, mm: 13, ss: 14, ms: 15 }));
  expectRoundTrip(mapper, Message, '{"MessageType":"WhoAreYou"}', new WhoAreYou());
});

test('the tag is beside the value', () => {
  @Polymorphic()
  class Animal {}
  @SubType('horse')
  class Horse extends Animal {}
  @SubType('cow')
  class Cow extends Animal {}
  class Barn {
    @Field(Animal, { tagFrom: 'type' }) animal!: Animal;
  }
  const json = '[{"type":"horse","animal":{}},{"type":"cow","animal":{}}]';
  expectRoundTrip(mapper, [Barn], json, [make(Barn, { animal: new Horse() }), make(Barn, { animal: new Cow() })]);

  class Car {
    doors = 4;
  }
  class Boat {}
  class Response {
    vehicleType = '';
    @Field(t.oneOf({ car: Car, boat: Boat }), { tagFrom: 'vehicleType' }) vehicle!: Car | Boat;
  }
  expectRoundTrip(
    mapper,
    Response,
    '{"vehicleType":"car","vehicle":{"doors":4}}',
    make(Response, { vehicleType: 'car', vehicle: new Car() }),
  );
});

test('wrapper styles', () => {
  const [inObject, inArray] = [zoo({ style: 'wrapper-object' }), zoo({ style: 'wrapper-array' })];
  expectRoundTrip(mapper, inObject.Animal, '{"dog":{"name":"Rex","ferocity":3}}', inObject.rex);
  expectRoundTrip(mapper, inArray.Animal, '["dog",{"name":"Rex","ferocity":3}]', inArray.rex);
});

test('telltale keys and no tag', () => {
  @Polymorphic({ style: 'deduce' })
  abstract class Question {
    prompt = '';
  }
  @SubType()
  class SliderQuestion extends Question {
    min = 0;
    max = 0;
  }
  @SubType()
  class ChoiceQuestion extends Question {
    choices: string[] = [];
  }
  @SubType()
  class TextQuestion extends Question {}
  expectRoundTrip(
    mapper,
    [Question],
    '[{"prompt":"a","min":0,"max":5},{"prompt":"b","choices":["x"]},{"prompt":"c"}]',
    [
      make(SliderQuestion, { prompt: 'a', max: 5 }),
      make(ChoiceQuestion, { prompt: 'b', choices: ['x'] }),
      make(TextQuestion, { prompt: 'c' }),
    ],
  );
});

test('classes you cannot edit', () => {
  class Pet {
    name = '';
  }
  class Hound extends Pet {
    ferocity = 0;
  }
  const mapperFor = (polymorphic: object, subType: string) =>
    newMapper({ mappings: [mapping(Pet, { polymorphic }), mapping(Hound, { subType })] });
  const rex = make(Hound, { name: 'Rex', ferocity: 5 });
  expectRoundTrip(mapperFor(envelope, 'com.example.Dog'), Pet, enveloped, rex);
  expectRoundTrip(mapperFor({ style: 'wrapper-array' }, 'dog'), Pet, '["dog",{"name":"Rex","ferocity":5}]', rex);
  expect(mapper.toJson(rex)).toBe('{"name":"Rex","ferocity":5}');
});
