import { createApp } from './payments/app';

async function serve(): Promise<void> {
  const app = await createApp();
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
  console.log(`The payments service is running. Try it at ${await app.getUrl()}/docs`);
}

void serve();
