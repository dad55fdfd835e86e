// An oBIX object tree. The base is a subtype too, and no list of subclasses exists anywhere.
import { Field, Mapper, Polymorphic, SubType } from 'polymapper';

@Polymorphic('obix')
@SubType('obj')
class Obj {
  @Field(String, { optional: true }) name?: string;
  @Field(String, { optional: true }) is?: string;
  @Field(() => [Obj], { optional: true }) children?: Obj[];

  outline(indent = ''): string[] {
    const below = this.children?.flatMap((child) => child.outline(`${indent}  `)) ?? [];
    return [`${indent}${this.constructor.name} ${this.name ?? this.is}`, ...below];
  }
}

@SubType('op')
export class Op extends Obj {
  @Field(String) in!: string;
  @Field(String) out!: string;
}

@SubType('real')
export class Real extends Obj {
  @Field(Number) val!: number;
}

@SubType('abstime')
export class Abstime extends Obj {
  @Field(Date) val!: Date;
}

const json = `{"obix":"obj","is":"obix:Lobby","children":[
  {"obix":"op","name":"batch","in":"obix:BatchIn","out":"obix:BatchOut"},
  {"obix":"obj","name":"thermostat","children":[
    {"obix":"real","name":"setpoint","val":21.5},
    {"obix":"abstime","name":"changed","val":"2026-03-04T10:30:00+01:00"}]}]}`;

const mapper = new Mapper();
const lobby = mapper.fromJson(json, Obj);

console.log(lobby.outline().join('\n'));
console.log(mapper.toJson(lobby, { indent: 2 }));
