// Compiled against the installed package by each toolchain, and run on each runtime. It prints one line.
import { Field, Mapper, MappingError, Polymorphic, SubType, t } from 'polymapper';

@Polymorphic('kind')
abstract class Shape {
  @Field(t.bigint({ as: 'number' })) id!: bigint;
  abstract area(): number;
}

@SubType('square')
class Square extends Shape {
  @Field(Number) side = 0;
  @Field(() => [Shape]) inside: Shape[] = [];
  area(): number {
    return this.side ** 2;
  }
}

async function main(): Promise<string> {
  const mapper = new Mapper();
  const json =
    '{"kind":"square","id":9007199254740993,"side":3,"inside":[{"kind":"square","id":1,"side":1,"inside":[]}]}';
  const bytes = Uint8Array.from([...json].flatMap((character) => [0, character.charCodeAt(0)]));
  const shapes: Shape[] = [mapper.fromJson(json, Shape)];
  for await (const shape of mapper.readStream([bytes], Shape)) shapes.push(shape);
  if (!shapes.every((shape) => shape instanceof Square && shape.area() === 9)) return 'wrong classes';
  if (mapper.toJson(shapes) !== `[${json},${json}]`) return 'wrong JSON';
  try {
    mapper.fromJson('{\n"kind":1,}', Shape);
  } catch (error) {
    if (error instanceof MappingError && error.message.includes('line 2, column 10')) return 'round trip ok';
  }
  return 'wrong error';
}

main().then(console.log, (error) => console.log(String(error)));
