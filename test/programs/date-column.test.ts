// A process takes its time zone when it starts, so each zone needs a program of its own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transpile } from 'typescript';
import { node, root } from './run';

const page = readFileSync(join(root, 'docs/databases.md'), 'utf8');
const [, recipe] = /## A day in a date column[^]*?```ts\n([^]*?)\n\n/.exec(page)!;

/** Saves 1 January 1990, and gives what the table holds and what a search for that day finds. */
function saveAndFind(TZ: string, transformer: 'dayColumn' | 'undefined') {
  const script = `
    const { Mapper, mapping, t } = require('polymapper');
    const { Between, DataSource, EntitySchema } = require('typeorm');
    class Person {}
    ${transpile(recipe)}
    const mapper = new Mapper({ mappings: [mapping(Person, { fields: { birthday: t.nullable(Day) } })] });
    const columns = {
      id: { type: Number, primary: true },
      birthday: { type: 'date', nullable: true, transformer: ${transformer} },
    };
    const entities = [new EntitySchema({ name: 'Person', target: Person, columns })];
    new DataSource({ type: 'sqljs', entities, synchronize: true }).initialize().then(async ({ manager }) => {
      const people = mapper.fromPlain([{ id: 1, birthday: '1990-01-01' }, { id: 2, birthday: null }], [Person]);
      await manager.save(people);
      const day = people[0].birthday;
      const stored = (await manager.query('select birthday from person order by id')).map((row) => row.birthday);
      const found = await manager.findBy(Person, [{ birthday: day }, { id: 2 }]);
      const between = await manager.countBy(Person, { birthday: Between(day, day) });
      console.log(JSON.stringify({ stored, found: mapper.toPlain(found), between }));
    });`;
  const { stdout, stderr } = node(['-e', script], { TZ });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test.each(['America/Los_Angeles', 'UTC', 'Pacific/Auckland'])(
  "the manual's date column keeps its day in %s",
  (zone) => {
    const { stored, found, between } = saveAndFind(zone, 'dayColumn');
    expect(stored).toEqual(['1990-01-01', null]);
    expect(found).toHaveLength(2);
    expect(found).toContainEqual({ id: 1, birthday: '1990-01-01' });
    expect(found).toContainEqual({ id: 2, birthday: null });
    expect(between).toBe(1);
  },
);

test('without the transformer, TypeORM stores the day before west of Greenwich', () => {
  expect(saveAndFind('America/Los_Angeles', 'undefined').stored).toEqual(['1989-12-31', null]);
});
