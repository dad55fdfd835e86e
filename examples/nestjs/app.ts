// A chat service. Bodies arrive as real subclasses, responses leave tagged, and the OpenAPI document follows the model.
import { Body, Controller, Get, type INestApplication, Module, Post, Query } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Field, Mapper, t } from 'polymapper';
import { MapperInterceptor, MapperPipe } from 'polymapper/nestjs';
import { Message } from '../chat/model';

const mapper = new Mapper({ undeclared: 'error' });

class Paging {
  @Field(t.int) limit = 20;
}

@Controller()
class ChatController {
  private readonly history: Message[] = [];

  @Post('messages')
  post(@Body() message: Message): { preview: string; message: Message } {
    this.history.push(message);
    return { preview: message.preview(), message };
  }

  @Get('messages')
  list(@Query() { limit }: Paging): Message[] {
    return this.history.slice(0, limit);
  }

  @Get('openapi.json')
  openApi(): object {
    const { components: input, ...body } = mapper.jsonSchema(Message, { target: 'openapi-3.0' });
    const { components: output, ...list } = mapper.jsonSchema([Message], {
      target: 'openapi-3.0',
      direction: 'toJson',
    });
    const content = (schema: object): object => ({ 'application/json': { schema } });
    const schemasOf = (components: unknown): object => (components as { schemas: object }).schemas;
    return {
      openapi: '3.0.3',
      info: { title: 'Chat', version: '1' },
      paths: {
        '/messages': {
          post: {
            requestBody: { required: true, content: content(body) },
            responses: { 201: { description: 'Stored' } },
          },
          get: { responses: { 200: { description: 'The history', content: content(list) } } },
        },
      },
      components: { schemas: { ...schemasOf(input), ...schemasOf(output) } },
    };
  }
}

@Module({ controllers: [ChatController] })
class ChatModule {}

export async function createApp(): Promise<INestApplication> {
  mapper.check(Message, Paging);
  const app = await NestFactory.create(ChatModule, { logger: ['error'] });
  return app.useGlobalPipes(new MapperPipe(mapper)).useGlobalInterceptors(new MapperInterceptor(mapper));
}
