// The same requests to the same controllers: with Nest's classes, with the drop-ins, and with the drop-ins once each
// class has a declaration, or a `@Field` on every validated property. It uses nothing of jest's, so that the package check can run it on Nest 12.
import assert from 'node:assert/strict';
import {
  ClassSerializerInterceptor,
  type ClassSerializerInterceptorOptions,
  ValidationPipe,
  type ValidationPipeOptions,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Mapper } from 'polymapper';
import { MapperSerializerInterceptor, MapperValidationPipe } from 'polymapper/nestjs';
import type { Declaration } from './classes';
import { AGREEING_REQUESTS, agreeingControllers, isCoercedOtherwise } from './agreeing';
import { readingControllers, responses, writingControllers } from './controllers';
import { PIPE_OPTIONS, type Request, REQUESTS, SERIALIZER_OPTIONS } from './requests';
import { type Answer, type Platform, PLATFORMS, serve } from './serve';

interface Outcome extends Answer {
  args?: unknown[];
}
interface Setting {
  platform: Platform;
  pipe?: ValidationPipeOptions;
  serializer?: ClassSerializerInterceptorOptions;
  controllers: typeof readingControllers;
  requests: Request[];
}

/** Without a mapper, Nest's own classes answer. */
async function outcomes(setting: Setting, mapper?: Mapper, declaration: Declaration = 'none'): Promise<Outcome[]> {
  const { platform, pipe, serializer, controllers, requests } = setting;
  let args: unknown[] | undefined;
  const server = await serve(
    { controllers: controllers(declaration, (...given) => (args = given)) },
    (app) => {
      const reflector = app.get(Reflector);
      app.useGlobalPipes(mapper ? new MapperValidationPipe(mapper, pipe) : new ValidationPipe(pipe));
      app.useGlobalInterceptors(
        mapper
          ? new MapperSerializerInterceptor(mapper, reflector, serializer)
          : new ClassSerializerInterceptor(reflector, serializer),
      );
    },
    platform,
  );
  try {
    const all: Outcome[] = [];
    for (const { path, body, contentType } of requests) {
      args = undefined;
      all.push({ ...(await server.send(path, body, contentType)), args });
    }
    return all;
  } finally {
    await server.close();
  }
}

/** A value as one line for each class and leaf in it. Only exact lines tell order, and undefined from absent. */
function lines(value: unknown, exact: boolean, path = ''): string[] {
  if (value === undefined) return exact ? [`${path} = undefined`] : [];
  if (typeof value !== 'object' || value === null) return [`${path} = ${typeof value} ${String(value)}`];
  const kind = Object.getPrototypeOf(value)?.constructor?.name;
  if (kind === 'Date') return [`${path} = Date ${Number(value)}`];
  const children = Object.entries(value).flatMap(([key, item]) => lines(item, exact, `${path}.${key}`));
  return [`${path} is ${kind ?? (exact ? 'bare' : 'Object')}`, ...children];
}

function differences(expected: unknown, actual: unknown, exact: boolean): string[] {
  const [before, after] = [lines(expected, exact), lines(actual, exact)];
  const found = [
    ...before.filter((line) => !after.includes(line)).map((line) => `lost ${line}`),
    ...after.filter((line) => !before.includes(line)).map((line) => `gained ${line}`),
  ];
  return exact && found.length === 0 && before.join() !== after.join() ? ['the order of keys differs'] : found;
}

function differencesOnceDeclared({ odd, path }: Request, nest: Outcome, transformed: Outcome, ours: Outcome): string[] {
  // A refusal stays one, though its words may be the mapper's.
  if (nest.status >= 400) return ours.status === nest.status ? [] : [`${ours.status} in place of ${nest.status}`];
  if (ours.status >= 400) return odd && ours.status < 500 ? [] : [`${ours.status} ${JSON.stringify(ours.body)}`];
  // class-transformer ignores the decorators of a Map's values, so its answer is no measure. These have their own tests.
  if (path === '/map') return [];
  // A class with a declaration arrives as an instance, as it does under `transform`.
  const from = (expected: Outcome) => withoutNewInstances(differences(expected, ours, false));
  return from(nest).length === 0 ? [] : from(transformed);
}

/** An argument may hold an instance where it held a plain object with the same properties. */
function withoutNewInstances(found: string[]): string[] {
  return found.filter((line) => {
    const [, path] = /^\w+ (\.args\S*) is /.exec(line) ?? [];
    return !(found.includes(`lost ${path} is Object`) && found.some((other) => other.startsWith(`gained ${path} is `)));
  });
}

function expectNone(requests: Request[], find: (request: Request, index: number) => string[]): void {
  const report = requests.flatMap((request, index) => {
    const found = find(request, index);
    return found.length > 0 ? [`${request.path} ${JSON.stringify(request.body) ?? ''}\n    ${found.join('; ')}`] : [];
  });
  if (report.length > 0) assert.fail(`Unlike Nest's own classes:\n${report.join('\n')}`);
}

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

type Check = [name: string, run: () => Promise<void>];

function checksOf(title: string, setting: Setting, newMapper: () => Mapper): Check[] {
  const { pipe, requests } = setting;
  const nest = once(() => outcomes(setting));
  const isSameUnderTransform = pipe?.transform || requests !== REQUESTS;
  const transformed = isSameUnderTransform
    ? nest
    : once(() => outcomes({ ...setting, pipe: { ...pipe, transform: true } }));
  const same = async () => {
    const [expected, actual] = [await nest(), await outcomes(setting, newMapper())];
    assert.ok(expected.some(({ status }) => status < 300) && expected.every(({ status }) => status !== 404));
    expectNone(requests, (_, index) => differences(expected[index], actual[index], true));
  };
  const asSafe = (declaration: Declaration) => async () => {
    const [expected, instances] = [await nest(), await transformed()];
    const actual = await outcomes(setting, newMapper(), declaration);
    expectNone(requests, (request, index) =>
      differencesOnceDeclared(request, expected[index], instances[index], actual[index]),
    );
  };
  return [
    [`${title}: the drop-ins answer exactly as Nest does`, same],
    [`${title}: @Mapped keeps requests working, and opens nothing`, asSafe('@Mapped')],
    [`${title}: @Field keeps requests working, and opens nothing`, asSafe('@Field')],
  ];
}

/** The fourth way. Apart from the order of keys, the answers are Nest's under `transform`, error bodies included. */
function agreeingCheck(
  title: string,
  platform: Platform,
  options: ValidationPipeOptions | undefined,
  newMapper: () => Mapper,
): Check {
  const isImplicit = options?.transformOptions?.enableImplicitConversion;
  const requests = AGREEING_REQUESTS.filter((request) => !(isImplicit && isCoercedOtherwise(request)));
  // A validator that its groups turn off agrees with no field, so here those with no group stay on.
  const pipe = { ...options, transform: true, ...(options?.groups && { always: true }) };
  const setting = { platform, pipe, controllers: agreeingControllers, requests };
  const run = async () => {
    const [expected, actual] = [await outcomes(setting), await outcomes(setting, newMapper(), 'every @Field')];
    assert.ok(expected.some(({ status }) => status < 300) && expected.some(({ status }) => status >= 400));
    expectNone(setting.requests, (_, index) => differences(expected[index], actual[index], false));
  };
  return [`${title}: @Field on every validated property changes no answer`, run];
}

/** `isQuick` tries only the first sets of options on Fastify. */
export function comparisons(newMapper: () => Mapper, isQuick = false): Check[] {
  const sets = <T>(all: Record<string, T>, platform: Platform, few: number) =>
    Object.entries(all).slice(0, isQuick && platform === 'Fastify' ? few : undefined);
  const reading = { controllers: readingControllers, requests: REQUESTS };
  const writing = {
    controllers: writingControllers,
    requests: Object.keys(responses('none')).map((path) => ({ path: `/${path}` })),
  };
  return PLATFORMS.flatMap((platform) => [
    ...sets(PIPE_OPTIONS, platform, 2).flatMap(([name, pipe]) =>
      checksOf(`${platform}, reading with ${name}`, { platform, pipe, ...reading }, newMapper),
    ),
    ...sets(PIPE_OPTIONS, platform, 2).map(([name, pipe]) =>
      agreeingCheck(`${platform}, reading with ${name}`, platform, pipe, newMapper),
    ),
    ...sets(SERIALIZER_OPTIONS, platform, 1).flatMap(([name, serializer]) =>
      checksOf(`${platform}, writing with ${name}`, { platform, serializer, ...writing }, newMapper),
    ),
  ]);
}
