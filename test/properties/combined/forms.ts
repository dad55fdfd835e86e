// The forms in which a type may use a family: as it is, through a view, in part, or as one of Nest's mapped types.
import { OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { t } from 'polymapper';
import { type Family, type Field, fieldsOf, type Member, optionsOf, type Part, pick } from './drafts';
import { boxed } from './types';
import { partialOf, partOf } from './values';

const someMember = ({ model, base, subtypes }: Family) => (subtypes.length > 0 ? pick(model, subtypes) : base);

/** `keeps` gives a field as the mapped type has it, or undefined where it is left out. */
const mapped =
  (derive: (type: any, chosen: any) => any, keeps: (field: Field, isChosen: boolean) => Field | undefined) =>
  (source: Family): Part => {
    const { model, argument } = source;
    const family: Family = { model, argument, subtypes: [], options: { style: 'property' }, base: undefined! };
    model.afterMappings.push(() => {
      const from = someMember(source);
      const declared = fieldsOf(from).filter(({ declaredAs }) => declaredAs !== 'nothing');
      // As docs/nestjs.md says, a PickType knows its source only through a declaration that it keeps.
      const chosen = declared.filter((field) => field === declared.at(-1) || model.roll(2) === 0);
      const type = class extends derive(
        from.type,
        chosen.map(({ property }) => property),
      ) {};
      Object.defineProperty(type, 'name', { value: `${from.type.name}Mapped${model.members.length}` });
      const { naming, undeclared } = optionsOf(from);
      const member: Member = { family, type, options: { naming, undeclared }, fields: [] };
      member.fields = declared.map((field) => ({
        ...(keeps(field, chosen.includes(field)) ?? {
          ...field,
          declaredAs: 'transient',
          options: {},
          isLeftOut: true,
        }),
        owner: member,
      }));
      model.members.push((family.base = member));
    });
    return partOf(family);
  };

export const FORMS: Record<string, (family: Family) => Part> = {
  whole: partOf,
  inlineEnvelope(family) {
    const part = partOf(family);
    if (family.options.style !== 'adjacent' || family.subtypes.length === 0) return part;
    const inline = pick(family.model, [true, 'in_']);
    return boxed(family.model, part, { fields: { value: { type: part.type, inline } } });
  },
  view(family) {
    const { type, make } = partOf(family);
    const viewed = (value: unknown) => (family.model.viewed.push(value), value);
    return { type: t.view(type), make: () => viewed(make()) };
  },
  partial(family) {
    const member = someMember(family);
    const type = family.argument ? t.generic(member.type, family.argument.type) : member.type;
    return { type: t.partial(type as any), make: () => partialOf(member) };
  },
  partialType: mapped(
    (type) => PartialType(type),
    (field) => ({ ...field, options: { ...field.options, optional: true } }),
  ),
  pickType: mapped(PickType, (field, isChosen) => (isChosen ? field : undefined)),
  omitType: mapped(OmitType, (field, isChosen) => (isChosen ? undefined : field)),
};
