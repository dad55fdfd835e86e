// Prints Swagger documents. swagger-plugin.test.ts compiles this folder with Swagger's CLI plugin, and runs it.
import { Body, Controller, Get, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ApiCreatedResponse, ApiOkResponse, DocumentBuilder, getSchemaPath, SwaggerModule } from '@nestjs/swagger';
import { Mapper, t } from 'polymapper';
import { withSchemas } from 'polymapper/nestjs';
import { Book, Card, Order, Page } from './shop.dto';

@Controller()
class Shop {
  @Post('orders') @ApiCreatedResponse({ type: Order }) order(@Body() order: Order) {
    return order;
  }
  @Get('books') @ApiOkResponse({ schema: { $ref: getSchemaPath('PageOfBook') } }) books() {}
}
@Module({ controllers: [Shop] })
class Root {}

async function main() {
  const app = await NestFactory.create(Root, { logger: false });
  const config = new DocumentBuilder().build();
  const [document, types] = [SwaggerModule.createDocument(app, config), [Order, t.generic(Page, Book)]];
  const mapped = withSchemas(document, new Mapper(), types);
  const strict = withSchemas({ ...document, openapi: '3.1.0' }, new Mapper({ undeclared: 'ignore' }), types);
  // Last, since Swagger records what it learns about a class.
  const swaggerAlone = SwaggerModule.createDocument(app, config, { extraModels: [Card] });
  console.log(JSON.stringify({ mapped, strict, swaggerAlone }));
  await app.close();
}

void main();
