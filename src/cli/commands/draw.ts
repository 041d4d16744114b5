import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { elaborate } from '../../compiler/elaborate/index.ts';
import { didYouMean } from '../../language/near-miss.ts';
import { drawSheet } from '../../schematic/drawing.ts';
import { innerLevels, readSheet } from '../../schematic/read/index.ts';
import { toSvg } from '../../schematic/svg.ts';
import type { Invocation } from '../commands.ts';
import { attempt, EXIT, Failure } from '../failure.ts';
import { readInput } from '../input.ts';
import { STANDARD_OUTPUT, writeAll } from '../print.ts';
import { exitStatusOf, printDiagnostics } from '../report.ts';

export async function execute({ file, options }: Invocation): Promise<number> {
  const [out = '-'] = options.get('out') ?? [];
  const path = options.get('inside')?.[0]?.split('.') ?? [];
  if (/\.(png|pdf|jpe?g)$/i.test(out)) {
    throw new Failure(
      `--out: \`draw\` writes SVG, which ${out} would not be.`,
      'End the name in .svg. The playground exports PNG.',
    );
  }
  const input = await readInput(file);
  if (input.paths.some((read) => resolve(read) === resolve(out))) {
    throw new Failure(`--out: ${out} is part of the circuit.`, 'Choose another name, ending in .svg.');
  }
  const { diagnostics } = elaborate(input.source, { files: input.files });
  printDiagnostics(diagnostics, input);
  const status = exitStatusOf(diagnostics);
  if (status !== EXIT.fine) return status;

  const sheet = readSheet(input.source, path);
  const missing = path[sheet.path.length];
  if (missing !== undefined) {
    const hint = didYouMean(missing, innerLevels(sheet), 'Give the name that its definition has.');
    throw new Failure(`--inside: there is no subcircuit or state \`${missing}\`.`, hint);
  }
  const svg = toSvg(drawSheet(sheet), { isStandalone: true });
  if (out === '-') writeAll(STANDARD_OUTPUT, svg);
  else attempt('write', out, () => writeFileSync(out, svg));
  return status;
}
