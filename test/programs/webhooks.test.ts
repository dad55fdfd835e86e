import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { FastifyInstance } from 'fastify';
import { createApp } from '../../examples/webhooks/app';
import { EventStore } from '../../examples/webhooks/store';
import { root } from './run';

let store: EventStore;
let app: FastifyInstance;
let url: string;
beforeEach(async () => {
  store = await EventStore.open();
  app = createApp(store);
  url = await app.listen({ port: 0, host: '127.0.0.1' });
});
afterEach(async () => {
  await app.close();
  store.database.close();
});

async function deliver(tag: string | undefined, body: string, to = url): Promise<{ status: number; body: any }> {
  const headers = { 'content-type': 'application/json', ...(tag === undefined ? {} : { 'x-github-event': tag }) };
  const response = await fetch(`${to}/events`, { method: 'POST', headers, body });
  return { status: response.status, body: await response.json() };
}

const board = async () => (await fetch(`${url}/board`)).json();
const rows = () => store.database.exec('SELECT tag, body FROM event')[0]?.values ?? [];

const issueEvent = (action: string, createdAt = '2026-03-04T10:30:00Z') =>
  `{"action":"${action}","issue":{"id":9007199254740993,"number":7,"title":"Hello","created_at":"${createdAt}",` +
  `"closed_at":null,"author_association":"OWNER"},"sender":{"login":"octocat"}}`;
const push = (deleted: boolean) =>
  `{"ref":"main","after":"c0ffee","deleted":${deleted},` +
  `"commits":[{"id":"c0ffee","timestamp":"2026-03-04T10:30:00.123456+05:30"}]}`;

test.each([
  ['an event with an inner tag and a long id', 'issues', issueEvent('opened'), 'Issue 7 was opened'],
  ["an event with its class's second tag", 'issues', issueEvent('reopened'), 'Issue 7 was reopened'],
  ['an event with an offset and microseconds', 'push', push(false), 'main moved to c0ffee'],
  ['an unknown inner kind', 'issues', issueEvent('pinned'), 'Issue 7 was pinned'],
  ['an unknown outer kind', 'star', '{"action":"created","starred_at":null}', 'An event of an unknown kind'],
  ['an event whose body has a "type" key', 'alert', '{"type":"push"}', 'An event of an unknown kind'],
])('%s is stored beside its tag, and comes back unchanged', async (_name, tag, text, summary) => {
  expect(await deliver(tag, text)).toEqual({ status: 201, body: { id: 1, summary } });
  expect(rows()).toEqual([[tag, text]]);

  const response = await fetch(`${url}/events/1`);
  expect([response.headers.get('x-github-event'), await response.text()]).toEqual([tag, text]);
});

test("each event changes the board through its class's method", async () => {
  await deliver('issues', issueEvent('opened'));
  await deliver('issues', issueEvent('pinned'));
  await deliver('push', push(false));
  expect(await board()).toEqual({ open_issues: { 7: 'Hello' }, heads: { main: 'c0ffee' } });

  await deliver('issues', issueEvent('closed'));
  await deliver('push', push(true));
  expect(await board()).toEqual({ open_issues: {}, heads: {} });
});

test.each([
  ['no body', 'push', '', 'syntax', '#'],
  ['text that is cut off', 'push', '{"ref":', 'syntax', '#'],
  ['a body that is not an object', 'star', '[]', 'type', '#'],
  ['a missing inner tag', 'issues', '{}', 'missing_tag', '#/action'],
  ["another event's body", 'push', issueEvent('opened'), 'missing', '#/ref'],
  ['a day that does not exist', 'issues', issueEvent('opened', '2026-02-30'), 'type', '#/issue/created_at'],
])('%s is a 400, and changes nothing', async (_name, tag, text, code, pointer) => {
  const { status, body } = await deliver(tag, text);
  expect({ status, ...body.errors[0] }).toMatchObject({ status: 400, code, pointer });
  expect(rows()).toEqual([]);
  expect(await board()).toEqual({ open_issues: {}, heads: {} });
});

test.each([undefined, ''])('a tag header of %j is a 400', async (tag) => {
  expect(await deliver(tag, push(false))).toEqual({
    status: 400,
    body: { message: 'The x-github-event header is missing.' },
  });
});

test.each(['1', 'first'])('the id %s, which no event has, is a 404', async (id) => {
  expect((await fetch(`${url}/events/${id}`)).status).toBe(404);
});

test('the built program starts, and accepts the event that it suggests', async () => {
  const env = { ...process.env, PORT: '0' };
  const server = spawn(process.execPath, ['build/examples/webhooks/main.js'], { cwd: root, env });
  try {
    const greeting = String(await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]));
    expect(greeting).toContain('The webhook inbox is running');
    const [, address, event] = /(http:\/\/127\.0\.0\.1:\d+)[^]*-d '(.*)'/.exec(greeting)!;
    expect(await deliver('issues', event, address)).toEqual({
      status: 201,
      body: { id: 1, summary: 'Issue 7 was opened' },
    });
  } finally {
    server.kill();
  }
});
