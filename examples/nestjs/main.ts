import { createApp } from './app';

async function serve(): Promise<void> {
  const app = await createApp();
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  console.log(`POST a message to ${await app.getUrl()}/messages, or GET /openapi.json`);
}

void serve();
