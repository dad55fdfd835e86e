import { type ClassSerializerInterceptorOptions, HttpException, type ValidationPipeOptions } from '@nestjs/common';
import type { ValidationError } from 'class-validator';

export interface Request {
  path: string;
  body?: unknown;
  contentType?: string;
  /** Input that class-transformer may misread, and so a class with a declaration may refuse. */
  odd?: boolean;
}

const FORM = 'application/x-www-form-urlencoded';
const ann = { name: 'Ann', email: 'Ann@Example.com' };
const home = { city: 'Oslo', zip: '0150' };
const full = { ...ann, age: 30, nick_name: 'a', born: '2000-01-02T00:00:00.000Z', home, others: [home], tags: ['a'] };
const greedy = { ...ann, role: 'admin', isAdmin: true, credit: 9, other: 1, home: { ...home, verified: true } };

export const REQUESTS: Request[] = [
  { path: '/signup', body: ann },
  { path: '/signup', body: full },
  { path: '/signup', body: greedy },
  { path: '/signup', body: { ...ann, extra: { any: [1, { thing: null }] } } },
  { path: '/signup', body: { ...ann, age: null, home: null, born: null } },
  { path: '/signup', body: { ...ann, age: 3 } },
  { path: '/signup', body: { ...ann, age: '30' } },
  { path: '/signup', body: { ...ann, nick: 'by its property name' } },
  { path: '/signup', body: { name: 'A', email: 'no', home: { city: 'x' }, others: [home, {}] } },
  { path: '/signup', body: {} },
  { path: '/signup', body: { ...ann, name: 12 }, odd: true },
  { path: '/signup', body: { ...ann, born: 'never', home: 'Oslo' }, odd: true },
  { path: '/signup', body: [ann], odd: true },
  { path: '/signup', body: { ...ann, ...JSON.parse('{"constructor":{"name":"x"}}') }, odd: true },
  { path: '/wrapped', body: { user: full } },
  { path: '/wrapped', body: {}, odd: true },
  { path: '/login', body: 'user=ann&pin=1234', contentType: FORM },
  { path: '/login', body: 'user=ann&pin=1234&remember=true&other=1', contentType: FORM },
  { path: '/login', body: 'user=ann&pin=x', contentType: FORM, odd: true },
  { path: '/login/ann/1234' },
  { path: '/search' },
  { path: '/search?text=a&page=2&open=false&tag=x&since=2020-01-02' },
  { path: '/search?tag=x&tag=y&other=1' },
  { path: '/search?limit=5' },
  { path: '/search?page=0' },
  { path: `/search?where=${encodeURIComponent('{"city":"Oslo"}')}` },
  { path: '/items/7?on=true&q=1' },
  { path: '/items/x' },
  { path: '/parsed/7' },
  { path: '/since?at=2020-01-02' },
  { path: '/untyped', body: { ids: [1, '2'] } },
  ...['mapped', 'swagger'].flatMap((from) =>
    ['Partial', 'Pick', 'Omit', 'Intersection', 'Nested'].flatMap((name) =>
      [{ name: 'Ann' }, { ...full, ...greedy, city: 'Oslo' }].map((body) => ({ path: `/${from}/${name}`, body })),
    ),
  ),
];

const tree = (errors: ValidationError[]): unknown =>
  errors.map(({ property, constraints, children = [] }) => ({ property, constraints, children: tree(children) }));

export const PIPE_OPTIONS: Record<string, ValidationPipeOptions | undefined> = {
  'no options': undefined,
  whitelist: { whitelist: true },
  'whitelist and transform': { whitelist: true, transform: true },
  'forbidNonWhitelisted and errorHttpStatusCode': {
    whitelist: true,
    forbidNonWhitelisted: true,
    transform: true,
    errorHttpStatusCode: 422,
  },
  'enableImplicitConversion and exceptionFactory': {
    transform: true,
    transformOptions: { enableImplicitConversion: true },
    exceptionFactory: (errors) => new HttpException({ errors: tree(errors) }, 409),
  },
  excludeExtraneousValues: { transform: true, transformOptions: { excludeExtraneousValues: true } },
  groups: { transform: true, groups: ['strict'], transformOptions: { groups: ['admin'] } },
};

export const SERIALIZER_OPTIONS: Record<string, ClassSerializerInterceptorOptions | undefined> = {
  'no options': undefined,
  excludeAll: { strategy: 'excludeAll' },
  excludeExtraneousValues: { excludeExtraneousValues: true },
  'groups, version and excludePrefixes': { groups: ['admin'], version: 2, excludePrefixes: ['_'] },
};
