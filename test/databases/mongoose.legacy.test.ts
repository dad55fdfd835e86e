import mongoose, { Schema, Types } from 'mongoose';
import { Field, mapping, Polymorphic, SubType, t } from 'polymapper';
import { issuesOf, messageOf, newMapper } from '../support';

// No server is needed: a lean row is what the driver decodes from BSON, and a query hydrates that into a document.
const { BSON } = mongoose.mongo;
const leanRow = (row: object): any => BSON.deserialize(BSON.serialize(row));

const User = mongoose.model(
  'User',
  new Schema({
    name: String,
    password: String,
    joined: Date,
    tags: [String],
    address: { city: String, doorCode: String },
    pets: [new Schema({ name: String, chip: String }, { _id: false })],
    scores: { type: Map, of: Number },
  }),
);
const Post = mongoose.model('Post', new Schema({ title: String, author: { type: Schema.ObjectId, ref: 'User' } }));

const id = '507f1f77bcf86cd799439011';
const joined = '2020-01-02T00:00:00.000Z';
const row = () =>
  leanRow({
    _id: new Types.ObjectId(id),
    name: 'Ann',
    password: 'secret',
    joined: new Date(joined),
    tags: ['a'],
    address: { city: 'Bern', doorCode: '1234' },
    pets: [{ name: 'Rex', chip: '77' }],
    scores: { chess: 3 },
    __v: 0,
  });
const sources: [string, () => any][] = [
  ['a document', () => User.hydrate(row())],
  ['a lean row', row],
];

class AddressView {
  @Field(String) city!: string;
}
class PetView {
  @Field(String) name!: string;
}
class UserView {
  @Field(Types.ObjectId, { name: 'id' }) _id!: Types.ObjectId;
  @Field(String) name!: string;
  @Field(Date) joined!: Date;
  @Field([String]) tags!: string[];
  @Field(AddressView) address!: AddressView;
  @Field([PetView]) pets!: PetView[];
}
const viewed = { id, name: 'Ann', joined, tags: ['a'], address: { city: 'Bern' }, pets: [{ name: 'Rex' }] };

describe('through a view', () => {
  const mapper = newMapper();

  test.each(sources)("%s gives the view's fields and no others", (_, source) => {
    expect(mapper.toPlain(source(), t.view(UserView))).toStrictEqual(viewed);
    expect(mapper.toPlain([source()], [t.view(UserView)])).toStrictEqual([viewed]);
  });

  test.each(sources)('%s gives a map as a record', (_, source) => {
    class ScoresView {
      @Field(t.record(Number)) scores!: Record<string, number>;
    }
    expect(mapper.toPlain(source(), t.view(ScoresView))).toStrictEqual({ scores: { chess: 3 } });
  });

  test.each(sources)('%s that lacks a required field is an issue', (_, source) => {
    const user = source();
    user.name = undefined;
    expect(issuesOf(() => mapper.toPlain(user, t.view(UserView)))).toEqual(['missing at name']);
  });

  test('a document that is written as the class itself is refused with the line to write', () => {
    expect(messageOf(() => mapper.toPlain(User.hydrate(row()) as any, UserView))).toContain('t.view(UserView)');
  });

  test('a populated reference is a view too, and a bare id is an issue', () => {
    class PostView {
      @Field(UserView) author!: UserView;
    }
    const populated: any = new Post({ author: User.hydrate(row()) });
    const bare: any = new Post({ author: id });
    expect(mapper.toPlain(populated, t.view(PostView))).toStrictEqual({ author: viewed });
    expect(issuesOf(() => mapper.toPlain(bare, t.view(PostView)))[0]).toMatch(/ at author/);
  });

  test("a discriminator selects the view's subtype", () => {
    const Event = mongoose.model('Event', new Schema({ ip: String }, { discriminatorKey: 'kind' }));
    Event.discriminator('click', new Schema({ url: String }));
    @Polymorphic('kind')
    abstract class EventView {}
    @SubType('click')
    class ClickView extends EventView {
      @Field(String) url!: string;
    }
    const click = leanRow({ kind: 'click', url: '/a', ip: 'private' });
    const json = mapper.toJson([Event.hydrate(click), click], [t.view(EventView)]);
    expect(json).toBe('[{"kind":"click","url":"/a"},{"kind":"click","url":"/a"}]');
    expect(mapper.fromJson(json, [t.view(EventView)])[0]).toBeInstanceOf(ClickView);
  });
});

describe('through mapping()', () => {
  const mapper = newMapper({
    mappings: [
      mapping(User, {
        fields: {
          _id: { type: Types.ObjectId, name: 'id', only: 'toJson' },
          name: String,
          password: { type: String, only: 'fromJson' },
          joined: Date,
          tags: [String],
        },
      }),
    ],
  });
  const declared = { id, name: 'Ann', joined, tags: ['a'] };

  test("a document gives its data, without hidden fields or Mongoose's own", () => {
    const { address, pets, scores, __v } = row();
    expect(mapper.toPlain(User.hydrate(row()))).toStrictEqual({ ...declared, address, pets, scores, __v });
  });

  test('a document gives its declared fields alone under "ignore"', () => {
    expect(mapper.with({ undeclared: 'ignore' }).toPlain(User.hydrate(row()))).toStrictEqual(declared);
  });

  test('a lean row gives the declared fields', () => {
    expect(mapper.toPlain(row(), User)).toStrictEqual(declared);
  });

  test('a document with no mapping does not uncover what a populated one hides', () => {
    const json = mapper.toJson(new Post({ title: 'Hi', author: User.hydrate(row()) }));
    expect(JSON.parse(json)).toMatchObject({ title: 'Hi', author: declared });
    expect(json).not.toContain('secret');
  });

  test('a view keeps hidden what the mapping hides', () => {
    class LoginView {
      @Field(String) name!: string;
      @Field(String, { optional: true }) password?: string;
    }
    expect(mapper.toPlain(User.hydrate(row()) as any, t.view(LoginView))).toStrictEqual({ name: 'Ann' });
  });

  test('a body is read as a valid document', () => {
    const user = mapper.fromPlain({ ...declared, password: 'secret' }, User);
    expect(user).toBeInstanceOf(User);
    expect(user.validateSync()).toBeUndefined();
    expect(user.toObject()).toMatchObject({ name: 'Ann', password: 'secret', joined: new Date(joined), tags: ['a'] });
    expect(String(user._id)).not.toBe(id);
  });

  test('a PATCH marks only what was sent as changed', () => {
    const user = mapper.update(User.hydrate(row()), { name: 'Anne', id: '0'.repeat(24) });
    expect(user.getChanges()).toEqual({ $set: { name: 'Anne' } });
  });

  test('a PATCH that fails marks nothing as changed', () => {
    const user = User.hydrate(row());
    expect(issuesOf(() => mapper.update(user, { name: 'Anne', joined: 'soon' }))).toEqual(['type at joined']);
    expect(user.getChanges()).toEqual({});
  });

  test("a PATCH cannot replace the document's storage or state", () => {
    const user = mapper.update(User.hydrate(row()), { _doc: { _id: 'mine' }, $isNew: true });
    expect([String(user._id), user.isNew]).toEqual([id, false]);
  });
});

test('a document with no declarations is written by its own toJSON', () => {
  const user = User.hydrate(row());
  expect(newMapper().toPlain(user)).toEqual(JSON.parse(JSON.stringify(user)));
});

test('a class that only lends its shape to a schema hides its fields through t.view and t.partial', () => {
  class Member {
    @Field(String) name!: string;
    @Field(String, { groups: ['admin'] }) role!: string;
  }
  const mapper = newMapper();
  const Members = mongoose.model('Member', new Schema({ name: String, role: String }).loadClass(Member));
  const document = new Members({ name: 'Ann', role: 'user' });
  document.set(mapper.fromPlain({ name: 'Bo', role: 'root' }, t.partial(Member)));
  expect(document.role).toBe('user');
  expect(mapper.toJson(document, t.view(Member))).toBe('{"name":"Bo"}');
});
