// Times what a backend runs most: one order through a pipe, and a page of them through a serializer. Prints JSON.
import assert from 'node:assert/strict';
import { ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { z } from 'zod';
import { Mapper } from '../..';
import { MapperSerializerInterceptor, MapperValidationPipe } from '../../dist/nestjs';
import { ORDER, orderClass, orderSchema, PIPE_OPTIONS } from './order';
import { median } from './results';

const ROUNDS = Number(process.env.ROUNDS ?? 31);
/** In milliseconds, for each row. */
const [WARM_UP, ROUND] = [400, 25];

/** Milliseconds for one run. Only what gives a promise is awaited. */
async function timeOf(action: () => unknown, duration: number): Promise<number> {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < duration; count += 5) {
    for (let turn = 0; turn < 5; turn++) {
      const result = action();
      if (result instanceof Promise) await result;
    }
  }
  return (performance.now() - start) / count;
}

/** Each row's time as a multiple of the first row's, which takes its turn in every round. */
async function ratiosOf(rows: Record<string, () => unknown>): Promise<Record<string, number>> {
  const rounds: number[][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const times: number[] = [];
    for (const action of Object.values(rows)) times.push(await timeOf(action, round === 0 ? WARM_UP : ROUND));
    if (round > 0) rounds.push(times);
  }
  return Object.fromEntries(
    Object.keys(rows).map((name, row) => [name, median(rounds.map((times) => times[row] / times[0]))]),
  );
}

async function main(): Promise<void> {
  const [mapper, Plain, Declared] = [new Mapper(), orderClass(false), orderClass(true)];
  const [nestPipe, pipe] = [new ValidationPipe(PIPE_OPTIONS), new MapperValidationPipe(mapper, PIPE_OPTIONS)];
  const [nestSerializer, serializer] = [
    new ClassSerializerInterceptor(new Reflector()),
    new MapperSerializerInterceptor(mapper, new Reflector()),
  ];
  const [reader, writer] = [
    orderSchema(z.iso.datetime().transform((text) => new Date(text))),
    orderSchema(z.date().transform((date) => date.toISOString())),
  ];
  const [compiledReader, compiledWriter] = [z.compile(reader), z.compile(z.array(writer))];
  const [plainBody, declaredBody] = [Plain, Declared].map((metatype) => ({ type: 'body' as const, metatype }));
  const reading = {
    "Nest's": () => nestPipe.transform(ORDER, plainBody),
    'drop-in, with `@Field`': () => pipe.transform(ORDER, declaredBody),
    'drop-in, no declaration': () => pipe.transform(ORDER, plainBody),
    'the mapper alone': () => mapper.fromPlain(ORDER, Declared),
    Zod: () => reader.parse(ORDER),
    'Zod, compiled': () => compiledReader.parse(ORDER),
  };
  const pageOf = (read: () => unknown): Promise<object[]> =>
    Promise.all(Array.from({ length: 100 }, read)) as Promise<object[]>;
  const [plainPage, page, pageSchema] = [
    await pageOf(reading["Nest's"]),
    await pageOf(reading['drop-in, with `@Field`']),
    z.array(writer),
  ];
  const writing = {
    "Nest's": () => nestSerializer.serialize(plainPage, {}),
    'drop-in, with `@Field`': () => serializer.serialize(page, {}),
    'drop-in, no declaration': () => serializer.serialize(plainPage, {}),
    'the mapper alone': () => mapper.toPlain(page),
    Zod: () => pageSchema.parse(page),
    'Zod, compiled': () => compiledWriter.parse(page),
  };
  for (const read of Object.values(reading)) assert.deepEqual(JSON.parse(JSON.stringify(await read())), ORDER);
  for (const write of Object.values(writing))
    assert.deepEqual(JSON.parse(JSON.stringify(write())), Array(100).fill(ORDER));
  console.log(JSON.stringify({ reading: await ratiosOf(reading), writing: await ratiosOf(writing) }));
}

void main();
