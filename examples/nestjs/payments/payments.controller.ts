import { Body, Controller, Get, Param, ParseIntPipe, Patch, Post, Put } from '@nestjs/common';
import { ApiBody, ApiCreatedResponse, ApiOkResponse } from '@nestjs/swagger';
import { Method } from './method';
import { Payment } from './payment';
import { PaymentsService } from './payments.service';

@Controller('payments')
export class PaymentsController {
  constructor(private readonly payments: PaymentsService) {}

  @Post()
  @ApiCreatedResponse({ type: Payment })
  create(@Body() payment: Payment): Promise<Payment> {
    return this.payments.save(payment);
  }

  @Get()
  @ApiOkResponse({ type: [Payment] })
  list(): Promise<Payment[]> {
    return this.payments.list();
  }

  @Get(':id')
  @ApiOkResponse({ type: Payment })
  get(@Param('id', ParseIntPipe) id: number): Promise<Payment> {
    return this.payments.get(id);
  }

  /** The body arrives as a Card or a Transfer, checked by that class's rules. */
  @Put(':id/method')
  @ApiOkResponse({ type: Payment })
  async setMethod(@Param('id', ParseIntPipe) id: number, @Body() method: Method): Promise<Payment> {
    const payment = await this.payments.get(id);
    payment.method = method;
    return this.payments.save(payment);
  }

  /** The body is `unknown`, so the pipe leaves it to `mapper.update`. */
  @Patch(':id')
  @ApiBody({ description: 'A JSON Merge Patch of the payment', schema: { type: 'object', example: { note: 'Rent' } } })
  @ApiOkResponse({ type: Payment })
  patch(@Param('id', ParseIntPipe) id: number, @Body() patch: unknown): Promise<Payment> {
    return this.payments.patch(id, patch);
  }
}
