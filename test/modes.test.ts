import { newMapper, setup, zoo } from './support';

test('the decorators are compiled in the mode that this project names', () => {
  let second: unknown;
  const spy = (_target: unknown, context?: unknown) => void (second = context);
  @spy
  class Probe {}
  expect(typeof second).toBe(setup.legacy ? 'undefined' : 'object');
});

test('code is generated on the generated path, and Function is never touched on the other', () => {
  const { Animal, rex } = zoo();
  const spy = jest.spyOn(globalThis, 'Function');
  const mapper = newMapper();
  const copy = mapper.fromJson(mapper.toJson(rex), Animal);
  const calls = spy.mock.calls.length;
  spy.mockRestore();
  expect(copy).toStrictEqual(rex);
  expect(calls > 0).toBe(setup.generateCode);
});
