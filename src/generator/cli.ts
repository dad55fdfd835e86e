// The `polymapper` command.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { quietly } from '../errors';
import { oneLine } from '../wording';
import { generate } from './generate';
import { DescriptionError, type Place } from './place';

const USAGE = `Usage: polymapper generate DESCRIPTION [options]

Makes a TypeScript module with a class for each schema of an OpenAPI description or a JSON Schema.

  -o, --output FILE  where to write the module; standard output by default
  --only A,B         these schemas, and all that they reach
  --lenient          keep unknown tags and enum values, and require only what selects a class
  --check            write nothing, and exit with status 1 if FILE differs`;

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  only: { type: 'string', multiple: true },
  lenient: { type: 'boolean' },
  check: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Gives the exit status. */
function run(args: string[]): number {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [[command, file], { output, check }] = [positionals, values];
  if (values.help || command !== 'generate' || positionals.length !== 2) {
    console[values.help ? 'log' : 'error'](USAGE);
    return values.help ? 0 : 2;
  }
  if (check && output === undefined) throw new Error('--check needs the file to compare; add -o FILE');
  if (output !== undefined && resolve(output) === resolve(file)) {
    throw new Error('-o names the description itself; choose another file');
  }
  const only = values.only?.flatMap((names) => names.split(',').map((name) => name.trim()));
  const { code, warnings } = generate(file, { only, isLenient: values.lenient === true });
  if (warnings.length > 0) {
    console.error(warnings.map(({ place, message }) => oneLine(`warning: ${shown(place)}: ${message}`)).join('\n'));
  }
  if (output === undefined) process.stdout.write(code);
  else if (!check) replaceFile(output, code);
  // Git may have changed the line ends.
  else if (quietly(() => readFileSync(output, 'utf8').replaceAll('\r\n', '\n')) !== code) {
    console.error(oneLine(`${output} is out of date; run the same command without --check`));
    return 1;
  }
  return 0;
}

function shown({ file, pointer }: Place): string {
  return relative(process.cwd(), file) + (pointer ? `#${pointer}` : '');
}

/** A run that fails halfway leaves the file as it was. */
function replaceFile(file: string, text: string): void {
  const temporary = `${file}.${process.pid}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(temporary, text, { flag: 'wx' });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

try {
  process.exitCode = run(process.argv.slice(2));
} catch (error) {
  const place = error instanceof DescriptionError ? `${shown(error.place)}: ` : '';
  console.error(oneLine(`error: ${place}${(error as Error).message}`));
  process.exitCode = 2;
}
