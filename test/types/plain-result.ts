// Compiled in both decorator modes by `npm run test:types`, and never run.
import { type JsonValue, Mapper, t } from 'polymapper';

// The shape of Prisma's type for a JSON column, which takes no null at the top, and of a call that uses it.
type InputJsonValue = string | number | boolean | InputObject | InputArray | { toJSON(): unknown };
type InputObject = { readonly [Key in string]?: InputJsonValue | null };
type InputArray = readonly (InputJsonValue | null)[];
interface CreateArgs {
  data: { method: { readonly isJsonNull: true } | InputJsonValue; extra?: InputJsonValue };
}
declare function create<Args extends CreateArgs>(args: {
  [Key in keyof Args]: Key extends keyof CreateArgs ? Args[Key] : never;
}): Args;

class Card {
  last4 = '4242';
}
declare const maybe: Card | null;
const [mapper, card] = [new Mapper(), new Card()];

export const columns: InputJsonValue[] = [mapper.toPlain(card), mapper.toPlain([card], [Card], { groups: ['db'] })];
export const column: InputJsonValue = mapper.toPlain(card, { groups: ['db'] });
create({ data: { method: mapper.toPlain(card), extra: mapper.toPlain(card, Card) } });

// @ts-expect-error -- null is written as null
export const absent: InputJsonValue = mapper.toPlain(maybe, t.nullable(Card));
// @ts-expect-error -- the place of the result does not make it a string
export const text: string = mapper.toPlain(card);

// Anywhere else the result is a JsonValue.
export const json: JsonValue = mapper.toPlain(card);
export function narrowed(isCleared: boolean): JsonValue {
  let plain = mapper.toPlain(card);
  if (isCleared) plain = null;
  if (plain === null || typeof plain !== 'object') return plain;
  return Array.isArray(plain) ? plain[0] : plain.last4;
}
export const spread = { ...(mapper.toPlain(card) as object) };
export class Logging extends Mapper {
  override toPlain(value: unknown): JsonValue {
    return super.toPlain(value);
  }
}
