// What the manual says about where Nest applies the global drop-ins that MapperModule installs.
import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { Controller, type INestMicroservice, UseInterceptors, UsePipes } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Min } from 'class-validator';
import { Field, Polymorphic, SubType, Transient } from 'polymapper';
import { MapperModule, MapperSerializerInterceptor, MapperValidationPipe } from 'polymapper/nestjs';
import { firstValueFrom } from 'rxjs';
import { moduleOf } from './harness/serve';

// The client of the library behind WsAdapter. Node 20 has none of its own.
const WebSocket = jest.requireActual('ws');

@Polymorphic()
abstract class Shape {}

@SubType('circle')
class Circle extends Shape {
  @Field(Number) @Min(1) radius!: number;
  @Transient() secret = 'hidden';
}

const host = '127.0.0.1';
const circle = { type: 'circle', radius: 2 };
const reply = (shape: Shape) => ({
  isRead: shape instanceof Circle,
  shape: Object.assign(new Circle(), { radius: 2 }),
});
const MAPPED = { isRead: true, shape: circle };
const UNMAPPED = { isRead: false, shape: { radius: 2, secret: 'hidden' } };

describe('a gateway', () => {
  @WebSocketGateway()
  class Gateway {
    @SubscribeMessage('bare') bare(@MessageBody() shape: Shape) {
      return reply(shape);
    }

    @SubscribeMessage('own')
    @UsePipes(MapperValidationPipe)
    @UseInterceptors(MapperSerializerInterceptor)
    own(@MessageBody() shape: Shape) {
      return reply(shape);
    }
  }

  async function ask(event: string, data: unknown) {
    const root = moduleOf({ imports: [MapperModule.forRoot()], providers: [Gateway] });
    const app = await NestFactory.create(root, { logger: false });
    await app.useWebSocketAdapter(new WsAdapter(app)).listen(0, host);
    const socket = new WebSocket((await app.getUrl()).replace('http', 'ws'));
    try {
      await once(socket, 'open');
      socket.send(JSON.stringify({ event, data }));
      return JSON.parse(String((await once(socket, 'message'))[0]));
    } finally {
      socket.terminate();
      await app.close();
    }
  }

  test('gets no global pipe or interceptor from Nest 11', async () => {
    expect(await ask('bare', circle)).toEqual(UNMAPPED);
  });

  test('is mapped by its own drop-ins', async () => {
    expect(await ask('own', circle)).toEqual(MAPPED);
  });
});

describe('a microservice', () => {
  @Controller()
  class Handlers {
    @MessagePattern('shape') handle(@Payload() shape: Shape) {
      return reply(shape);
    }
  }
  const root = () => moduleOf({ imports: [MapperModule.forRoot()], controllers: [Handlers] });
  const tcp = { transport: Transport.TCP, options: { host, port: 0 } } as const;

  async function ask(service: INestMicroservice) {
    await service.listen();
    const { port } = service.unwrap<Server>().address() as AddressInfo;
    const client = ClientProxyFactory.create({ transport: Transport.TCP, options: { host, port } });
    try {
      return await firstValueFrom(client.send('shape', circle));
    } finally {
      client.close();
      await service.close();
    }
  }

  test('gets the global drop-ins when it stands alone', async () => {
    expect(await ask(await NestFactory.createMicroservice(root(), { ...tcp, logger: false }))).toEqual(MAPPED);
  });

  test.each([
    [true, MAPPED],
    [false, UNMAPPED],
  ])('in a hybrid application gets them only with inheritAppConfig (%s)', async (inheritAppConfig, expected) => {
    const app = await NestFactory.create(root(), { logger: false });
    const service = app.connectMicroservice(tcp, { inheritAppConfig });
    await app.init();
    expect(await ask(service)).toEqual(expected);
  });
});
