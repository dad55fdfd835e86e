import { t } from 'polymapper';
import { issuesOf, newMapper } from '../support';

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
])('%s is refused', (text) => {
  for (const type of [Date, t.date({ zone: 'utc' })]) {
    expect(issuesOf(() => mapper.fromPlain(text, type))).toEqual(['type']);
  }
});
