import { randomUUID } from 'node:crypto';
import { BadRequestException, Injectable, NotFoundException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { validate, type ValidationError } from 'class-validator';
import { MappingError } from 'polymapper';
import { Repository } from 'typeorm';
import { mapper } from './mapper';
import { Card } from './method';
import { Payment } from './payment';

@Injectable()
export class PaymentsService {
  constructor(@InjectRepository(Payment) private readonly payments: Repository<Payment>) {}

  list(): Promise<Payment[]> {
    return this.payments.find({ order: { id: 'ASC' } });
  }

  async get(id: number): Promise<Payment> {
    const payment = await this.payments.findOneBy({ id });
    if (!payment) throw new NotFoundException(`There is no payment ${id}`);
    return payment;
  }

  save(payment: Payment): Promise<Payment> {
    // A real service would ask its payment provider.
    if (payment.method instanceof Card) payment.method.token ??= `tok_${randomUUID()}`;
    return this.payments.save(payment);
  }

  /** The rules are checked on the merged payment, since a patch alone is not a whole one. */
  async patch(id: number, patch: unknown): Promise<Payment> {
    const payment = await this.get(id);
    try {
      mapper.update(payment, patch);
    } catch (error) {
      throw error instanceof MappingError ? new BadRequestException(error.message.split('\n')) : error;
    }
    const errors = await validate(payment);
    if (errors.length > 0) throw new BadRequestException(messagesOf(errors));
    return this.save(payment);
  }
}

function messagesOf(errors: ValidationError[], prefix = ''): string[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.values(constraints).map((message) => prefix + message),
    ...messagesOf(children, `${prefix}${property}.`),
  ]);
}
