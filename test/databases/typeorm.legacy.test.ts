import 'reflect-metadata';
import { Field, Polymorphic, SubType, t, Transient, type TypeRef } from 'polymapper';
import {
  AbstractLogger,
  ChildEntity,
  Column,
  DataSource,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
  TableInheritance,
  type ValueTransformer,
} from 'typeorm';
import { issuesOf, make, messageOf, newMapper } from '../support';

const mapper = newMapper();

const stored = (type: TypeRef): ValueTransformer => ({
  to: (value) => (value == null ? value : mapper.toPlain(value, type, { groups: ['db'] })),
  from: (json) => (json == null ? json : mapper.fromPlain(json, type, { groups: ['db'] })),
});

@Polymorphic('kind')
abstract class Method {}

@SubType('card')
class Card extends Method {
  @Field(String) last4!: string;
  @Field(Date) expires!: Date;
  @Field(String, { groups: ['db'], optional: true }) token?: string;
}

@SubType('transfer')
class Transfer extends Method {
  @Field(String) iban!: string;
}

@Entity()
class Payment {
  @PrimaryGeneratedColumn() @Field(t.int, { only: 'toJson' }) id!: number;
  @Column() @Field(t.int) cents!: number;
  @Column() @Field(String) currency: string = 'EUR';
  @Column('text', { nullable: true }) @Field(t.nullable(String)) note: string | null = null;
  @Column() @Field(Boolean, { groups: ['admin'] }) approved: boolean = false;
  @Column('simple-json', { transformer: stored(Method) }) @Field(Method) method!: Method;
}

@Entity()
@TableInheritance({ column: { type: 'varchar', name: 'type' } })
@Polymorphic('type')
abstract class Content {
  @PrimaryGeneratedColumn() @Field(t.int, { only: 'toJson' }) id!: number;
  @Column() @Field(String) title!: string;
}

@ChildEntity('photo')
@SubType('photo')
class Photo extends Content {
  @Column() @Field(t.int) width!: number;
}

@ChildEntity('question')
@SubType('question')
class Question extends Content {
  @Column() @Field(t.int) answers!: number;
}

@Entity()
class User {
  @PrimaryGeneratedColumn() @Field(t.int) id!: number;
  @Column() @Field(String) name!: string;
  @Column() @Field(String, { only: 'fromJson' }) password!: string;
}

@Entity()
class Order {
  @PrimaryGeneratedColumn() @Field(t.int) id!: number;
  @ManyToOne(() => User, { eager: true }) @Field(User) buyer!: Relation<User>;
  @OneToMany(() => Line, (line) => line.order, { cascade: true })
  @Field(() => [Line], { optional: true })
  lines?: Line[];
}

@Entity()
class Line {
  @PrimaryGeneratedColumn() @Field(t.int, { only: 'toJson' }) id!: number;
  @Column() @Field(String) sku!: string;
  @ManyToOne(() => Order, (order) => order.lines) @Transient() order!: Relation<Order>;
}

// TypeORM puts a lazy relation's accessor on the prototype, and `declare` keeps a class field from covering it.
@Entity()
class Post {
  @PrimaryGeneratedColumn() @Field(t.int) id!: number;
  @ManyToOne(() => User, { lazy: true }) @Field(User) declare author: Promise<User>;
}

@Entity()
class Draft {
  @PrimaryGeneratedColumn() @Field(t.int) id!: number;
  @ManyToOne(() => User, { lazy: true }) @Field(t.nullable(User), { optional: true }) declare author: Promise<User>;
  @OneToMany(() => Review, (review) => review.draft, { lazy: true })
  @Field(() => [Review], { optional: true })
  declare reviews: Promise<Review[]>;
}

@Entity()
class Review {
  @PrimaryGeneratedColumn() @Field(t.int) id!: number;
  @ManyToOne(() => User, { lazy: true }) @Transient() declare author: Promise<User>;
  @ManyToOne(() => User, { lazy: true }) @Field(User, { groups: ['admin'] }) declare moderator: Promise<User>;
  @ManyToOne(() => Draft, (draft) => draft.reviews, { lazy: true }) declare draft: Promise<Draft>;
}

let queries = 0;
class QueryCounter extends AbstractLogger {
  override logQuery() {
    queries++;
  }
  protected writeLog() {}
}

let source: DataSource;
let ann: User;
const annJson = { id: 1, name: 'Ann' };
const expires = new Date('2030-01-01T00:00:00.000Z');
const load = <T extends { id: number }>(type: new () => T) => source.manager.findOneByOrFail(type, { id: 1 } as any);

/** A getter that loads starts its query later, so this waits before it counts. */
async function withoutQueries<T>(action: () => T) {
  const before = queries;
  const result = action();
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(queries).toBe(before);
  return result;
}

beforeEach(async () => {
  const entities = [Payment, Content, Photo, Question, User, Order, Line, Post, Draft, Review];
  source = await new DataSource({
    type: 'sqljs',
    entities,
    synchronize: true,
    logger: new QueryCounter(),
  }).initialize();
  ann = await source.manager.save(make(User, { name: 'Ann', password: 'secret' }));
});
afterEach(() => source.destroy());

const savePayment = () =>
  source.manager.save(
    make(Payment, {
      cents: 500,
      currency: 'CHF',
      note: 'rent',
      method: make(Card, { last4: '4242', expires, token: 'tok_1' }),
    }),
  );

describe('a polymorphic JSON column', () => {
  test('stores the tag, and loads the subclass', async () => {
    await source.manager.save(mapper.fromJson('{"cents":1,"method":{"kind":"transfer","iban":"DE1"}}', Payment));
    expect(await source.query('select method from payment')).toEqual([{ method: '{"kind":"transfer","iban":"DE1"}' }]);
    expect((await load(Payment)).method).toStrictEqual(make(Transfer, { iban: 'DE1' }));
  });

  test('stores a field that the API hides', async () => {
    await savePayment();
    const payment = await load(Payment);
    expect(payment.method).toStrictEqual(make(Card, { last4: '4242', expires, token: 'tok_1' }));
    expect(mapper.toPlain(payment.method)).toEqual({ kind: 'card', last4: '4242', expires: expires.toISOString() });
  });

  test('refuses a stored tag that no class has', async () => {
    await savePayment();
    await source.query(`update payment set method = '{"kind":"cash"}'`);
    await expect(load(Payment)).rejects.toMatchObject({ issues: [{ code: 'unknown_tag' }] });
  });
});

describe('single-table inheritance', () => {
  test('a body is saved as its subclass, and a loaded row is written with its tag', async () => {
    const body = [
      { type: 'photo', title: 'Sea', width: 640 },
      { type: 'question', title: 'Why?', answers: 2 },
    ];
    for (const content of mapper.fromPlain(body, [Content])) await source.manager.save(content);
    const loaded = await source.manager.find(Content, { order: { id: 'ASC' } });
    expect(loaded.map((content) => content.constructor)).toEqual([Photo, Question]);
    expect(mapper.toPlain(loaded, [Content])).toEqual(body.map((json, index) => ({ ...json, id: index + 1 })));
  });

  test("a PATCH cannot change a row's class", async () => {
    await source.manager.save(make(Photo, { title: 'Sea', width: 640 }));
    const photo = await load(Photo);
    expect(issuesOf(() => mapper.update(photo, { type: 'question', answers: 1 }))).toEqual([
      expect.stringMatching(/^tag_conflict/),
    ]);
  });
});

describe('eager and joined relations', () => {
  beforeEach(() => source.manager.save(make(Order, { buyer: ann, lines: [make(Line, { sku: 'a' })] })));

  test('an eager relation is written without its hidden fields, and one that was not joined is left out', async () => {
    const order = await load(Order);
    expect(await withoutQueries(() => mapper.toPlain(order))).toStrictEqual({ id: 1, buyer: annJson });
  });

  test('a required relation that was not loaded is an issue', async () => {
    const [order] = await source.manager.find(Order, { loadEagerRelations: false });
    expect(issuesOf(() => mapper.toPlain(order))).toEqual(['missing at buyer']);
  });

  test('a transient back-reference is neither written nor set', async () => {
    const [order] = await source.manager.find(Order, { relations: { lines: true } });
    order.lines![0].order = order;
    expect(mapper.toPlain(order)).toEqual({ id: 1, buyer: annJson, lines: [{ id: 1, sku: 'a' }] });
    expect(mapper.fromPlain({ sku: 'b', order: { id: 2 } }, Line).order).toBeUndefined();
  });

  test('a view writes its own fields alone, and keeps what the entity hides hidden', async () => {
    class BuyerView {
      @Field(String) name!: string;
      @Field(String, { optional: true }) password?: string;
    }
    class OrderView {
      @Field(BuyerView) buyer!: BuyerView;
    }
    const order = await load(Order);
    expect(mapper.toPlain(order, t.view(OrderView))).toStrictEqual({ buyer: { name: 'Ann' } });
    expect(messageOf(() => mapper.toPlain(order, OrderView))).toContain('t.view(OrderView)');
  });
});

describe('lazy relations', () => {
  beforeEach(async () => {
    await source.query('insert into post (id, authorId) values (1, 1)');
    await source.query('insert into draft (id, authorId) values (1, 1), (2, null)');
    await source.query('insert into review (id, authorId, moderatorId, draftId) values (1, 1, 1, 1)');
  });

  test('awaiting one runs a query, which these tests would see', async () => {
    const post = await load(Post);
    const before = queries;
    await post.author;
    expect(queries).toBe(before + 1);
  });

  test('a declared one is written once it is awaited', async () => {
    const post = await load(Post);
    await post.author;
    expect(await withoutQueries(() => mapper.toPlain(post))).toStrictEqual({ id: 1, author: annJson });
  });

  test('a declared one is written if it was joined', async () => {
    const [post] = await source.manager.find(Post, { relations: { author: true } });
    expect(await withoutQueries(() => mapper.toPlain(post))).toStrictEqual({ id: 1, author: annJson });
  });

  test('a list is written once it is awaited', async () => {
    const draft = await load(Draft);
    await draft.reviews;
    expect(await withoutQueries(() => mapper.toPlain(draft))).toStrictEqual({ id: 1, reviews: [{ id: 1 }] });
  });

  test('one that loads as null is written as null', async () => {
    const draft = await source.manager.findOneByOrFail(Draft, { id: 2 });
    await draft.author;
    expect(await withoutQueries(() => mapper.toPlain(draft))).toStrictEqual({ id: 2, author: null });
  });

  test('a required one that is not loaded is an issue', async () => {
    const post = await load(Post);
    expect(await withoutQueries(() => issuesOf(() => mapper.toPlain(post)))).toEqual([
      expect.stringMatching(/ at author$/),
    ]);
    expect(messageOf(() => mapper.toPlain(post))).toMatch(/load|await/);
  });

  test('an optional one that is not loaded is left out', async () => {
    const draft = await load(Draft);
    expect(await withoutQueries(() => mapper.toPlain(draft))).toStrictEqual({ id: 1 });
  });

  test('one that is still loading shows nothing of its storage', async () => {
    const draft = await load(Draft);
    const loading = draft.author;
    expect(mapper.toPlain(draft)).toStrictEqual({ id: 1 });
    await loading;
  });

  test('a hidden one stays hidden once it is awaited', async () => {
    const review = await load(Review);
    await review.author;
    await review.moderator;
    expect(await withoutQueries(() => mapper.toPlain(review))).toStrictEqual({ id: 1 });
    expect(mapper.toPlain(review, Review, { groups: ['admin'] })).toStrictEqual({ id: 1, moderator: annJson });
  });

  test('the storage of an undeclared one is not written', async () => {
    const review = await load(Review);
    await review.draft;
    expect(await withoutQueries(() => mapper.toJson(review))).not.toContain('__');
  });

  test('a body cannot set one through its storage', async () => {
    const body = { __author__: { id: 2 }, __has_author__: true, __promise_author__: 1, __draft__: { id: 2 } };
    expect(Object.keys(mapper.fromPlain({ id: 1, ...body }, Review))).toEqual(['id']);
    expect(Object.keys(mapper.update(await load(Review), body))).toEqual(['id']);
  });

  test('a declared one is read from a body, and saved', async () => {
    const body = { id: 2, author: { ...annJson, password: 'secret' } };
    await source.manager.save(await withoutQueries(() => mapper.fromPlain(body, Post)));
    expect(await source.query('select authorId from post where id = 2')).toEqual([{ authorId: 1 }]);
  });

  test('a required one that a body lacks is missing', async () => {
    expect(await withoutQueries(() => issuesOf(() => mapper.fromPlain({ id: 1 }, Post)))).toEqual([
      'missing at author',
    ]);
  });

  test('a view, a PATCH and a schema load nothing', async () => {
    class NameView {
      @Field(String) name!: string;
    }
    class DraftView {
      @Field(NameView, { optional: true }) author?: NameView;
    }
    const draft = await load(Draft);
    expect(await withoutQueries(() => mapper.toPlain(draft, t.view(DraftView)))).toStrictEqual({});
    await withoutQueries(() => [mapper.update(draft, { id: 1 }), mapper.jsonSchema(Post)]);
    await draft.author;
    expect(mapper.toPlain(draft, t.view(DraftView))).toStrictEqual({ author: { name: 'Ann' } });
  });
});

describe('a PATCH that is saved and loaded again', () => {
  beforeEach(savePayment);

  async function patched(change: (payment: Payment) => unknown) {
    const payment = await load(Payment);
    change(payment);
    await source.manager.save(payment);
    return load(Payment);
  }

  test('changes what was sent, and no default or hidden field', async () => {
    const patch = { id: 9, approved: true, note: null, method: { last4: '1111', token: 'mine' } };
    expect(await patched((payment) => mapper.update(payment, patch))).toStrictEqual(
      make(Payment, {
        id: 1,
        cents: 500,
        currency: 'CHF',
        method: make(Card, { last4: '1111', expires, token: 'tok_1' }),
      }),
    );
  });

  test('replaces a JSON column whose tag names another class', async () => {
    const { method } = await patched((payment) =>
      mapper.update(payment, { method: { kind: 'transfer', iban: 'DE1' } }),
    );
    expect(method).toStrictEqual(make(Transfer, { iban: 'DE1' }));
  });

  test('changes nothing if any part is bad', async () => {
    const before = await load(Payment);
    const after = await patched((payment) => {
      const patch = { note: 'new', method: { last4: '1111' }, cents: 'many' };
      expect(issuesOf(() => mapper.update(payment, patch))).toEqual(['type at cents']);
    });
    expect(after).toStrictEqual(before);
  });

  test('t.partial gives the columns to update, and no others', async () => {
    const changes = mapper.fromPlain({ approved: true, method: { kind: 'transfer', iban: 'DE1' } }, t.partial(Payment));
    expect(Object.keys(changes)).toEqual(['method']);
    await source.manager.update(Payment, 1, changes);
    expect(await load(Payment)).toStrictEqual(
      make(Payment, { id: 1, cents: 500, currency: 'CHF', note: 'rent', method: make(Transfer, { iban: 'DE1' }) }),
    );
  });
});
