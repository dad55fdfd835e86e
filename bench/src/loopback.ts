// Serves one route on loopback, and has a second process post orders to it. Prints the requests per second.
// Usage: loopback.js nest | drop-in
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { Agent, request } from 'node:http';
import { promisify } from 'node:util';
import { Body, ClassSerializerInterceptor, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { Mapper } from '../..';
import { MapperSerializerInterceptor, MapperValidationPipe } from '../../dist/nestjs';
import { ORDER, orderClass, PIPE_OPTIONS } from './order';

/** In milliseconds. */
const [WARM_UP, MEASURED] = [2000, 3000];
const CONNECTIONS = 8;

async function load(url: string): Promise<void> {
  const [agent, body] = [new Agent({ keepAlive: true }), JSON.stringify(ORDER)];
  const post = (): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const options = { method: 'POST', agent, headers: { 'content-type': 'application/json' } };
      request(url, options, (response) => response.resume().on('end', () => resolve(response.statusCode)))
        .on('error', reject)
        .end(body);
    });
  const countFor = async (duration: number): Promise<number> => {
    const end = performance.now() + duration;
    let count = 0;
    await Promise.all(
      Array.from({ length: CONNECTIONS }, async () => {
        for (; performance.now() < end; count++) assert.equal(await post(), 201);
      }),
    );
    return count;
  };
  await countFor(WARM_UP);
  console.log(((await countFor(MEASURED)) * 1000) / MEASURED);
  agent.destroy();
}

async function serve(isOurs: boolean): Promise<void> {
  @Controller()
  class Orders {
    @Post() post(@Body() order: object): object {
      return order;
    }
  }
  @Module({ controllers: [Orders] })
  class App {}

  const [mapper, options] = [new Mapper(), { ...PIPE_OPTIONS, expectedType: orderClass(isOurs) }];
  const app = await NestFactory.create(App, { logger: ['error'] });
  const reflector = app.get(Reflector);
  app.useGlobalPipes(isOurs ? new MapperValidationPipe(mapper, options) : new ValidationPipe(options));
  app.useGlobalInterceptors(
    isOurs ? new MapperSerializerInterceptor(mapper, reflector) : new ClassSerializerInterceptor(reflector),
  );
  await app.listen(0, '127.0.0.1');
  try {
    console.log((await promisify(execFile)(process.execPath, [__filename, 'load', await app.getUrl()])).stdout);
  } finally {
    await app.close();
  }
}

void (process.argv[2] === 'load' ? load(process.argv[3]) : serve(process.argv[2] === 'drop-in'));
