export type { Decorator, FieldDecorator } from './declare/decorator-types';
export { Field, Mapped, Polymorphic, PostConstruct, SubType, Transient } from './declare/decorators';
export { type Mapping, mapping } from './declare/mapping';
export type {
  ClassOptions,
  FieldOptions,
  MappingOptions,
  Naming,
  PolymorphicOptions,
  SubTypeOptions,
  Undeclared,
} from './declare/options';
export { t } from './declare/t';
export type {
  Adapter,
  AdapterContext,
  ClassAdapterContext,
  ConcreteClass,
  Infer,
  JsonValue,
  Tag,
  TypeDef,
  TypeRef,
} from './declare/types';
export { type Issue, type IssueCode, MappingError, ModelError } from './errors';
export { Mapper } from './mapper';
export type {
  CallOptions,
  JsonSchemaOptions,
  MapperOptions,
  ReadStreamOptions,
  SchemaOptions,
  StreamOptions,
  WriteOptions,
} from './options';
export type { Schema } from './schema/standard-schema';
export type { Class } from './values';
