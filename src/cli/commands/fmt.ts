import { readFileSync, writeFileSync } from 'node:fs';
import { encodeLike } from '../../language/decode-text.ts';
import { format } from '../../language/format.ts';
import type { Invocation } from '../commands.ts';
import { attempt, EXIT, Failure } from '../failure.ts';
import { readInput } from '../input.ts';
import { STANDARD_OUTPUT, writeAll } from '../print.ts';
import { printDiagnostics } from '../report.ts';

export async function execute({ file, options }: Invocation): Promise<number> {
  const input = await readInput(file);
  const { text, diagnostics } = format(input.source);
  printDiagnostics(diagnostics, input);
  if (diagnostics.length > 0) return EXIT.fault;

  const [path] = input.paths;
  if (options.has('check')) {
    if (text === input.source) return EXIT.fine;
    throw new Failure(`${input.name} is not in the canonical format.`, 'Run `loopsmith fmt` on it.', EXIT.fault);
  }
  if (path === undefined) writeAll(STANDARD_OUTPUT, text);
  else if (text !== input.source)
    attempt('write', path, () => writeFileSync(path, encodeLike(readFileSync(path), text)));
  return EXIT.fine;
}
