// A webhook inbox. A service that is open to the internet must also check each delivery's signature.
import fastify, { type FastifyInstance } from 'fastify';
import { MappingError } from 'polymapper';
import { Board } from './board';
import { mapper, WebhookEvent } from './model';
import type { EventStore } from './store';

const TAG_HEADER = 'x-github-event';

export function createApp(store: EventStore): FastifyInstance {
  mapper.check(WebhookEvent);
  const board = new Board();
  const app = fastify();

  // The mapper needs the body as text, because Fastify's own parser would round long numbers.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'string' }, (_request, text, done) => done(null, text));

  app.post<{ Body: string | undefined }>('/events', (request, reply) => {
    const tag = request.headers[TAG_HEADER];
    if (!tag) return reply.code(400).send({ message: `The ${TAG_HEADER} header is missing.` });

    let event: WebhookEvent;
    try {
      event = mapper.fromJson(request.body ?? '', WebhookEvent, { tag: String(tag) });
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      return reply.code(400).type('application/problem+json').send(error.toProblem());
    }
    const id = store.add(event);
    event.applyTo?.(board);
    return reply.code(201).send({ id, summary: event.summary() });
  });

  app.get<{ Params: { id: string } }>('/events/:id', (request, reply) => {
    const event = store.find(Number(request.params.id));
    if (!event) return reply.code(404).send({ message: 'There is no such event.' });

    const tag = mapper.tagOf(event);
    const body = mapper.toJson(event, WebhookEvent, { tag });
    return reply.header(TAG_HEADER, tag).type('application/json').send(body);
  });

  app.get('/board', (_request, reply) => reply.send(mapper.toPlain(board)));

  return app;
}
