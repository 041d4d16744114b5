/** Reads the pages in content/errors/. docs/site.md describes their form. */

export interface Line {
  readonly text: string;
  /** It is not in the other side of the example. */
  readonly isChanged: boolean;
}

/** The failing or the fixed side of an example. */
export interface Attempt {
  /** The words after `loopsmith`, without the file. */
  readonly command: readonly string[];
  /** The circuit comes first. */
  readonly files: readonly { readonly name: string; readonly lines: readonly Line[] }[];
}

export interface Example {
  readonly failing: Attempt;
  /** Absent for a reminder, where nothing in the circuit is wrong. */
  readonly fixed?: Attempt;
}

export interface Entry {
  readonly code: string;
  readonly text: string;
  readonly example?: Example;
}

const CIRCUIT_NAME = 'circuit.loop';

function readAttempt(command: string, diff: string, own: string, other: string): Attempt {
  let lines: Line[] = [];
  const files = [{ name: CIRCUIT_NAME, lines }];
  for (const line of diff.trimEnd().split('\n')) {
    if (line.startsWith('=== ')) {
      lines = [];
      files.push({ name: line.slice('=== '.length), lines });
    } else if (line.startsWith(own)) lines.push({ text: line.slice(own.length), isChanged: true });
    else if (!line.startsWith(other)) lines.push({ text: line, isChanged: false });
  }
  return { command: command.split(' '), files };
}

export function readExample(commands: string, diff: string): Example {
  const [failing = '', fixed = failing] = commands.split(' => ');
  const isMended = fixed !== failing || /^[-+] /m.test(diff);
  return {
    failing: readAttempt(failing, diff, '- ', '+ '),
    ...(isMended && { fixed: readAttempt(fixed, diff, '+ ', '- ') }),
  };
}

export function readEntries(page: string): Entry[] {
  const [, ...sections] = page.split(/^## /m);
  return sections.map((text) => {
    const [, commands, diff = ''] = /^```diff (.+)\n([\s\S]*?)^```/m.exec(text) ?? [];
    const code = text.slice(0, text.indexOf('\n'));
    return { code, text, ...(commands && { example: readExample(commands, diff) }) };
  });
}

export function textOf(lines: readonly Line[]): string {
  return lines.map(({ text }) => text).join('\n');
}
