// Generates modules in this process, runs them, and checks their types.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import * as polymapper from 'polymapper';
import ts from 'typescript';
import { generate, type GenerateOptions } from '../../src/generator/generate';
import { root, scratchFolder } from '../programs/run';

const scratch = scratchFolder();

export const MODES = {
  standard: {},
  legacy: { experimentalDecorators: true, useDefineForClassFields: false },
  metadata: { experimentalDecorators: true, emitDecoratorMetadata: true },
};
export type Mode = keyof typeof MODES;
export const MODE_NAMES = Object.keys(MODES) as Mode[];

/** Writes files into a new folder, and gives its path. Anything but text is written as JSON. */
export function folderWith(files: Record<string, unknown>) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

/** The module for a description, and its warnings as `file#pointer: message`. */
export function generated(description: object, options: Partial<GenerateOptions> = {}, otherFiles = {}) {
  const folder = folderWith({ 'api.json': description, ...otherFiles });
  const { code, warnings } = generate(join(folder, 'api.json'), { isLenient: false, ...options });
  return {
    code,
    warnings: warnings.map(({ place, message }) => `${relative(folder, place.file)}#${place.pointer}: ${message}`),
  };
}

/** Runs a generated module, and gives its exports. It may import nothing but the library. */
export function load(code: string, mode: Mode = 'standard'): any {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, ...MODES[mode] };
  const exported = {};
  new Function('exports', 'require', ts.transpileModule(code, { compilerOptions }).outputText)(
    exported,
    (name: string) => {
      if (name !== 'polymapper') throw new Error(`the module imports ${name}`);
      return polymapper;
    },
  );
  return exported;
}

const parsedFiles = new Map<string, ts.SourceFile | undefined>();

/** The compiler's errors under `strict`, each with its line. One program checks all the modules, which is far quicker. */
export function typeErrors(modules: readonly string[], mode: Mode) {
  const options = {
    strict: true,
    noUnusedLocals: true,
    noImplicitOverride: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node16,
    lib: ['lib.es2022.d.ts'],
    types: [],
    paths: { polymapper: [join(root, 'src/index.ts')] },
    ...MODES[mode],
  };
  const texts = new Map([...new Set(modules)].map((code, index) => [join(scratch, `module${index}.ts`), code]));
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (file, version) => {
    if (texts.has(file)) return ts.createSourceFile(file, texts.get(file)!, version);
    if (!parsedFiles.has(file)) parsedFiles.set(file, getSourceFile(file, version));
    return parsedFiles.get(file);
  };
  const program = ts.createProgram([...texts.keys()], options, host);
  return [...texts.keys()].flatMap((name) => {
    const file = program.getSourceFile(name)!;
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((error) => {
      const line = file.text.split('\n')[file.getLineAndCharacterOfPosition(error.start ?? 0).line];
      return `${ts.flattenDiagnosticMessageText(error.messageText, ' ')} in: ${line}`;
    });
  });
}

/** Reads JSON, checks that the same JSON is written back, and gives what was read. */
export function carriedRound(json: unknown, type: any): any {
  const mapper = new polymapper.Mapper();
  const value = mapper.fromJson(JSON.stringify(json), type);
  expect(sorted(JSON.parse(mapper.toJson(value, type)))).toBe(sorted(json));
  return value;
}

/** JSON text with its keys in order. Jest's own comparison gives `constructor` and `__proto__` a meaning. */
const sorted = (json: unknown) =>
  JSON.stringify(json, (_, value) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );

export const STRING = { type: 'string' };
export const INTEGER = { type: 'integer' };
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const arrayOf = (items: object) => ({ type: 'array', items });
export const only = (value: unknown) => ({ enum: [value] });

/** An object whose properties are all required, unless `required` lists them. */
export const object = (properties: object, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
});

const withHome = (schemas: object, home: string) =>
  JSON.parse(JSON.stringify(schemas).replaceAll('#/components/schemas/', `#/${home}/`));

/** Each makes a description from named schemas. */
export const DIALECTS = {
  'OpenAPI 3.0': (schemas: object) => ({ openapi: '3.0.3', components: { schemas } }),
  'OpenAPI 3.1': (schemas: object) => ({ openapi: '3.1.0', components: { schemas } }),
  'Swagger 2.0': (schemas: object) => ({ swagger: '2.0', definitions: withHome(schemas, 'definitions') }),
  'JSON Schema': (schemas: object) => ({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    $defs: withHome(schemas, '$defs'),
  }),
};
export type Dialect = keyof typeof DIALECTS;
export const openApi = DIALECTS['OpenAPI 3.1'];
