// Bundled by each bundler. It prints one line.
import { Exclude } from 'class-transformer';
import { Field, Mapper, MappingError, Polymorphic, SubType, t } from 'polymapper';

@Polymorphic('kind')
abstract class Account {
  @Field(t.bigint({ as: 'number' })) id!: bigint;
}

class Login {
  name = 'ann';
  @Exclude() password = 'secret';
}

@SubType('member')
class Member extends Account {
  login = new Login();
}

export function roundTrip(): string {
  const mapper = new Mapper();
  const member = mapper.fromJson('{"kind":"member","id":9007199254740993}', Account);
  const json = mapper.toJson({ member, at: new Date(0) });
  const expected =
    '{"member":{"kind":"member","id":9007199254740993,"login":{"name":"ann"}},"at":"1970-01-01T00:00:00.000Z"}';
  if (!(member instanceof Member) || json !== expected) return json;
  try {
    mapper.fromJson('{\n"kind":1,}', Account);
  } catch (error) {
    if (error instanceof MappingError && error.message.includes('line 2, column 10')) return 'round trip ok';
  }
  return 'wrong error';
}

console.log(roundTrip());
