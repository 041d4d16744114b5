import { writeFileSync } from 'node:fs';
import { discretize } from '../../compiler/discretize/index.ts';
import { METHODS, type Method } from '../../compiler/discretize/polynomials.ts';
import { compile } from '../../compiler/index.ts';
import { listOf } from '../../language/near-miss.ts';
import { readNumber } from '../../language/number.ts';
import type { Invocation } from '../commands.ts';
import { attempt, Failure } from '../failure.ts';
import { readInput } from '../input.ts';
import { printOut } from '../print.ts';
import { exitStatusOf, printDiagnostics } from '../report.ts';

function readRate(text: string): number | string {
  if (/^[A-Za-z_]\w*$/.test(text)) return text;
  const reading = readNumber(text);
  if ('value' in reading && reading.value > 0 && (reading.unit ?? 'Hz') === 'Hz') return reading.value;
  throw new Failure(`--fs: \`${text}\` is not a frequency above 0.`, 'Write `--fs 20k`, or the name of a param.');
}

function readMethod(text: string): Method {
  const methods = Object.keys(METHODS) as Method[];
  const method = methods.find((name) => [name, METHODS[name].word].some((word) => word === text.toLowerCase()));
  if (method) return method;
  throw new Failure(`--method: there is no method \`${text}\`.`, `Choose ${listOf(methods, 'or')}.`);
}

export async function execute({ file, options }: Invocation): Promise<number> {
  const fs = readRate(options.get('fs')?.[0] ?? '');
  const method = readMethod(options.get('method')?.[0] ?? 'backward_euler');
  const [out = '-'] = options.get('out') ?? [];
  const input = await readInput(file);
  const { files } = input;
  const { source, diagnostics } = discretize(input.source, { fs, method, files, blocks: options.get('block') });
  printDiagnostics(diagnostics, input);
  if (source === undefined) return exitStatusOf(diagnostics);

  if (out === '-') printOut(source.replace(/\n$/, ''));
  else attempt('write', out, () => writeFileSync(out, source));
  const remaining = compile(source, { files }).diagnostics;
  printDiagnostics(remaining, { name: out === '-' ? '<stdout>' : out, source, files });
  return exitStatusOf(remaining);
}
