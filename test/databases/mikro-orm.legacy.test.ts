import 'reflect-metadata';
import {
  Collection,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  Property,
  type Ref,
  type Rel,
  ScalarReference,
} from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/libsql';
import { Field, mapping, MappingError, t, Transient } from 'polymapper';
import { issuesOf, messageOf, newMapper } from '../support';

const mapper = newMapper();

@Entity()
class Author {
  @PrimaryKey() @Field(t.int, { only: 'toJson' }) id!: number;
  @Property() @Field(String) name!: string;
  @Property() @Field(String, { only: 'fromJson' }) password!: string;
}

@Entity()
class Shelf {
  @PrimaryKey() @Field(t.int, { only: 'toJson' }) id!: number;
  @OneToMany(() => Book, (book) => book.shelf) @Field(() => [Book]) books = new Collection<Book>(this);
}

/** Its relations have no declarations. */
@Entity()
class Box {
  @PrimaryKey() @Field(t.int) id!: number;
  @ManyToOne(() => Author, { ref: true }) owner!: Ref<Author>;
  @OneToMany(() => Book, (book) => book.box) books = new Collection<Book>(this);
}

@Entity()
class Book {
  @PrimaryKey() @Field(t.int, { only: 'toJson' }) id!: number;
  @Property() @Field(String) title!: string;
  @Property() @Field(Date, { name: 'published_at' }) published!: Date;
  @Property({ type: 'string', nullable: true }) @Field(t.nullable(String)) note: string | null = null;
  @Property() @Field(t.int, { groups: ['admin'] }) cost: number = 0;
  @ManyToOne(() => Shelf, { nullable: true }) @Transient() shelf?: Rel<Shelf>;
  @ManyToOne(() => Box, { nullable: true }) @Transient() box?: Rel<Box>;
}

@Entity()
class Essay {
  @PrimaryKey() @Field(t.int) id!: number;
  @ManyToOne(() => Author, { ref: true }) @Field(Author) author!: Ref<Author>;
}

@Entity()
class Letter {
  @PrimaryKey() @Field(t.int) id!: number;
  @ManyToOne(() => Author) @Field(Author) author!: Rel<Author>;
}

/** It has no declarations at all. */
@Entity()
class Memo {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Author) author!: Rel<Author>;
}

let orm: MikroORM;
const queries: string[] = [];
const published = new Date('1965-08-01T00:00:00.000Z');
const ann = { id: 1, name: 'Ann' };
const dune = { id: 1, title: 'Dune', published_at: published.toISOString(), note: 'signed' };

const load = <T extends object>(type: new () => T, ...populate: string[]) =>
  orm.em.fork().findOneOrFail(type, 1 as any, { populate: populate as any }) as Promise<T>;

async function withoutQueries<T>(action: () => T) {
  queries.length = 0;
  const result = action();
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(queries).toEqual([]);
  return result;
}

beforeEach(async () => {
  orm = await MikroORM.init({
    dbName: ':memory:',
    entities: [Author, Shelf, Box, Book, Essay, Letter, Memo],
    debug: ['query'],
    logger: (line) => queries.push(line),
  });
  await orm.schema.createSchema();
  const em = orm.em.fork();
  const author = em.create(Author, { name: 'Ann', password: 'secret' });
  const [shelf, box] = [em.create(Shelf, {}), em.create(Box, { owner: author })];
  em.create(Book, { title: 'Dune', published, note: 'signed', cost: 7, shelf, box });
  em.create(Essay, { author });
  em.create(Letter, { author });
  em.create(Memo, { author });
  await em.flush();
});
afterEach(() => orm.close());

describe('scalars', () => {
  test('a loaded entity is written by its declarations', async () => {
    const book = await load(Book);
    expect(mapper.toPlain(book)).toStrictEqual(dune);
    expect(mapper.toPlain(book, Book, { groups: ['admin'] })).toStrictEqual({ ...dune, cost: 7 });
  });

  test('an entity that is read from a body is saved', async () => {
    const book = mapper.fromPlain({ ...dune, title: 'Emma', cost: 99, shelf: 1 }, Book);
    await orm.em.fork().persist(book).flush();
    expect(mapper.toPlain(book)).toStrictEqual({ ...dune, id: 2, title: 'Emma' });
    expect(await orm.em.fork().findOneOrFail(Book, 2)).toMatchObject({ title: 'Emma', cost: 0, shelf: null });
  });

  test('a required key that a body lacks is missing', () => {
    expect(issuesOf(() => mapper.fromPlain({ password: 'x' }, Author))).toEqual(['missing at name']);
  });

  test('a required column that was not selected is an issue', async () => {
    const author = await orm.em.fork().findOneOrFail(Author, 1, { fields: ['id'] });
    expect(issuesOf(() => mapper.toPlain(author))).toEqual(['missing at name']);
  });

  test('mapping() declares an entity as decorators do', async () => {
    const memos = newMapper({ mappings: [mapping(Memo, { fields: { id: t.int, author: Author } })] });
    expect(memos.toPlain(await load(Memo, 'author'))).toStrictEqual({ id: 1, author: ann });
  });
});

describe('a declared collection', () => {
  test('is written as its items, without their hidden fields', async () => {
    const shelf = await load(Shelf, 'books');
    expect(await withoutQueries(() => mapper.toPlain(shelf))).toStrictEqual({ id: 1, books: [dune] });
  });

  test('that is not loaded is an issue, until it is loaded', async () => {
    const shelf = await load(Shelf);
    expect(await withoutQueries(() => messageOf(() => mapper.toPlain(shelf)))).toMatch(/^\$\.books: .*load/);
    await shelf.books.load();
    expect(queries).not.toEqual([]);
    expect(mapper.toPlain(shelf)).toStrictEqual({ id: 1, books: [dune] });
  });

  test('is written at the root', async () => {
    const { books } = await load(Shelf, 'books');
    expect(mapper.toPlain(books as any, [Book])).toStrictEqual([dune]);
    expect(mapper.toPlain(books)).toStrictEqual([dune]);
  });
});

describe('a declared reference', () => {
  test.each([Essay, Letter])('of %p is written as its entity, without hidden fields', async (type) => {
    const entity = await load<object>(type, 'author');
    expect(await withoutQueries(() => mapper.toPlain(entity))).toStrictEqual({ id: 1, author: ann });
  });

  test.each([Essay, Letter])('of %p that is not loaded is an issue', async (type) => {
    const entity = await load<object>(type);
    expect(await withoutQueries(() => issuesOf(() => mapper.toPlain(entity)))).toEqual([
      expect.stringMatching(/ at author/),
    ]);
  });
});

describe('undeclared relations', () => {
  test('are written by the declarations of what they hold', async () => {
    const box = await load(Box, 'owner', 'books');
    expect(await withoutQueries(() => mapper.toPlain(box))).toStrictEqual({ id: 1, owner: ann, books: [dune] });
  });

  test('that are not loaded load nothing, and are not written as empty', async () => {
    const box = await load(Box);
    const outcome = await withoutQueries(() => {
      try {
        return mapper.toJson(box);
      } catch (error) {
        if (error instanceof MappingError) return 'refused';
        throw error;
      }
    });
    expect(outcome).toMatch(/^(refused|\{"id":1,"owner":(1|\{"id":1\})\})$/);
  });

  test('leave out a collection that is not loaded', async () => {
    expect(mapper.toPlain(await load(Box, 'owner'))).toStrictEqual({ id: 1, owner: ann });
  });

  test('are left out under "ignore"', async () => {
    expect(newMapper({ undeclared: 'ignore' }).toPlain(await load(Box))).toStrictEqual({ id: 1 });
  });

  test('of an entity with no declarations uncover no hidden field', async () => {
    expect(mapper.toPlain(await load(Memo, 'author'))).toStrictEqual({ id: 1, author: ann });
  });
});

test('a lazy scalar is its value once it is loaded, whether or not it is declared', () => {
  class Article {
    @Field(String) summary: any = new ScalarReference('short');
    body = new ScalarReference('long');
    notes = new ScalarReference<string>();
  }
  expect(mapper.toPlain(new Article())).toStrictEqual({ summary: 'short', body: 'long' });
  const unloaded = Object.assign(new Article(), { summary: new ScalarReference() });
  expect(issuesOf(() => mapper.toPlain(unloaded))).toEqual(['type at summary']);
});

describe('a view', () => {
  class TitleView {
    @Field(String) title!: string;
    @Field(t.int, { optional: true }) cost?: number;
  }
  class NameView {
    @Field(String) name!: string;
  }
  class BoxView {
    @Field(NameView) owner!: NameView;
    @Field([TitleView]) books!: TitleView[];
  }

  test('looks inside collections and references, and keeps hidden fields hidden', async () => {
    expect(mapper.toPlain((await load(Box, 'owner', 'books')) as any, t.view(BoxView))).toStrictEqual({
      owner: { name: 'Ann' },
      books: [{ title: 'Dune' }],
    });
  });
});

describe('a PATCH', () => {
  test('is flushed as the columns that were sent', async () => {
    const em = orm.em.fork();
    mapper.update(await em.findOneOrFail(Book, 1), { id: 9, title: 'Emma', note: null, cost: 0 });
    await em.flush();
    expect(await load(Book)).toMatchObject({ id: 1, title: 'Emma', note: null, cost: 7, published });
  });

  test('that fails leaves nothing to flush', async () => {
    const em = orm.em.fork();
    const book = await em.findOneOrFail(Book, 1);
    expect(issuesOf(() => mapper.update(book, { title: 'Emma', published_at: 'soon' }))).toEqual([
      'type at published_at',
    ]);
    queries.length = 0;
    await em.flush();
    expect(queries).toEqual([]);
  });

  test.each([Essay, Letter])('of %p is merged into the entity that a reference holds', async (type) => {
    const em = orm.em.fork();
    const entity = await em.findOneOrFail<Essay | Letter, 'author'>(type, 1, { populate: ['author'] });
    mapper.update(entity, { author: { name: 'Anne' } });
    await em.flush();
    expect(await orm.em.fork().findAll(Author)).toMatchObject([{ id: 1, name: 'Anne', password: 'secret' }]);
  });

  test('does not put a list in the place of a collection, whose links would stay', async () => {
    const shelf = await load(Shelf, 'books');
    expect(issuesOf(() => mapper.update(shelf, { books: [] }))).toEqual(['type at books']);
    expect(shelf.books).toBeInstanceOf(Collection);
  });

  test('from t.partial is assigned and flushed', async () => {
    const em = orm.em.fork();
    em.assign(await em.findOneOrFail(Book, 1), mapper.fromPlain({ title: 'Emma', cost: 0 }, t.partial(Book)));
    await em.flush();
    expect(await load(Book)).toMatchObject({ title: 'Emma', note: 'signed', cost: 7 });
  });
});
