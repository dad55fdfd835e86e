import { Agent, request } from 'node:http';
import { type INestApplication, Module, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';

export const PLATFORMS = ['Express', 'Fastify'] as const;
export type Platform = (typeof PLATFORMS)[number];

export interface Answer {
  status: number;
  type: string | undefined;
  body: any;
}

export interface Server {
  /** A GET, or with a body a POST. A body is sent as JSON, unless it is text of the given content type. */
  send(path: string, body?: unknown, contentType?: string): Promise<Answer>;
  close(): Promise<void>;
}

export function moduleOf(metadata: ModuleMetadata) {
  @Module(metadata)
  class App {}
  return App;
}

/** Starts an application on a free loopback port. */
export async function serve(
  metadata: ModuleMetadata,
  configure: (app: INestApplication) => unknown,
  platform: Platform = 'Express',
): Promise<Server> {
  const adapter = platform === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(moduleOf(metadata), adapter, { logger: false, abortOnError: false });
  configure(app);
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  const agent = new Agent({ keepAlive: true });
  return {
    send: (path, body, contentType) => send(agent, url + path, body, contentType),
    close() {
      agent.destroy();
      return app.close();
    },
  };
}

function send(agent: Agent, url: string, body: unknown, contentType?: string): Promise<Answer> {
  const post = { method: 'POST', headers: { 'content-type': contentType ?? 'application/json' } };
  return new Promise((resolve, reject) => {
    const outgoing = request(url, { agent, ...(body === undefined ? {} : post) }, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk: string) => (text += chunk));
      response.on('error', reject).on('end', () => {
        const type = response.headers['content-type']?.split(';')[0];
        resolve({ status: response.statusCode!, type, body: type === 'application/json' ? parsed(text) : text });
      });
    });
    outgoing.on('error', reject).end(contentType ? body : JSON.stringify(body));
  });
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return { notJson: text };
  }
}
