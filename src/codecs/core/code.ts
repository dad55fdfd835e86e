import { once } from '../../values';

/** Source text that is safe to compile. Only `js` and `Scope` make it. */
export class Code {
  constructor(readonly text: string) {}
}

type Part = Code | readonly Code[] | string | number | boolean;

/** Builds code. This is the only way in for keys, tags and names: each string becomes a quoted literal. */
export function js(template: TemplateStringsArray, ...parts: Part[]): Code {
  return new Code(template.reduce((text, piece, index) => text + textOf(parts[index - 1]) + piece));
}

function textOf(part: Part): string {
  if (part instanceof Code) return part.text;
  return typeof part === 'object' ? part.map(textOf).join('\n') : JSON.stringify(part);
}

/** Hands live values to generated code, under names that it makes up. */
export class Scope {
  private readonly names = new Map<unknown, Code>();

  ref(value: unknown): Code {
    if (!this.names.has(value)) this.names.set(value, new Code(`$${this.names.size}`));
    return this.names.get(value)!;
  }

  compile<T>(expression: Code): T {
    const constants = [...this.names.values()].map(({ text }, index) => `const ${text} = values[${index}];`);
    // eslint-disable-next-line no-new-func -- the one place where code is compiled
    const make = new Function('values', `'use strict';\n${constants.join('\n')}\nreturn ${expression.text}`);
    return (make as (values: unknown[]) => T)([...this.names.keys()]);
  }
}

/** False under a content security policy, or `node --disallow-code-generation-from-strings`. */
export const canGenerate = once((): boolean => {
  try {
    return new Scope().compile<boolean>(js`true`);
  } catch {
    return false;
  }
});
