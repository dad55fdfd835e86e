// Maps one file of chat messages, and prints the time and peak memory as JSON. Usage: stream.js WAY FILE
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Mapper } from '../..';
import { chat } from './contenders/polymapper';
import type { StreamRun } from './results';

const [way, file] = process.argv.slice(2);
const [mapper, Message] = [new Mapper(), chat()];

async function main(): Promise<void> {
  const start = performance.now();
  const input = createReadStream(file);
  let count = 0;
  if (way === 'readline') {
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      if (mapper.fromJson(line, Message) instanceof Message) count++;
    }
  } else {
    for await (const message of mapper.readStream(input, Message, { format: way as 'lines' | 'array' })) {
      if (message instanceof Message) count++;
    }
  }
  const run: StreamRun = { count, time: performance.now() - start, peakMemory: process.resourceUsage().maxRSS * 1024 };
  console.log(JSON.stringify(run));
}

void main();
