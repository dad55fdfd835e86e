import { createApp } from './app';
import { EventStore } from './store';

async function serve(): Promise<void> {
  const app = createApp(await EventStore.open());
  const url = await app.listen({ port: Number(process.env.PORT ?? 3000), host: '127.0.0.1' });
  console.log(`The webhook inbox is running at ${url}. Try it:

curl ${url}/events -H 'content-type: application/json' -H 'x-github-event: issues' \\
  -d '{"action":"opened","issue":{"id":9007199254740993,"number":7,"title":"Hello","created_at":"2026-03-04T10:30:00+05:30","closed_at":null}}'
curl -i ${url}/events/1
curl ${url}/board`);
}

void serve();
