import type { INestApplication } from '@nestjs/common';
import Ajv from 'ajv';
import { DataSource } from 'typeorm';
import { createApp } from '../../examples/nestjs/payments/app';

let app: INestApplication;
beforeAll(async () => {
  app = await createApp();
  await app.listen(0, '127.0.0.1');
});
afterAll(() => app.close());

async function request(method: string, path: string, body?: unknown): Promise<{ status: number; body: any }> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`${await app.getUrl()}${path}`, { method, headers, body: JSON.stringify(body) });
  const isJson = response.headers.get('content-type')?.includes('json');
  return { status: response.status, body: await (isJson ? response.json() : response.text()) };
}

const card = { kind: 'card', last4: '4242' };
const transfer = { kind: 'transfer', iban: 'NO9386011117947' };
const sent = { cents: 1250, note: 'Rent', method: card };
const create = async () => (await request('POST', '/payments', sent)).body.id as number;
const columnOf = async (id: number) =>
  JSON.parse((await app.get(DataSource).query('SELECT method FROM payment WHERE id = ?', [id]))[0].method);

test('a payment is stored with its tag and its token, and comes back without the token', async () => {
  const { status, body } = await request('POST', '/payments', sent);
  expect({ status, body }).toEqual({ status: 201, body: { id: expect.any(Number), ...sent } });
  expect(await columnOf(body.id)).toEqual({ ...card, token: expect.stringMatching(/^tok_/) });
  expect((await request('GET', `/payments/${body.id}`)).body).toEqual(body);
  expect((await request('GET', '/payments')).body).toContainEqual(body);
});

test('a client cannot overwrite a payment by sending its id', async () => {
  const id = await create();
  await request('POST', '/payments', { ...sent, id, cents: 1 });
  expect((await request('GET', `/payments/${id}`)).body.cents).toBe(1250);
});

test("a polymorphic body is checked by its own class's rules", async () => {
  const path = `/payments/${await create()}/method`;
  expect((await request('PUT', path, transfer)).body.method).toEqual(transfer);
  expect(await request('PUT', path, { ...transfer, iban: 'no' })).toMatchObject({
    status: 400,
    body: { message: ['iban must be an IBAN'] },
  });
});

test.each([
  { cents: 0 },
  { cents: 'many' },
  { admin: true },
  { method: { kind: 'cash' } },
  { method: { ...card, last4: '1' } },
  { method: { ...card, token: 'mine' } },
])('POST and PATCH refuse %j, and save nothing', async (change) => {
  const id = await create();
  const before = await request('GET', '/payments');
  expect((await request('POST', '/payments', { ...sent, ...change })).status).toBe(400);
  expect((await request('PATCH', `/payments/${id}`, change)).status).toBe(400);
  expect(await request('GET', '/payments')).toEqual(before);
});

test('PATCH changes only what was sent, and another tag replaces the method', async () => {
  const id = await create();
  const column = await columnOf(id);
  await request('PATCH', `/payments/${id}`, { note: null });
  expect((await request('GET', `/payments/${id}`)).body).toEqual({ id, ...sent, note: null });
  expect(await columnOf(id)).toEqual(column);
  await request('PATCH', `/payments/${id}`, { method: transfer });
  expect(await columnOf(id)).toEqual(transfer);
});

test('an unknown payment is a 404, and a patch that is not an object a 400', async () => {
  expect((await request('PATCH', '/payments/999', {})).status).toBe(404);
  expect((await request('PATCH', `/payments/${await create()}`, [])).status).toBe(400);
});

test("Swagger's page describes what is sent and what comes back", async () => {
  expect((await request('GET', '/docs')).body).toContain('swagger-ui');
  const { paths, components } = (await request('GET', '/docs-json')).body;
  const fits = ({ content }: any, body: unknown) =>
    new Ajv({ strict: false }).validate({ ...content['application/json'].schema, components }, body);
  expect(fits(paths['/payments'].post.requestBody, sent)).toBe(true);
  expect(fits(paths['/payments/{id}/method'].put.requestBody, { kind: 'cash' })).toBe(false);
  expect(fits(paths['/payments'].post.responses[201], (await request('POST', '/payments', sent)).body)).toBe(true);
  expect(components.schemas.Method.discriminator.propertyName).toBe('kind');
  expect(JSON.stringify(components)).not.toContain('token');
});
