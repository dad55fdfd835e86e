import { Field, Mapped, Polymorphic, SubType, t } from 'polymapper';
import { expectRoundTrip, issuesOf, make, newMapper, zoo } from '../support';

// Whole hierarchies with a tag key, for which Gson users write an adapter by hand.
const mapper = newMapper();

function chat(onUnknown?: any) {
  @Polymorphic({ property: 'msgType', onUnknown })
  class Message {
    @Field(String) msgType!: string;
    @Field(String) id!: string;
  }
  @SubType('text')
  class TextMessage extends Message {
    @Field(String) content!: string;
  }
  @SubType('record')
  class RecordMessage extends Message {
    @Field(String) url!: string;
    @Field(t.int) length!: number;
  }
  @SubType('image')
  class ImageMessage extends Message {
    @Field(String) url!: string;
    @Field(String) size!: string;
  }
  return { Message, TextMessage, RecordMessage, ImageMessage };
}
const text = '{"msgType":"text","id":"1","content":"hi"}';

test('a chat history', () => {
  const { Message, TextMessage, RecordMessage, ImageMessage } = chat();
  const json = `[${text},{"msgType":"record","id":"2","url":"a.mp4","length":900},{"msgType":"image","id":"3","url":"","size":"64x64"}]`;
  expectRoundTrip(mapper, [Message], json, [
    make(TextMessage, { msgType: 'text', id: '1', content: 'hi' }),
    make(RecordMessage, { msgType: 'record', id: '2', url: 'a.mp4', length: 900 }),
    make(ImageMessage, { msgType: 'image', id: '3', url: '', size: '64x64' }),
  ]);
});

test('the server adds a message kind', () => {
  const json = `[${text},{"msgType":"poll","id":"4","options":["a"]}]`;
  expect(issuesOf(() => mapper.fromJson(json, [chat().Message]))).toEqual(['unknown_tag at 1.msgType']);
  expect(mapper.toJson(mapper.fromJson(json, [t.nullable(chat('null').Message)]))).toBe(`[${text},null]`);
  expect(mapper.toJson(mapper.fromJson(json, [chat('skip').Message]))).toBe(`[${text}]`);
  const { Message, TextMessage }: any = chat(() => Message);
  expectRoundTrip(mapper, [Message], json, [
    make(TextMessage, { msgType: 'text', id: '1', content: 'hi' }),
    make(Message, { msgType: 'poll', id: '4', options: ['a'] }),
  ]);
});

test('commands in snake case', () => {
  @Polymorphic('command')
  abstract class Command {
    abstract execute(): string;
  }
  @SubType('start')
  class Start extends Command {
    @Field(String) machineName!: string;
    execute() {
      return `start ${this.machineName}`;
    }
  }
  @SubType('stop')
  class Stop extends Command {
    machineName!: string;
    execute() {
      return `stop ${this.machineName}`;
    }
  }
  const snake = newMapper({ naming: 'snake_case' });
  const commands = snake.fromJson('[{"machine_name":"m1","command":"start"},{"machine_name":"m2","command":"stop"}]', [
    Command,
  ]);
  expect(commands).toStrictEqual([make(Start, { machineName: 'm1' }), make(Stop, { machineName: 'm2' })]);
  expect(commands.map((command) => command.execute())).toEqual(['start m1', 'stop m2']);
  expect(snake.toJson(commands)).toBe(
    '[{"command":"start","machine_name":"m1"},{"command":"stop","machine_name":"m2"}]',
  );
});

test('a tree of 25 subclasses', () => {
  @Polymorphic('obix')
  @SubType('obj')
  class Obj {
    @Field(String, { optional: true }) is?: string;
    @Field(() => [Obj], { optional: true }) children?: Obj[];
  }
  @SubType('op')
  class Op extends Obj {}
  const others = Array.from({ length: 24 }, (_, index) => {
    @SubType(`kind${index}`)
    class Kind extends Obj {
      @Field(t.literal(index)) val = index;
    }
    return new Kind();
  });
  const op = { name: 'batch', in: 'obix:BatchIn', out: 'obix:BatchOut' };
  const plain = {
    obix: 'obj',
    is: 'obix:Lobby',
    children: [{ obix: 'op', ...op }, ...others.map(({ val }) => ({ obix: `kind${val}`, val }))],
  };
  const lobby = make(Obj, { is: 'obix:Lobby', children: [make(Op, op), ...others] });
  expectRoundTrip(mapper, Obj, JSON.stringify(plain), lobby);
  expect(mapper.toJson(lobby, { indent: 2 })).toBe(JSON.stringify(plain, null, 2));
});

test('the class name is the tag', () => {
  @Polymorphic('isA')
  @SubType()
  class BaseClass {
    isA = 'BaseClass';
    x = 0;
    @Field(() => [BaseClass]) list: BaseClass[] = [];
  }
  @SubType()
  class ExtendedClass1 extends BaseClass {
    override isA = 'ExtendedClass1';
    total = 0;
  }
  const json = '{"isA":"BaseClass","x":0,"list":[{"isA":"ExtendedClass1","x":0,"total":100,"list":[]}]}';
  const value = make(BaseClass, { list: [make(ExtendedClass1, { total: 100 })] });
  expect(mapper.fromJson(json, BaseClass)).toStrictEqual(value);
  expect(mapper.toPlain(value)).toEqual(JSON.parse(json));
});

test('nested, with a generic body', () => {
  class Body {
    @Field(String) title!: string;
  }
  class ImageBody extends Body {
    @Field(String) headerImage!: string;
  }
  @Polymorphic('viewHolderType')
  abstract class Item<B extends Body> {
    @Field(t.param()) body!: B;
  }
  @SubType('textWithImage')
  @Mapped({ fields: { body: ImageBody } })
  class TextWithImage extends Item<ImageBody> {}
  class Entry {
    @Field(Item, { name: 'meta_data' }) item!: Item<Body>;
  }
  const json = '{"meta_data":{"viewHolderType":"textWithImage","body":{"title":"t","headerImage":"h"}}}';
  expectRoundTrip(
    mapper,
    Entry,
    json,
    make(Entry, { item: make(TextWithImage, { body: make(ImageBody, { title: 't', headerImage: 'h' }) }) }),
  );
});

test('late registration', () => {
  const { Animal } = zoo();
  const json = '[{"type":"cow","name":"Moo"}]';
  expect(issuesOf(() => mapper.fromJson(json, [Animal]))).toEqual(['unknown_tag at 0.type']);
  @SubType('cow')
  class Cow extends Animal {}
  expectRoundTrip(mapper, [Animal], json, [make(Cow, { name: 'Moo' })]);
});
