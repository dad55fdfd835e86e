import { Field, Mapped, Polymorphic, PostConstruct, SubType, t } from 'polymapper';
import { validatorOf } from '../ajv';
import { issuesOf, make, messageOf, mistakeOf, newMapper } from '../support';

const mapper = newMapper();

@Mapped({ identity: 'id' })
class Stop {
  @Field(BigInt) id!: bigint;
  @Field(() => t.ref(Stop), { optional: true }) next?: Stop;
}

describe('a reference before its object', () => {
  test('is resolved wherever it stands, and keeps the order of its collection', () => {
    const type = t.tuple([Stop, t.set(Stop), t.record(Stop), t.map(Stop, [t.nullable(Stop)]), [Stop]]);
    const json = '[1,[2,1],{"a":2},[[1,[null,2]]],[{"id":1},{"id":2}]]';
    const [first, set, record, map, [one, two]] = mapper.fromJson(json, type);
    const found = [first, ...set, record.a, ...map.keys(), map.get(one)![1]];
    expect(found.map((stop) => [one, two].indexOf(stop!))).toEqual([0, 1, 0, 1, 0, 1]);
  });

  test('reaches setters, adapters, factories and hooks as the object, children first', () => {
    const log: unknown[] = [];
    @Mapped({ fields: { from: Stop }, create: ({ from }) => (log.push(from.next.id), make(Leg, { from })) })
    class Leg {
      from!: Stop;
    }
    class Route {
      @Field([Stop]) set copied(stops: Stop[]) {
        log.push(stops.map(({ id }) => id));
      }
      @Field([Leg]) legs!: Leg[];
      @Field(t.custom(Stop, { read: (stop) => stop.id, write: () => new Stop() })) lastId!: bigint;
      @Field([Stop]) stops!: Stop[];
      @PostConstruct() check() {
        log.push([this.legs[0].from.id, this.lastId]);
      }
    }
    mapper.fromJson('{"copied":[2],"legs":[{"from":1}],"lastId":2,"stops":[{"id":1,"next":2},{"id":2}]}', Route);
    expect(log).toEqual([[2n], 2n, [1n, 2n]]);
  });

  test('is an issue at its own path if the object never comes', () => {
    expect(issuesOf(() => mapper.fromJson('[{"id":1,"next":9},8,{}]', [Stop])).sort()).toEqual([
      'missing at 2.id',
      'reference at 0.next',
      'reference at 1',
    ]);
  });

  test('may be one of a long chain, through factories too', () => {
    @Mapped({
      identity: true,
      fields: { next: { type: () => Link, optional: true } },
      create: (fields) => make(Link, fields),
    })
    class Link {
      next?: Link;
    }
    const count = 20_000;
    const links = mapper.fromPlain(
      Array.from({ length: count }, (_, id) => ({ '@id': id, next: id + 1 < count ? id + 1 : undefined })),
      [Link],
    );
    expect(links.every((link, index) => link.next === links[index + 1])).toBe(true);
  });

  test('is refused where an adapter would work on an unfinished object', () => {
    const nextId = t.custom(t.json, { read: (json, context) => context.read(json, Stop).next?.id, write: () => null });
    expect(messageOf(() => mapper.fromJson('[{"id":1,"next":2},{"id":2}]', t.tuple([nextId, Stop])))).toContain(
      'cannot wait',
    );
  });
});

describe('t.ref', () => {
  test('is the id, before or after its object', () => {
    const json = '[{"id":"9007199254740993","next":"2"},{"id":"2","next":"9007199254740993"}]';
    expect(mapper.toJson(mapper.fromJson(json, [Stop]))).toBe(json);
    expect(validatorOf(mapper.jsonSchema([Stop], { direction: 'toJson' }), 'draft-2020-12')(JSON.parse(json))).toBe(
      true,
    );
  });

  test('gives a generated id before its object is written', () => {
    @Mapped({ identity: true })
    class Person {}
    const [ann, bob] = [new Person(), new Person()];
    expect(mapper.toJson([bob, [ann, bob]], t.tuple([t.ref(Person), [Person]]))).toBe('[1,[{"@id":2},{"@id":1}]]');
  });

  test('needs its object in the document, and an identity', () => {
    const stop = make(Stop, { id: 1n, next: make(Stop, { id: 2n }) });
    expect(issuesOf(() => mapper.toJson(stop))).toEqual(['reference at next']);
    expect(mistakeOf(() => mapper.check(t.ref(class Anonymous {})))).toContain('t.ref needs an id');
  });
});

describe(".NET's form", () => {
  @Polymorphic('$type')
  @SubType('employee')
  @Mapped({ identity: { key: '$id', ref: '$ref' } })
  class Employee {
    @Field(() => t.nullable(Employee)) boss: Employee | null = null;
    @Field(() => [Employee]) team: Employee[] = [];
  }
  const head = (id: number) => `"$id":"${id}","$type":"employee"`;

  test('is written with string ids and objects for references', () => {
    const json = `{${head(1)},"boss":null,"team":[{${head(2)},"boss":{"$ref":"1"},"team":[]}]}`;
    const boss = mapper.fromJson(json, Employee);
    expect([boss.team[0].boss === boss, mapper.toJson(boss)]).toEqual([true, json]);
    expect(validatorOf(mapper.jsonSchema(Employee), 'draft-2020-12')(JSON.parse(json))).toBe(true);
  });

  test('has lists with ids of their own, which may be shared', () => {
    const json = `{"$id":"0","$values":[{${head(1)},"team":{"$id":"2","$values":[{${head(3)},"team":{"$ref":"2"}},{"$ref":"1"}]}}]}`;
    const [boss] = mapper.fromJson(json, [Employee]);
    expect([boss.team[0].team === boss.team, boss.team[1] === boss]).toEqual([true, true]);
    expect(issuesOf(() => mapper.fromJson(`{${head(1)},"team":{"$values":[{"$ref":"9"}]}}`, Employee))).toEqual([
      'reference at team.$values.0',
    ]);
  });

  test.each(['{"$ref":"1","boss":null}', '{"$ref":{}}'])('refuses %s, which is more than a reference', (boss) => {
    expect(issuesOf(() => mapper.fromJson(`{${head(1)},"boss":${boss}}`, Employee))).toEqual([
      'reference at boss.$ref',
    ]);
  });

  test('is named where a class has only its id key', () => {
    @Mapped({ identity: '$id' })
    class Person {}
    expect(messageOf(() => mapper.fromJson('[{"$id":"1"},{"$ref":"1"}]', [Person]))).toContain("ref: '$ref'");
  });
});
