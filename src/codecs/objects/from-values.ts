// mapper.create: an instance from values that are given in code, by property name.
import type { ClassModel } from '../../model/class-model';
import type { FieldModel } from '../../model/field-model';
import { layoutOf } from '../../model/layout';
import { acceptsAbsence } from '../../model/standard-schema';
import { type Bag, cached, type Class, isKeyed, memberOf, ownValue } from '../../values';
import { quote } from '../../wording';
import type { Call } from '../core/call';
import type { Codec, CodecSource } from '../core/codec';
import { FAILED } from '../core/outcome';
import { FieldCodec } from '../fields/field';
import { TagHolder } from '../fields/tag-holder';
import { begin, finish } from './creation';

const known = new WeakMap<ClassModel, Pick<Codec, 'read'>>();

/** Its `read` takes the values as they are, and builds the instance as reading JSON would. */
export function fromValuesCodec(type: Class, codecs: CodecSource): Pick<Codec, 'read'> {
  const model = codecs.model.classModel(codecs.model.builtAs(type));
  codecs.forReading(codecs.model.types.classType(model.type));
  return cached(known, model, () => build(model, codecs));
}

function build(model: ClassModel, codecs: CodecSource): Pick<Codec, 'read'> {
  const built = model.type;
  const tags = [...codecs.model.tagsOf(built)];
  const layout = layoutOf(
    model,
    tags.map(([key]) => ({ key, amongKeys: true })),
  );
  const holders = tags.map(([key, tag]) => ({ tag, holder: new TagHolder(key, model, codecs) }));
  const fields = new Map(model.fields.map((field) => [field.property, new FieldCodec(field, model, codecs)]));
  const holdsTag = (field: FieldModel): boolean => [...layout.tags.values()].some((slot) => slot.field === field);
  // A field that is only written, such as an id, gets its value later.
  const wanted = model.fields.filter(
    (field) => (field.reads || !field.writes) && !holdsTag(field) && !acceptsAbsence(field.type),
  );

  function assign(property: string, value: unknown, target: Bag, call: Call): void {
    const [field, member] = [fields.get(property), memberOf(built, property)];
    const isBehaviour = typeof member?.value === 'function' || (member?.get !== undefined && !member.set);
    if (property === '__proto__' || (isBehaviour && typeof model.create !== 'function' && !field?.field.access)) {
      call.report('undeclared', `${quote(property)} is a method or a getter of ${model.name}; leave it out`, property);
    } else if (field) field.assign(value, target, call);
    else target[property] = value;
  }

  return {
    read(values, call) {
      if (!isKeyed(values)) return call.mismatch(`an object with properties of ${model.name}`, values);
      const target = begin(model, call);
      if (target === FAILED) return FAILED;
      for (const { tag, holder } of holders) call.attempt(() => holder.fill(tag, target, call));
      for (const [property, value] of Object.entries(values)) {
        if (value !== undefined) assign(property, value, target, call);
      }
      for (const { property, label } of wanted.filter((field) => ownValue(values, field.property) === undefined)) {
        const field = fields.get(property)!;
        if (field.nullWhenAbsent) field.assign(null, target, call);
        else if (field.isRequiredOf(target)) {
          call.report(
            'missing',
            `${label} is required; give it a value, or declare it with { optional: true }`,
            property,
          );
        }
      }
      return call.issues.length > 0 ? FAILED : finish(model, target, call);
    },
  };
}
