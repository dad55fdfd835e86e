// Part of FHIR R5. Elements that are not declared here are copied in both directions.
import { Field, Mapped, Polymorphic, SubType, t } from 'polymapper';

const optional = { optional: true } as const;
/** A decimal's precision is data: 1.0 is not 1.00. */
const decimal = t.decimal({ as: 'number' });

export class Coding {
  @Field(String, optional) system?: string;
  @Field(String, optional) code?: string;
  @Field(String, optional) display?: string;
}

export class CodeableConcept {
  @Field([Coding], optional) coding?: Coding[];
  @Field(String, optional) text?: string;
}

export class Quantity {
  @Field(decimal, optional) value?: string;
  @Field(String, optional) unit?: string;
  @Field(String, optional) code?: string;
}

/** Times stay strings: FHIR allows a year or a month alone, and keeps the offset. */
export class Period {
  @Field(String, optional) start?: string;
  @Field(String, optional) end?: string;
}

export class Reference {
  @Field(String, optional) reference?: string;
  @Field(String, optional) display?: string;
}

/** A choice such as `value[x]`. Its one key is the field's prefix and then the tag: `valueQuantity`. */
@Polymorphic({ style: 'wrapper-object' })
export abstract class Value {
  abstract value: unknown;
}

@SubType('Boolean')
@Mapped({ value: 'value' })
export class BooleanValue extends Value {
  @Field(Boolean) value!: boolean;
}

@SubType('Integer')
@Mapped({ value: 'value' })
export class IntegerValue extends Value {
  @Field(t.int) value!: number;
}

@SubType('Decimal')
@Mapped({ value: 'value' })
export class DecimalValue extends Value {
  @Field(decimal) value!: string;
}

@SubType('String')
@Mapped({ value: 'value' })
export class StringValue extends Value {
  @Field(String) value!: string;
}

@SubType('Code')
@Mapped({ value: 'value' })
export class CodeValue extends Value {
  @Field(String) value!: string;
}

@SubType('Uri')
@Mapped({ value: 'value' })
export class UriValue extends Value {
  @Field(String) value!: string;
}

@SubType('Uuid')
@Mapped({ value: 'value' })
export class UuidValue extends Value {
  @Field(String) value!: string;
}

@SubType('DateTime')
@Mapped({ value: 'value' })
export class DateTimeValue extends Value {
  @Field(String) value!: string;
}

@SubType('Quantity')
@Mapped({ value: 'value' })
export class QuantityValue extends Value {
  @Field(Quantity) value!: Quantity;
}

@SubType('Age')
@Mapped({ value: 'value' })
export class AgeValue extends Value {
  @Field(Quantity) value!: Quantity;
}

@SubType('CodeableConcept')
@Mapped({ value: 'value' })
export class CodeableConceptValue extends Value {
  @Field(CodeableConcept) value!: CodeableConcept;
}

@SubType('Period')
@Mapped({ value: 'value' })
export class PeriodValue extends Value {
  @Field(Period) value!: Period;
}

@SubType('Reference')
@Mapped({ value: 'value' })
export class ReferenceValue extends Value {
  @Field(Reference) value!: Reference;
}

export abstract class Element {
  @Field(() => [Extension], optional) extension?: Extension[];
  @Field(() => [Extension], optional) modifierExtension?: Extension[];
}

export class Extension extends Element {
  @Field(String) url!: string;
  @Field(Value, { inline: 'value', optional: true }) value?: Value;
}

@Polymorphic('resourceType')
export abstract class Resource {
  @Field(String, optional) id?: string;
}

export abstract class DomainResource extends Resource {
  @Field([Resource], optional) contained?: Resource[];
  @Field([Extension], optional) extension?: Extension[];
  @Field([Extension], optional) modifierExtension?: Extension[];
}

export class BundleEntry extends Element {
  @Field(String, optional) fullUrl?: string;
  @Field(Resource, optional) resource?: Resource;
}

@SubType()
export class Bundle extends Resource {
  @Field(String) type!: string;
  @Field([BundleEntry], optional) entry?: BundleEntry[];
}

export class Parameter extends Element {
  @Field(String) name!: string;
  @Field(Value, { inline: 'value', optional: true }) value?: Value;
  @Field(Resource, optional) resource?: Resource;
  @Field(() => [Parameter], optional) part?: Parameter[];
}

@SubType()
export class Parameters extends Resource {
  @Field([Parameter], optional) parameter?: Parameter[];
}

@SubType()
export class Basic extends DomainResource {
  @Field(CodeableConcept) code!: CodeableConcept;
  @Field(Reference, optional) subject?: Reference;
}

@SubType()
export class Patient extends DomainResource {
  @Field(String, optional) birthDate?: string;
  @Field(t.union(BooleanValue, DateTimeValue), { inline: 'deceased', optional: true }) deceased?: Value;
}

export class ReferenceRange extends Element {
  @Field(Quantity, optional) low?: Quantity;
  @Field(Quantity, optional) high?: Quantity;
}

export class ObservationComponent extends Element {
  @Field(CodeableConcept) code!: CodeableConcept;
  @Field(Value, { inline: 'value', optional: true }) value?: Value;
}

@SubType()
export class Observation extends DomainResource {
  @Field(String) status!: string;
  @Field(CodeableConcept) code!: CodeableConcept;
  @Field(Reference, optional) subject?: Reference;
  @Field(Value, { inline: 'effective', optional: true }) effective?: Value;
  @Field(Value, { inline: 'value', optional: true }) value?: Value;
  @Field([ReferenceRange], optional) referenceRange?: ReferenceRange[];
  @Field([ObservationComponent], optional) component?: ObservationComponent[];
}

@SubType()
export class DiagnosticReport extends DomainResource {
  @Field(String) status!: string;
  @Field(CodeableConcept) code!: CodeableConcept;
  @Field(Value, { inline: 'effective', optional: true }) effective?: Value;
  @Field([Reference], optional) result?: Reference[];
}

export class QuestionnaireItem extends Element {
  @Field(String, optional) linkId?: string;
  @Field(String, optional) text?: string;
  @Field(() => [QuestionnaireItem], optional) item?: QuestionnaireItem[];
}

@SubType()
export class Questionnaire extends DomainResource {
  @Field([QuestionnaireItem], optional) item?: QuestionnaireItem[];
}

export class ExpansionParameter extends Element {
  @Field(String) name!: string;
  @Field(Value, { inline: 'value', optional: true }) value?: Value;
}

export class Expansion extends Element {
  @Field(t.int, optional) total?: number;
  @Field([ExpansionParameter], optional) parameter?: ExpansionParameter[];
}

@SubType()
export class ValueSet extends DomainResource {
  @Field(Expansion, optional) expansion?: Expansion;
}
