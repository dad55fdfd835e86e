import { Transform } from 'class-transformer';
import { Field, t } from 'polymapper';
import { newMapper } from '../support';

test("a view keeps the mask that its source's @Transform puts on", () => {
  class Card {
    @Transform(({ value }) => `****${value.slice(-4)}`, { toPlainOnly: true }) number: string = '4242424242424242';
  }
  class CardView {
    @Field(String) number!: string;
  }
  expect(newMapper().toJson(new Card(), t.view(CardView))).toBe('{"number":"****4242"}');
});
