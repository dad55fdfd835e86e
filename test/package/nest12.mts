// Nest 12 is ESM only, so it runs here and not under jest: our pipe and interceptor, its own, and its Swagger module.
import assert from 'node:assert/strict';
import {
  Body,
  Controller,
  Module,
  Post,
  SerializeOptions,
  StandardSchemaSerializerInterceptor,
  StandardSchemaValidationPipe,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ApiResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { MaxLength } from 'class-validator';
import { Field, Mapper, Polymorphic, SubType } from 'polymapper';
import { MapperInterceptor, MapperPipe } from 'polymapper/nestjs';

@Polymorphic()
abstract class Animal {
  @Field(String) name!: string;
  @Field(String, { only: 'fromJson', optional: true }) password?: string;
}
@SubType('dog')
class Dog extends Animal {
  @Field(String, { optional: true }) @MaxLength(3) trick = 'sit';
  @Field([Animal], { optional: true }) friends?: Animal[];
}
@SubType('cat')
export class Cat extends Animal {}

const mapper = new Mapper({ undeclared: 'error' });
const output = mapper.schema(Animal, { direction: 'toJson' });

@Controller()
class Animals {
  @Post('ours')
  @UseInterceptors(new MapperInterceptor(mapper))
  ours(@Body(new MapperPipe(mapper, { validate: true })) animal: Animal): Animal[] {
    return animal instanceof Dog ? [animal] : [];
  }

  @Post('theirs')
  @UsePipes(new StandardSchemaValidationPipe())
  @UseInterceptors(StandardSchemaSerializerInterceptor)
  @SerializeOptions({ schema: output })
  @ApiResponse({ status: 201, standardSchema: output, isArray: true })
  theirs(@Body({ schema: mapper.schema(Animal) }) animal: Animal): Animal[] {
    return animal instanceof Dog ? [animal] : [];
  }
}

@Module({ controllers: [Animals] })
class App {}

const app = await NestFactory.create(App, { logger: ['error'] });
app.useGlobalPipes(new MapperPipe(mapper));
await app.listen(0, '127.0.0.1');
try {
  const url = await app.getUrl();
  const post = (path: string, body: object): Promise<Response> =>
    fetch(`${url}/${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  const dog = { type: 'dog', name: 'Rex', trick: 'beg', friends: [{ type: 'cat', name: 'Tom' }] };
  for (const path of ['ours', 'theirs']) {
    assert.deepEqual(await (await post(path, { ...dog, password: 'secret' })).json(), [dog]);
    assert.equal((await post(path, { type: 'cow' })).status, 400);
  }
  assert.equal((await post('ours', { ...dog, trick: 'roll over' })).status, 400);

  const document = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  const text = JSON.stringify(document);
  const schemas = document.components!.schemas!;
  for (const [, pointer] of text.matchAll(/"(#\/[^"]*)"/g)) {
    assert.ok(Object.hasOwn(schemas, pointer.replace('#/components/schemas/', '')), `${pointer} does not resolve`);
  }
  assert.match(text, /"mapping":\{"dog":"#\/components\/schemas\/Dog","cat"/);
  assert.match(text, /"mapping":\{"dog":"#\/components\/schemas\/DogOutput","cat"/);
  assert.match(JSON.stringify(schemas.Dog), /password/);
  assert.doesNotMatch(JSON.stringify(schemas.DogOutput), /password/);
  console.log('round trip ok');
} finally {
  await app.close();
}
