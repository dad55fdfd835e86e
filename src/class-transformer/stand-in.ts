// `@Type(() => Card)` may hold an entity or a row. class-transformer then writes it by the rules of Card.
import { memberFor } from '../codecs/views/projection';
import { dataPropertiesOf, valueAt } from '../model/accessors';
import { layoutOfObject } from '../model/layout';
import type { Model } from '../model/model';
import { standIn } from '../model/stand-in';
import { type Bag, type Class, isPlainObject } from '../values';

/**
 * Copies the source to a stand-in of `type`, leaving out what the source's class hides in the model `rules`. Returns
 * undefined if no subtype fits.
 */
export function standInFor(source: Bag, type: Class, model: Model, rules: Model): Bag | undefined {
  const position = model.positionOf(model.types.classType(type));
  if (source.constructor === type || (position && source instanceof type)) return source;
  const member = position ? memberFor(source, position, model) : type;
  if (!member) return undefined;
  const [own, target] = [layoutOfObject(source, rules), model.classModel(member)];
  const asked = target.fields.filter(({ isDeclared, property }) => isDeclared || target.supplement.asksFor?.(property));
  const shown = [...new Set([...dataPropertiesOf(source), ...asked.map((field) => field.property)])].filter(
    (property) => property !== 'constructor' && (isPlainObject(source) || !own.hides(property)),
  );
  const bound = (held: unknown): unknown => (typeof held === 'function' ? held.bind(source) : held);
  return standIn(
    target,
    shown.map((property) => [property, bound(valueAt(source, property))]),
  );
}
