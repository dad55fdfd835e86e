/** Digits on their way through `JSON.stringify`, which writes them as a marked string for the caller to unquote. */
export class BareNumber {
  constructor(
    private readonly digits: string,
    private readonly marker: string,
  ) {}

  toJSON(): string {
    return this.marker + this.digits;
  }

  toString(): string {
    return this.digits;
  }
}
