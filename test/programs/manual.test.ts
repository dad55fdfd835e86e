import * as polymapper from 'polymapper';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compile, node, root, scratchFolder } from './run';

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const textOf = (page: string) => readFileSync(join(root, page), 'utf8');

/** Each `ts` block is a program. A `text` block straight after it is its output; with none, it prints nothing. */
const examples = pages
  .filter((page) => page !== 'docs/guide.md') // its blocks are one project: see guide.test.ts
  .flatMap((page) =>
    [...textOf(page).matchAll(/^```ts\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)].map(
      ([, code, output = ''], index) => {
        return { name: `${page.replace(/\W/g, '-')}-${index + 1}`, code, output };
      },
    ),
  );

function programOf(code: string) {
  const imports = code.includes("from 'polymapper';")
    ? ''
    : `import { ${Object.keys(polymapper).join()} } from 'polymapper';\n`;
  return imports + (code.includes('const mapper =') ? '' : 'const mapper = new Mapper();\n') + code;
}

describe.each([
  ['standard decorators', {}, examples.filter(({ code }) => !/from '(class-transformer|@nestjs)/.test(code))],
  ['experimentalDecorators', { experimentalDecorators: true, emitDecoratorMetadata: true }, examples],
])('with %s', (_mode, options, usable) => {
  const folder = scratchFolder();
  let compiled: ReturnType<typeof node>;

  beforeAll(() => {
    for (const { name, code } of usable) writeFileSync(join(folder, `${name}.ts`), programOf(code));
    compiled = compile(folder, options);
  });

  test("the manual's examples compile", () => {
    expect(compiled).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test.each(usable)('$name prints what the manual shows', ({ name, output }) => {
    expect(node([join(folder, `${name}.js`)])).toEqual({ status: 0, stdout: output, stderr: '' });
  });
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorOf = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const isBroken = (link: string) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(root, target))) return true;
    return anchor && ![...textOf(target).matchAll(/^#+ (.*)/gm)].some(([, heading]) => anchorOf(heading) === anchor);
  };
  const links = [
    ...textOf(page)
      .replace(/```[^]*?```/g, '')
      .matchAll(/\]\((?!https:)([^)]+)\)/g),
  ].map(([, link]) => link);
  expect(links.filter(isBroken)).toEqual([]);
});
