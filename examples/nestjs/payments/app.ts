// A payments service: TypeORM, class-validator and Swagger, with a polymorphic body and a polymorphic column.
import { type INestApplication, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { TypeOrmModule } from '@nestjs/typeorm';
import { MapperModule, withSchemas } from 'polymapper/nestjs';
import { mapper } from './mapper';
import { Payment } from './payment';
import { PaymentsController } from './payments.controller';
import { PaymentsService } from './payments.service';

@Module({
  imports: [
    MapperModule.forRoot({ mapper, validation: { whitelist: true, forbidNonWhitelisted: true } }),
    // The database is in memory. For one that lasts, change the driver and use migrations in place of synchronize.
    TypeOrmModule.forRoot({ type: 'sqljs', entities: [Payment], synchronize: true }),
    TypeOrmModule.forFeature([Payment]),
  ],
  controllers: [PaymentsController],
  providers: [PaymentsService],
})
class PaymentsModule {}

export async function createApp(): Promise<INestApplication> {
  const app = await NestFactory.create(PaymentsModule, { logger: ['error'] });

  const document = SwaggerModule.createDocument(app, new DocumentBuilder().setTitle('Payments').build());
  SwaggerModule.setup('docs', app, withSchemas(document, mapper, [Payment]));
  return app;
}
