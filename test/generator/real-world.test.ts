// Habits of published descriptions, each reduced to a small case.
import { Mapper } from 'polymapper';
import {
  arrayOf,
  carriedRound,
  DIALECTS,
  generated,
  INTEGER,
  load,
  object,
  only,
  openApi,
  ref,
  STRING,
} from './support';

const swagger = DIALECTS['Swagger 2.0'];

describe('members of a union that differ only within their values', () => {
  const closed = (properties: object) => ({ ...object(properties), additionalProperties: false });
  const members = {
    Grid: closed({ repeat: closed({ rows: INTEGER }), labels: arrayOf(STRING) }),
    Stack: closed({ repeat: closed({ layers: INTEGER }), labels: arrayOf(INTEGER) }),
  };
  const grid = { repeat: { rows: 2 }, labels: ['a'] };
  const stack = { repeat: { layers: 3 }, labels: [1] };

  test.each(['oneOf', 'anyOf'])('are all read from %s, with a warning', (keyword) => {
    const { code, warnings } = generated(openApi({ ...members, Chart: { [keyword]: [ref('Grid'), ref('Stack')] } }));
    const { schemas, GridOrStack } = load(code);
    expect(carriedRound(grid, schemas.Chart)).toBeInstanceOf(GridOrStack);
    expect(carriedRound(stack, schemas.Chart)).toBeInstanceOf(GridOrStack);
    expect(warnings).toContainEqual(expect.stringMatching(/Chart: .*differ only within their values/));
    expect(() => new Mapper().fromJson(JSON.stringify(stack), schemas.Grid)).toThrow(/rows is required/);
  });

  test('leave the other members their own classes, and may contain the union', () => {
    const { schemas, Dot } = load(
      generated(
        openApi({
          Row: object({ layout: object({ columns: INTEGER }), child: ref('Chart') }),
          Layer: object({ layout: object({ depth: INTEGER }), child: ref('Dot') }),
          Dot: object({ size: INTEGER }),
          Chart: { oneOf: [ref('Row'), ref('Layer'), ref('Dot')] },
        }),
      ).code,
    );
    const json = { layout: { columns: 1 }, child: { layout: { depth: 2 }, child: { size: 3 } } };
    expect(carriedRound(json, schemas.Chart).child.child).toBeInstanceOf(Dot);
  });

  test('stay apart where the kind of a value tells them apart', () => {
    const { code, warnings } = generated(
      openApi({
        Word: object({ value: STRING, style: object({ font: only('serif') }) }),
        Count: object({ value: INTEGER, style: object({ digits: INTEGER }) }),
        Cell: { oneOf: [ref('Word'), ref('Count')] },
      }),
    );
    const { schemas, Count } = load(code);
    expect(carriedRound({ value: 1, style: { digits: 2 } }, schemas.Cell)).toBeInstanceOf(Count);
    expect(warnings).toEqual([]);
  });
});

test('a discriminator with no subtypes leaves an ordinary class', () => {
  const { schemas } = load(
    generated(swagger({ Entry: { ...object({ kind: STRING, name: STRING }, ['name']), discriminator: 'kind' } })).code,
  );
  expect(carriedRound({ kind: 'Folder', name: 'a' }, schemas.Entry).kind).toBe('Folder');
  expect(carriedRound({ name: 'a' }, schemas.Entry).kind).toBeUndefined();
});

describe('a bare object', () => {
  const named = { Step: object({ retries: { type: 'object' }, limits: object({ most: INTEGER }) }, []) };
  const read = (json: object, description: object, isLenient: boolean) => () =>
    carriedRound(json, load(generated(description, { isLenient }).code).schemas.Step);

  test('takes any value in Swagger 2.0 with --lenient, with a warning', () => {
    expect(read({ retries: 3 }, swagger(named), true)().retries).toBe(3);
    expect(read({ limits: 3 }, swagger(named), true)).toThrow(/found a number/);
    expect(generated(swagger(named), { isLenient: true }).warnings).toEqual([
      expect.stringMatching(/retries: .*mapped as t.json$/),
    ]);
  });

  test('takes only an object otherwise', () => {
    expect(read({ retries: 3 }, swagger(named), false)).toThrow(/expected an object/);
    expect(read({ retries: 3 }, openApi(named), true)).toThrow(/expected an object/);
  });
});
