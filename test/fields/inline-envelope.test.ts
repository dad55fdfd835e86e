import { Field, Polymorphic, SubType, t } from 'polymapper';
import { accepts } from '../ajv';
import { expectRoundTrip, issuesOf, make, mistakeOf, newMapper, zoo } from '../support';

const [mapper, strict] = [newMapper(), newMapper({ undeclared: 'error' })];

@Polymorphic({ style: 'adjacent', content: (tag) => String(tag), onUnknown: () => Other })
abstract class Content {}
class Other extends Content {}
@SubType('quote')
class Quote extends Content {
  @Field(String) words!: string;
}
@SubType('divider')
class Divider extends Content {}
class Block {
  @Field(String) id!: string;
  @Field(Content, { inline: true }) content!: Content;
}
const QUOTE = { id: 'b1', type: 'quote', quote: { words: 'hi' } };
const quote = () => make(Block, { id: 'b1', content: make(Quote, { words: 'hi' }) });

test("the tag and the content stand among the owner's keys", () => {
  expectRoundTrip(strict, Block, JSON.stringify(QUOTE), quote());
});

test('so they do with a fixed content key, a prefix, and members that are no classes', () => {
  class Setting {
    @Field(t.oneOf({ text: String, flag: Boolean }, { style: 'adjacent' }), { inline: 'a_' }) value!: string | boolean;
  }
  expectRoundTrip(strict, Setting, '{"a_type":"flag","a_value":false}', make(Setting, { value: false }));
  expect(accepts(strict.jsonSchema(Setting), { a_type: 'flag', a_value: false })).toBe(true);
  expect(accepts(strict.jsonSchema(Setting), { a_type: 'flag', a_value: 'no' })).toBe(false);
});

test("an unknown tag's content goes to the fallback class", () => {
  const json = { id: 'b1', type: 'poll', poll: { votes: 2 } };
  const block = mapper.fromPlain(json, Block);
  expect(block).toStrictEqual(make(Block, { id: 'b1', content: make(Other, { votes: 2 }) }));
  expect(mapper.toPlain(block)).toEqual(json);
  expect(accepts(strict.jsonSchema(Block), json)).toBe(true);
});

test('issues have their real paths, and the content of another tag is one', () => {
  expect(issuesOf(() => mapper.fromPlain({ ...QUOTE, quote: {} }, Block))).toEqual(['missing at quote.words']);
  expect(issuesOf(() => mapper.fromPlain({ id: 'b1' }, Block))).toEqual(['missing_tag at type']);
  expect(issuesOf(() => mapper.fromPlain({ ...QUOTE, divider: {} }, Block))).toEqual(['tag_conflict at divider']);
  expect(accepts(mapper.jsonSchema(Block), { ...QUOTE, quote: {} })).toBe(false);
});

test('a patch merges into the content, or changes the tag', () => {
  const block = quote();
  const { content } = block;
  expect(mapper.update(block, { quote: { words: 'bye' } }).content).toBe(content);
  expect(content).toEqual({ words: 'bye' });
  expect(issuesOf(() => mapper.update(block, { divider: {} }))).toEqual(['tag_conflict at divider']);
  expect(mapper.update(block, { type: 'divider', divider: {}, quote: null }).content).toBeInstanceOf(Divider);
});

test("a patch with no tag merges into a fallback's content, however deep the field is inline", () => {
  class Page {
    @Field(Block, { inline: 'top_' }) top!: Block;
  }
  const block = mapper.update(mapper.fromPlain({ id: 'b1', type: 'poll', poll: { votes: 2, open: true } }, Block), {
    poll: { votes: 3 },
  });
  expect(block).toStrictEqual(make(Block, { id: 'b1', content: make(Other, { votes: 3, open: true }) }));
  expect(mapper.toPlain(block)).toEqual({ id: 'b1', type: 'poll', poll: { votes: 3, open: true } });

  const page = mapper.update(make(Page, { top: block }), { top_poll: { votes: 4 } });
  expect(mapper.toPlain(page)).toEqual({ top_id: 'b1', top_type: 'poll', top_poll: { votes: 4, open: true } });
});

test("a key that is the owner's too is refused", () => {
  const { Animal } = zoo({ style: 'adjacent' });
  class Owner {
    @Field(String) value!: string;
    @Field(Animal, { inline: true }) pet!: object;
  }
  expect(mistakeOf(() => mapper.check(Owner))).toContain('could both take the key "value"');
});
