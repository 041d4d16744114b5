import { readSource } from '../../compiler/elaborate/read-source.ts';
import { encodeLink, LinkError } from '../../link.ts';
import { DEFAULT_BASE, type Invocation } from '../commands.ts';
import { EXIT, Failure } from '../failure.ts';
import { readInput } from '../input.ts';
import { printOut } from '../print.ts';
import { printDiagnostics } from '../report.ts';

export async function execute({ file, options }: Invocation): Promise<number> {
  const [base = DEFAULT_BASE] = options.get('base') ?? [];
  if (!/^https?:\/\/[^\s?#]+$/i.test(base)) {
    throw new Failure(`--base: \`${base}\` is not the root of a site.`, 'Write it like https://example.org/loopsmith/');
  }
  const input = await readInput(file);
  // A faulty circuit is worth sharing, to ask about it. One that lacks a file is not.
  const missing = readSource(input.source, input.files).diagnostics.filter(({ code }) => code === 'missing-include');
  printDiagnostics(missing, input);
  if (missing.length > 0) return EXIT.fault;
  try {
    printOut(encodeLink(input.source, { base, files: input.files }));
  } catch (failure) {
    throw failure instanceof LinkError ? new Failure(failure.message, failure.hint, EXIT.fault, failure.code) : failure;
  }
  return EXIT.fine;
}
