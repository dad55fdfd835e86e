// Jupyter notebooks (nbformat 4). Cells and outputs of a future version go to fallback classes, and are written back whole.
import { Field, type JsonValue, Mapped, Polymorphic, SubType, t } from 'polymapper';

/** Text is one string, or a list of lines. */
const Lines = t.union(String, [String]);
type Lines = string | string[];
const joined = (lines: Lines = ''): string => (typeof lines === 'string' ? lines : lines.join(''));

const Metadata = t.record(t.json);
type Metadata = Record<string, JsonValue>;

@Polymorphic({ property: 'output_type', onUnknown: () => UnknownOutput })
@Mapped({ naming: 'snake_case' })
export abstract class Output {
  abstract plainText(): string;
}

@SubType('stream')
export class StreamOutput extends Output {
  @Field(String) name!: string;
  @Field(Lines) text!: Lines;

  plainText(): string {
    return joined(this.text);
  }
}

@SubType('display_data')
export class DisplayData extends Output {
  /** By MIME type. */
  @Field(t.record(t.json)) data!: Record<string, JsonValue>;
  @Field(Metadata, { optional: true }) metadata?: Metadata;

  plainText(): string {
    return joined(this.data['text/plain'] as Lines | undefined);
  }
}

@SubType('execute_result')
export class ExecuteResult extends DisplayData {
  @Field(t.nullable(t.int)) executionCount!: number | null;
}

@SubType('error')
export class ErrorOutput extends Output {
  @Field(String) ename!: string;
  @Field(String) evalue!: string;
  @Field([String]) traceback!: string[];

  plainText(): string {
    return `${this.ename}: ${this.evalue}`;
  }
}

export class UnknownOutput extends Output {
  @Field(String) outputType!: string;

  plainText(): string {
    return `[${this.outputType}]`;
  }
}

@Polymorphic({ property: 'cell_type', onUnknown: () => UnknownCell })
@Mapped({ naming: 'snake_case' })
export abstract class Cell {
  @Field(String, { optional: true }) id?: string;
  @Field(Metadata) metadata!: Metadata;
  @Field(Lines, { optional: true }) source?: Lines;

  plainText(): string {
    return joined(this.source);
  }
}

@SubType('markdown')
export class MarkdownCell extends Cell {}

@SubType('raw')
export class RawCell extends Cell {}

@SubType('code')
export class CodeCell extends Cell {
  @Field(t.nullable(t.int)) executionCount!: number | null;
  @Field([Output]) outputs!: Output[];

  override plainText(): string {
    return [super.plainText(), ...this.outputs.map((output) => output.plainText())].join('\n');
  }
}

export class UnknownCell extends Cell {}

@Mapped({ naming: 'snake_case' })
export class Notebook {
  @Field([Cell]) cells!: Cell[];
  @Field(Metadata) metadata!: Metadata;
  @Field(t.int) nbformat!: number;
  @Field(t.int) nbformatMinor!: number;
}
