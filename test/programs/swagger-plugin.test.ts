import { before } from '@nestjs/swagger/plugin';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { node, root, scratchFolder } from './run';

const folder = scratchFolder();
const OPTIONS = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Node16, strict: true, skipLibCheck: true };
const at = (name: string) => ({ $ref: `#/components/schemas/${name}` });
let documents: any;
let schemas: any;

beforeAll(() => {
  const rootDir = join(__dirname, 'swagger-app');
  const options = { ...OPTIONS, experimentalDecorators: true, emitDecoratorMetadata: true, rootDir, outDir: folder };
  const program = ts.createProgram([join(rootDir, 'main.ts')], options);
  program.emit(undefined, undefined, undefined, false, { before: [before({ introspectComments: true }, program)] });
  const { stdout, stderr } = node([join(folder, 'main.js')]);
  if (stderr) throw new Error(stderr);
  documents = JSON.parse(stdout);
  schemas = documents.mapped.components.schemas;
});

test.each(['network', 'limits', 'chip', 'branch', 'last4'])("a subtype's %s is as Swagger gives it", (name) => {
  const { Card: card } = documents.swaggerAlone.components.schemas;
  expect(card.properties).toHaveProperty(name);
  expect(schemas.Card.properties[name]).toEqual(card.properties[name]);
  expect(schemas.Card.required.includes(name)).toBe(card.required.includes(name));
});

test('a class that only a subtype refers to is added, and no reference dangles', () => {
  expect(schemas.Chip).toEqual(documents.swaggerAlone.components.schemas.Chip);
  const names = [...JSON.stringify(documents.mapped).matchAll(/"#\/components\/schemas\/(\w+)"/g)];
  expect(Object.keys(schemas)).toEqual(expect.arrayContaining(names.map(([, name]) => name)));
});

test('@IsOptional makes a field optional, in a subtype and under an alias too', () => {
  expect([schemas.Order.required, schemas.OrderOutput.required]).toEqual(Array(2).fill(['placed', 'method', 'refund']));
  expect(schemas.Order.allOf).toBeUndefined();
  expect(schemas.Cash.required).toEqual(['kind']);
  expect(schemas.Cash.properties.label).toEqual({
    type: 'string',
    nullable: true,
    description: 'What the customer calls it.',
  });
});

test('a oneOf that was written by hand stays, and leads to the schemas of its direction', () => {
  const choicesOf = ({ properties }: any) => properties.refund.oneOf.map(({ $ref }: any) => $ref.split('/').pop());
  expect([choicesOf(schemas.Order), choicesOf(schemas.OrderOutput)]).toEqual([['CashMaybeTagged'], ['CashOutput']]);
});

test('@ApiHideProperty hides a property and the class behind it, but not a tag', () => {
  expect(JSON.stringify([documents.mapped, documents.strict])).not.toMatch(/vault|attempts|till/i);
  expect(Object.keys(schemas.CashOutput.properties)).toEqual(['kind', 'label']);
  expect(schemas.CardOutput.properties.masked).toEqual({ type: 'string' });
});

test('a schema does not forbid the keys that it hides', () => {
  const { CashOutput: cash, BookOutput: book } = documents.strict.components.schemas;
  expect([cash.additionalProperties, book.additionalProperties]).toEqual([undefined, false]);
});

test("a generic's name leads to the schema of the direction", () => {
  const { schema } = documents.mapped.paths['/books'].get.responses[200].content['application/json'];
  expect(schema).toEqual(at('PageOfBookOutput'));
  expect(schemas.PageOfBookOutput.properties.items).toEqual({
    type: 'array',
    items: at('BookOutput'),
    description: 'At most twenty.',
  });
});

test.each(['mapped', 'strict'])('openapi-typescript makes usable types of the %s document', (name) => {
  const [input, output, client] = ['.json', '.d.ts', '-client.ts'].map((ending) => join(folder, name + ending));
  writeFileSync(input, JSON.stringify(documents[name]));
  const generated = node([join(root, 'node_modules/openapi-typescript/bin/cli.js'), input, '-o', output]);
  expect(generated).toMatchObject({ status: 0, stderr: '' });
  writeFileSync(
    client,
    `import type { components, paths } from './${name}';
    type Order = components['schemas']['Order'];
    type Books = paths['/books']['get']['responses'][200]['content']['application/json'];
    export const order: Order = { placed: '2026-03-04T10:30:00Z', method: { kind: 'cash' }, refund: { kind: 'cash' } };
    export const digits = ({ method }: Order): string => (method.kind === 'card' ? method.last4 : '');
    export const titles = (page: Books): string[] => page.items.map(({ title }) => title);
    // @ts-expect-error
    export const costs = (page: Books) => page.items.map(({ cost }) => cost);`,
  );
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([client], { ...OPTIONS, lib: ['lib.es5.d.ts'] }));
  expect(problems.map(({ messageText }) => messageText)).toEqual([]);
  expect(ts.sys.readFile(output)).toMatch(/Format: date-time \*\/\s+placed: string;/);
});
