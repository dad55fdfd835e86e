// Reads a chat history into its subclasses and writes it back. Usage: npm start -- [FILE]
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Mapper, MappingError } from 'polymapper';
import { Message } from './model';

const mapper = new Mapper();

function show(file: string): void {
  const messages = mapper.fromJson(readFileSync(file), [Message]);
  for (const message of messages)
    console.log(`${message.constructor.name.padEnd(14)}${JSON.stringify(message.preview())}`);
  console.log(`\n${mapper.toJson(messages, { indent: 2 })}`);
}

// npm runs scripts in the package's folder, and keeps the caller's in INIT_CWD.
const file = process.argv[2] ? resolve(process.env.INIT_CWD ?? '.', process.argv[2]) : 'examples/chat/history.json';
try {
  show(file);
} catch (error) {
  const isFileError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof MappingError) && !isFileError) throw error;
  console.error(`Cannot read ${file} as a chat history:\n${error.message}`);
  process.exitCode = 1;
}
