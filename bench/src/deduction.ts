// Reads the tree of 200 subclasses by a tag, and by deduction from a literal field. Prints the ratios as JSON.
import assert from 'node:assert/strict';
import { Field, Mapper, Polymorphic, SubType, t } from '../..';
import { subclassesOf } from './contender';
import { tree } from './contenders/polymapper';
import { ratiosInTurns } from './turns';
import { documentOf, KINDS } from './workloads';

@Polymorphic({ style: 'deduce' })
class Deduced {
  @Field(String) name!: string;
  @Field(() => [Deduced]) children!: Deduced[];
}
for (const [kind, Kind] of subclassesOf(Deduced, KINDS.wide).entries()) {
  Field(t.literal(`kind${kind}`))(Kind.prototype, 'obix');
  Field(kind % 2 ? String : Number)(Kind.prototype, `val${kind}`);
  SubType()(Kind);
}

const [mapper, Tagged, text] = [new Mapper(), tree(KINDS.wide), documentOf('wide')];
const json: unknown = JSON.parse(text);
assert.deepEqual(mapper.toPlain(mapper.fromJson(text, Deduced)), json);

const ratioOf = (read: (type: typeof Deduced) => unknown): number =>
  ratiosInTurns({ tag: () => read(Tagged), literal: () => read(Deduced) }).literal;
console.log(
  JSON.stringify({
    fromJson: ratioOf((type) => mapper.fromJson(text, type)),
    fromPlain: ratioOf((type) => mapper.fromPlain(json, type)),
  }),
);
