import { Field, Polymorphic, SubType, t } from 'polymapper';

export class User {
  @Field(String) name!: string;
}

@Polymorphic('msgType')
export abstract class Message {
  @Field(String) id!: string;
  @Field(User, { optional: true }) sender?: User;
  @Field(Date, { optional: true }) sentAt?: Date;

  abstract preview(): string;
}

@SubType('text')
export class TextMessage extends Message {
  @Field(String) content!: string;

  preview(): string {
    return this.content;
  }
}

@SubType('image')
export class ImageMessage extends Message {
  @Field(String) url!: string;
  @Field(String) size!: string;

  preview(): string {
    return `[image, ${this.size}]`;
  }
}

@SubType('record')
export class RecordMessage extends Message {
  @Field(String) url!: string;
  /** In milliseconds. */
  @Field(t.int) length!: number;

  preview(): string {
    return `[recording, ${this.length / 1000} s]`;
  }
}
