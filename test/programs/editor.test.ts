// Reads the documentation comments from the built declarations with TypeScript's parser, as an editor does.
import * as polymapper from 'polymapper';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { compile, node, root, scratchFolder } from './run';

/** What an example may use without declaring it, besides the package's exports. */
const PRELUDE = `
import { Field, Mapper, Polymorphic, SubType, t } from 'polymapper';
export * from 'polymapper';
@Polymorphic() export abstract class Animal { @Field(String) name!: string; }
@SubType('dog') export class Dog extends Animal {}
export class User { @Field(String) name!: string; @Field(t.int, { optional: true }) age?: number; }
export const mapper = new Mapper();
`;
const SHARED_NAMES = [...Object.keys(polymapper), 'Animal', 'Dog', 'User', 'mapper'];

function statementsOf(file: string) {
  const text = readFileSync(join(root, 'dist', `${file}.d.ts`), 'utf8');
  return [...ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true).statements];
}

const nameOf = (declaration: ts.Node) => (declaration as ts.NamedDeclaration).name?.getText() ?? 'constructor';
const isPublic = (member: ts.Declaration) => !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private);

const mapperClass = statementsOf('mapper').find(ts.isClassDeclaration)!;
const errorClass = statementsOf('errors').find((statement) => nameOf(statement) === 'MappingError');
const [builders] = statementsOf('declare/t').find(ts.isVariableStatement)!.declarationList.declarations;

/** Each overload is a declaration of its own. */
const documented = [
  ...['declare/decorators', 'declare/mapping'].flatMap(statementsOf).filter(ts.isFunctionDeclaration),
  mapperClass,
  ...mapperClass.members.filter(isPublic),
  errorClass!,
  ...(errorClass as ts.ClassDeclaration).members.filter(ts.isMethodDeclaration),
  builders,
  ...(builders.type as ts.TypeLiteralNode).members,
].map((declaration, index) => {
  const tags = ts.getJSDocTags(declaration);
  return {
    name: nameOf(declaration),
    file: `${nameOf(declaration)}-${index}`,
    tagNames: tags.map((tag) => tag.tagName.text),
    examples: tags.filter((tag) => tag.tagName.text === 'example').map((tag) => ts.getTextOfJSDocComment(tag.comment)),
  };
});

test('every exported function and class with behaviour, and every builder, is checked', () => {
  const exported = Object.keys(polymapper).filter((name) => name !== 'ModelError');
  expect(documented.map(({ name }) => name)).toEqual(
    expect.arrayContaining([...exported, ...Object.keys(polymapper.t), 'fromJson', 'toProblem']),
  );
});

// A decorator after white space would start a new tag and cut the example off, so examples put a semicolon before it.
test.each(documented)('$file has an example that an editor shows whole', ({ tagNames, examples }) => {
  expect(tagNames.filter((name) => !['param', 'throws', 'example'].includes(name))).toEqual([]);
  expect(examples).toEqual([expect.stringMatching(/^```ts\n[^]+\n```$/)]);
});

describe('the examples', () => {
  const folder = scratchFolder();
  const programs = documented.map(({ file, examples }) => ({
    file,
    code: examples.join('\n').replace(/^```.*/gm, ''),
  }));
  let compiled: ReturnType<typeof node>;

  beforeAll(() => {
    writeFileSync(join(folder, 'prelude.mts'), PRELUDE);
    for (const { file, code } of programs) {
      const names = SHARED_NAMES.filter((name) => !new RegExp(`\\b(class|const) ${name}\\b`).test(code));
      writeFileSync(join(folder, `${file}.mts`), `import { ${names.join()} } from './prelude.mjs';\n${code}`);
    }
    compiled = compile(folder, { experimentalDecorators: true, emitDecoratorMetadata: true });
  });

  test('compile', () => {
    expect(compiled).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('print what the comment after each console.log shows', () => {
    const main = programs.map(({ file }) => `console.log('${file}'); await import('./${file}.mjs');`);
    writeFileSync(join(folder, 'main.mjs'), main.join('\n'));
    const lines = programs.flatMap(({ file, code }) => [
      file,
      ...[...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, output]) => output),
    ]);
    expect(node([join(folder, 'main.mjs')])).toEqual({ status: 0, stdout: `${lines.join('\n')}\n`, stderr: '' });
  });
});
