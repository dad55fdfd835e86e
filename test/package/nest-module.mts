// MapperModule, MapperArrayPipe and registration by class lean on Nest's internals, so they run on each major version.
import assert from 'node:assert/strict';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  ParseArrayPipe,
  Post,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Min } from 'class-validator';
import { Field, Mapper, Polymorphic, SubType, Transient } from 'polymapper';
import { MapperArrayPipe, MapperModule, MapperSerializerInterceptor, MapperValidationPipe } from 'polymapper/nestjs';
import { serve } from './nest/serve.js';

@Polymorphic()
abstract class Shape {}

@SubType('circle')
class Circle extends Shape {
  @Field(Number) @Min(1) radius!: number;
  @Transient() secret = 'hidden';
}

class OwnPipe extends MapperValidationPipe {}
const mapper = new Mapper();

@Controller()
@UsePipes(OwnPipe)
@UseInterceptors(MapperSerializerInterceptor)
class Shapes {
  @Post('one') one(@Body() shape: Shape) {
    return shape;
  }
  @Post('many') many(@Body(new MapperArrayPipe(mapper, { items: Shape, stopAtFirstError: false })) shapes: Shape[]) {
    return shapes;
  }
}

const [good, bad] = [2, 0].map((radius) => ({ type: 'circle', radius }));
for (const options of [{}, { validation: false, serialization: false } as const]) {
  const server = await serve({ imports: [MapperModule.forRoot(options)], controllers: [Shapes] }, () => {});
  assert.deepEqual((await server.send('/one', good)).body, good);
  assert.equal((await server.send('/one', bad)).status, 400);
  assert.deepEqual((await server.send('/many', [good])).body, [good]);
  assert.deepEqual((await server.send('/many', [good, bad])).body.message, ['[1] radius must not be less than 1']);
  await server.close();
}

@Controller()
@UseInterceptors(ClassSerializerInterceptor)
class Old {
  @Post('one') one(@Body() shape: Shape) {
    return shape;
  }
  @Post('many') many(@Body(new ParseArrayPipe({ items: Circle })) circles: Circle[]) {
    return circles;
  }
}

const providers = [{ provide: APP_PIPE, useClass: ValidationPipe }];
await assert.rejects(
  serve({ imports: [MapperModule.forRoot()], controllers: [Old], providers }, () => {}),
  /^ModelError: ClassSerializerInterceptor, .*\nValidationPipe, .*\nParseArrayPipe, .*$/,
);
console.log('round trip ok');
