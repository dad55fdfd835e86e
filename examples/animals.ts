// The tag is beside the value: each barn says what kind of animal it holds.
import { Field, Mapper, Polymorphic, SubType, t } from 'polymapper';

@Polymorphic()
abstract class Animal {
  @Field(String) name!: string;

  abstract speak(): string;
}

@SubType('dog')
class Dog extends Animal {
  @Field(t.int) ferocity = 0;

  speak(): string {
    return `${this.name} barks${'!'.repeat(this.ferocity)}`;
  }
}

@SubType('cat')
class Cat extends Animal {
  speak(): string {
    return `${this.name} purrs`;
  }
}

class Barn {
  @Field(Animal, { tagFrom: 'type' }) animal!: Animal;
}

const mapper = new Mapper();
const json = '[{"type":"dog","animal":{"name":"Rex","ferocity":3}},{"animal":{"name":"Tom"},"type":"cat"}]';
const barns = mapper.fromJson(json, [Barn]);
const animals = barns.map((barn) => barn.animal);

console.log(animals.map((animal) => animal.speak()).join('\n'));
console.log(animals[0] instanceof Dog && animals[1] instanceof Cat);
console.log(mapper.toJson(barns));
// Outside a barn, each animal carries its own tag.
console.log(mapper.toJson(animals));
