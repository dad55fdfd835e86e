// The generated writer of text, in a process of its own.
import { node } from './run';

const PRELUDE = `
  const { Field, Mapper } = require('polymapper');
  class Note {}
  Field(String)(Note.prototype, 'text');
  const mapper = new Mapper();
  const write = (text) => mapper.toJson(Object.assign(new Note(), { text }), Note);
  for (let count = 0; count < 100; count++) write('usual');
  const stringify = JSON.stringify;
  let calls = 0;
  JSON.stringify = (...args) => (calls++, stringify(...args));
  const report = (texts) => console.log(texts.every((text) => write(text) === stringify({ text })), calls);
`;

const run = (program: string, ...flags: string[]) => node([...flags, '-e', PRELUDE + program], { FORCE_COLOR: '0' });

test('JSON.stringify writes it all where code cannot be generated', () => {
  expect(run("report(['usual'])")).toMatchObject({ stdout: 'true 0\n', stderr: '' });
  expect(run("report(['usual'])", '--disallow-code-generation-from-strings')).toMatchObject({
    stdout: 'true 1\n',
    stderr: '',
  });
});

test('hostile strings are handed over', () => {
  const program = String.raw`report(['a'.repeat(5e6), '"'.repeat(5e6), '","admin":"', '\\', '\ud800', '\0'])`;
  expect(run(program)).toMatchObject({ stdout: 'true 6\n', stderr: '' });
});
