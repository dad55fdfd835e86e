import { t } from 'polymapper';
import { TARGETS, validatorOf } from '../ajv';
import { expectRoundTrip, issuesOf, newMapper } from '../support';

const mapper = newMapper();

test.each([
  ['1990-12-31T23:59:60Z', '1990-12-31T23:59:59.000Z'],
  ['1990-12-31T15:59:60.25-08:00', '1990-12-31T23:59:59.250Z'],
  ['2025-03-04T10:30:00+01:00[Europe/Paris]', '2025-03-04T09:30:00.000Z'],
  ['2025-03-04T10:30+05:00[Europe/Paris]', '2025-03-04T05:30:00.000Z'],
  ['2025-03-04T10:30Z[UTC]', '2025-03-04T10:30:00.000Z'],
  ['2025-03-04T10:30+01:00[GMT+01:00]', '2025-03-04T09:30:00.000Z'],
  ['2025-03-04T10:30:00-05:00[!America/Port-au-Prince][u-ca=hebrew]', '2025-03-04T15:30:00.000Z'],
  ['2025-03-04T10:30:00Z[u-ca=islamic-civil]', '2025-03-04T10:30:00.000Z'],
  ['2025-07-04T10:30:00+01:00[!Europe/London]', '2025-07-04T09:30:00.000Z'],
  ['2025-01-04T10:30:00+00:00[!Europe/London]', '2025-01-04T10:30:00.000Z'],
  ['2025-07-04T10:30:00Z[!Europe/London]', '2025-07-04T10:30:00.000Z'],
  ['2025-07-04T10:30:00-00:00[!Europe/London]', '2025-07-04T10:30:00.000Z'],
  ['2025-07-04T10:30:00Z[!+05:00]', '2025-07-04T10:30:00.000Z'],
  ['2025-07-04T10:30:00-03:30[!-03:30]', '2025-07-04T14:00:00.000Z'],
  ['2025-10-26T01:30:00+01:00[!Europe/London]', '2025-10-26T00:30:00.000Z'],
  ['2025-10-26T01:30:00+00:00[!Europe/London]', '2025-10-26T01:30:00.000Z'],
  ['1900-01-01T12:00:00+00:09[!Europe/Paris]', '1900-01-01T11:51:00.000Z'],
  ['2025-07-04T10:30:00Z[Mars/Olympus]', '2025-07-04T10:30:00.000Z'],
])('%s is read as %s', (text, instant) => {
  expect(mapper.fromPlain(text, Date).toISOString()).toBe(instant);
});

test.each([
  '1990-12-31T23:59:61Z',
  '1990-12-31T10:30:60Z',
  '1990-12-31T23:59:60+01:00',
  '2025-03-04T10:30:00[Europe/Paris]',
  '2025-03-04[Europe/Paris]',
  '2025-03-04T10:30:00Z[]',
  '2025-03-04T10:30:00Z[Europe/Paris',
  '2025-03-04T10:30:00Z[UTC]x',
  '2025-03-04T10:30:00Z[!u-ca=hebrew]',
  '2025-07-04T10:30:00+00:00[!Europe/London]',
  '2025-03-30T01:30:00+00:00[!Europe/London]',
  '2025-07-04T10:30:00+01:00[!+05:00]',
  '2025-07-04T10:30:00Z[!+25:00]',
  '2025-07-04T10:30:00Z[!Mars/Olympus]',
  '2025-07-04T10:30:00Z[_x=1]',
  '2025-07-04T10:30:00Z[UTC][u-ca=hebrew][_x=1]',
])('%s is refused', (text) => {
  for (const type of [Date, t.date({ zone: 'utc' })]) {
    expect(issuesOf(() => mapper.fromPlain(text, type))).toEqual(['type']);
  }
});

describe("format: 'local'", () => {
  const local = t.date({ format: 'local' });

  test.each(['2026-03-04T10:30:15', '2026-03-04T10:30:00', '2026-03-04T10:30:15.120', '+012026-03-04T10:30:15'])(
    '%s goes round as UTC, and fits the schemas',
    (text) => {
      expectRoundTrip(mapper, local, `"${text}"`, new Date(`${text}Z`));
      const { input, output } = mapper.schema(local)['~standard'].jsonSchema;
      for (const target of TARGETS) {
        for (const schema of [input({ target }), output({ target })]) {
          expect([text, `${text}Z`].map((json) => validatorOf(schema, target)(json))).toEqual([true, false]);
        }
      }
    },
  );

  test.each(['2026-03-04T10:30:15Z', '2026-03-04T10:30:15+01:00', '2026-03-04', '2026-02-30T10:30:15', 5])(
    '%s is refused',
    (json) => expect(issuesOf(() => mapper.fromPlain(json, local))).toEqual(['type']),
  );
});
