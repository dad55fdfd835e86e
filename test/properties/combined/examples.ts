// Plans that few seeds reach, so every run begins with them.
import type { Plan } from './plans';

type Fields = Plan['families'][number]['base']['fields'];

const planOf = (features: Plan['features'], base: Fields, subtypes: Fields[], dice: number[]): Plan => ({
  features,
  definesFields: false,
  givesTag: false,
  families: [
    {
      style: 'property',
      variant: undefined,
      features: [],
      base: { features: [], fields: base },
      subtypes: subtypes.map((fields) => ({ features: [], fields })),
    },
  ],
  root: { leaf: { family: 0, form: 'whole', union: 'alone' }, wrappers: [], count: 1 },
  dice,
});

/** Values that are written and do not come back, as docs/api.md says under "What holds for every call". */
export const EXCEPTIONS: Plan[] = [
  // A nullable value class holds null.
  planOf(
    [],
    [{ property: 'someName', leaf: 'json', wrappers: ['valueClass', 'nullable'], features: [] }],
    [],
    [15, 7, 0],
  ),
  // An undeclared property is written as a near miss of an absent field's key.
  planOf(
    [['pascalCase', '']],
    [{ property: 'id', leaf: 'string', wrappers: [], features: [['undeclared', '']] }],
    [
      [
        {
          property: 'someName',
          leaf: 'string',
          wrappers: [],
          features: [
            ['renamed', 'id'],
            ['optional', ''],
          ],
        },
      ],
    ],
    [0, 15, 0],
  ),
];
