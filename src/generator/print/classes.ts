import { cached } from '../../values';
import { type ClassPlan, type FieldPlan, isDeclared, isSameType, lineageOfPlan, type PlannedType } from '../plan/plan';
import { alternatives, docOf, indented, list, literalOf } from './text';
import { narrows, type TypePrinter } from './types';

/** Prints classes. A subclass prints only what differs from its parent. */
export class ClassPrinter {
  /** For each field, the types that subclasses give it and that TypeScript would not take as narrower. */
  private readonly widened = new Map<FieldPlan, PlannedType[]>();
  private readonly parents: ReadonlySet<ClassPlan | undefined>;

  constructor(
    classes: readonly ClassPlan[],
    private readonly types: TypePrinter,
  ) {
    this.parents = new Set(classes.map(({ parent }) => parent));
    for (const plan of classes) {
      for (const { key, type } of redeclaredIn(plan)) {
        for (const inherited of lineageOfPlan(plan.parent!).flatMap(({ fields }) => fields.get(key) ?? [])) {
          if (!narrows(type, inherited.type)) cached(this.widened, inherited, () => []).push(type);
        }
      }
    }
  }

  print(plan: ClassPlan): string {
    const { name, parent, fields, rest, starts, membership } = plan;
    const isAbstract = starts ? !starts.subtypes.includes(plan) : membership?.tags.length === 0;
    const members = [
      ...this.narrowedTag(plan),
      ...[...fields.values()].filter(({ key }) => !parent?.fields.has(key)).map((field) => this.field(field)),
      // Standard decorators are not allowed on a redeclared property, so `@Mapped` has its type.
      ...redeclaredIn(plan).map(
        (field) => `${docOf(field.description, field.isDeprecated)}declare ${this.property(field, '')};`,
      ),
      ...(rest && !parent?.rest ? [this.rest(rest)] : []),
    ];
    const body =
      members.length === 0
        ? '{}'
        : `{\n${indented(members.join(members.some((member) => member.includes('\n')) ? '\n\n' : '\n'))}\n}`;
    const description = plan.isFallback
      ? 'Stands for a kind that the description does not have. It keeps every key.'
      : plan.description;
    const head = `export ${isAbstract ? 'abstract ' : ''}class ${name}${parent ? ` extends ${parent.name}` : ''}`;
    return `${docOf(description, plan.schema?.isDeprecated)}${this.decorators(plan)
      .map((text) => `@${text}\n`)
      .join('')}${head} ${body}`;
  }

  private decorators(plan: ClassPlan): string[] {
    const { starts, membership, parent, refusesOtherKeys = false } = plan;
    const tags = membership?.tags.map(literalOf) ?? [];
    const redeclared = redeclaredIn(plan).map((field) => {
      const type = this.types.expression(field.type);
      return `${field.property}: ${field.isOptional ? list('{', [`type: ${type}`, 'optional: true'], '}') : type}`;
    });
    const options = [
      // A fallback class must keep every key, whatever the mapper's own setting is.
      ...(refusesOtherKeys === (parent?.refusesOtherKeys ?? false) && !plan.isFallback
        ? []
        : [`undeclared: '${refusesOtherKeys ? 'error' : 'copy'}'`]),
      ...(redeclared.length > 0 ? [list('fields: {', redeclared, '}')] : []),
    ];
    const key = starts && literalOf(starts.key);
    const base = starts?.fallback
      ? list('{', [`property: ${key}`, `onUnknown: () => ${starts.fallback.name}`], '}')
      : key;
    return [
      ...(base ? [this.types.call('Polymorphic', [base])] : []),
      ...(tags.length > 0 ? [this.types.call('SubType', [tags.length > 1 ? list('[', tags, ']') : tags[0]])] : []),
      ...(options.length > 0 ? [this.types.call('Mapped', [list('{', options, '}')])] : []),
    ];
  }

  /** Only a class with no subclasses can promise which tag it has. */
  private narrowedTag(plan: ClassPlan): string[] {
    const { membership, fields, starts } = plan;
    if (!membership?.tags.length || starts || this.parents.has(plan)) return [];
    return [
      `declare ${fields.get(membership.hierarchy.key)!.property}:${alternatives(membership.tags.map(literalOf))};`,
    ];
  }

  private field(field: FieldPlan): string {
    const { key, property, type, isOptional, description, isDeprecated } = field;
    const options = [
      ...(key === property ? [] : [`name: ${literalOf(key)}`]),
      ...(isOptional ? ['optional: true'] : []),
    ];
    const args = [this.types.expression(type), ...(options.length > 0 ? [`{ ${options.join(', ')} }`] : [])];
    return docOf(description, isDeprecated) + decorated(args, `${this.property(field, '!')};`, this.types);
  }

  private rest(field: FieldPlan): string {
    const declaration = `${this.property(field, '')} = {};`;
    return (
      docOf('The keys that have no field of their own.') +
      decorated([this.types.expression(field.type), '{ inline: true }'], declaration, this.types)
    );
  }

  private property(field: FieldPlan, mark: string): string {
    const { types } = this;
    const all = [field.type, ...(this.widened.get(field) ?? [])];
    const annotations = [...new Set(all.flatMap((type) => types.annotations(type)))];
    // Under `emitDecoratorMetadata`, the bare name of a later class would be evaluated too early.
    const isTooEarly = all.some(
      (type) => types.isForward(type) && isDeclared(type.kind === 'nullable' ? type.item : type),
    );
    const text = isTooEarly ? ` ${types.use('Later')}<${annotations.join(' | ')}>` : alternatives(annotations);
    return `${field.property}${field.isOptional ? '?' : mark}:${text}`;
  }
}

function redeclaredIn({ fields, parent }: ClassPlan): FieldPlan[] {
  return [...fields.values()].filter(({ key, type, isOptional }) => {
    const inherited = parent?.fields.get(key);
    return inherited && (!isSameType(type, inherited.type) || isOptional !== inherited.isOptional);
  });
}

function decorated(args: readonly string[], declaration: string, types: TypePrinter): string {
  const line = `@${types.use('Field')}(${args.join(', ')})`;
  const decorator = line.length <= 118 && !line.includes('\n') ? line : `@${types.call('Field', args)}`;
  const fits = decorator.length + declaration.length < 118 && !`${decorator}${declaration}`.includes('\n');
  return `${decorator}${fits ? ' ' : '\n'}${declaration}`;
}
