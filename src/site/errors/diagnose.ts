import { generate } from '../../codegen/index.ts';
import { generateSubcircuit, type SubcircuitChoice } from '../../codegen/subcircuit/index.ts';
import { circuitTrial, gapsIn } from '../../codegen/verify/index.ts';
import { subcircuitTrial } from '../../codegen/verify/subcircuit.ts';
import { discretize } from '../../compiler/discretize/index.ts';
import { type Circuit, compile } from '../../compiler/index.ts';
import type { Diagnostic } from '../../language/diagnostic.ts';
import { readNumber } from '../../language/number.ts';
import type { Sources } from '../../language/render-diagnostic.ts';
import { bode, simulate } from '../../simulator/embedded.ts';
import { checkRowCount } from '../../simulator/row-count.ts';
import { type Attempt, textOf } from './entries.ts';

export interface Diagnosis {
  readonly sources: Sources;
  readonly compiled: readonly Diagnostic[];
  /** What the command reports after compiling. It may repeat the compiler's. */
  readonly later: readonly Diagnostic[];
}

type Option = (name: string) => string | undefined;

function numberOf(text = ''): number {
  const reading = readNumber(text);
  if ('value' in reading) return reading.value;
  throw new Error(reading.message);
}

function execute(verb: string, option: Option, circuit: Circuit, { source, files }: Sources): readonly Diagnostic[] {
  const name = option('subcircuit');
  const choice: SubcircuitChoice = { name: name ?? '', form: option('form') === 'psim' ? 'psim' : 'task' };
  switch (verb) {
    case 'check':
      return [];
    case 'run': {
      const refusal = option('csv') && checkRowCount(circuit);
      return refusal ? [refusal] : simulate(circuit).diagnostics;
    }
    case 'gen':
      return (name ? generateSubcircuit(circuit, choice) : generate(circuit)).diagnostics;
    case 'verify': {
      const diagnostics: Diagnostic[] = [];
      const trial = name ? subcircuitTrial(circuit, choice, diagnostics) : circuitTrial(circuit, diagnostics);
      if (!trial) return diagnostics;
      simulate(trial.circuit, { onTaskRun: trial.onTaskRun });
      return [...diagnostics, ...gapsIn(trial.recording(), circuit)];
    }
    case 'bode': {
      const hertz = [numberOf(option('from')), numberOf(option('to'))];
      return bode({ source, hertz, probe: option('probe'), injection: option('inject') }).diagnostics;
    }
    case 'discretize':
      return discretize(source, { files, fs: numberOf(option('fs')), method: 'backward_euler' }).diagnostics;
    default:
      throw new Error(`An example of a diagnostic cannot use \`${verb}\`.`);
  }
}

/** What the attempt's command reports, found through the library so that no process or C compiler is needed. */
export function diagnose({ command, files: [circuitFile, ...included] }: Attempt): Diagnosis {
  const option: Option = (name) => command.find((_, index) => command[index - 1] === `--${name}`);
  const files = Object.fromEntries(included.map(({ name, lines }) => [name, textOf(lines)]));
  const sources = { name: circuitFile?.name ?? '', source: `${textOf(circuitFile?.lines ?? [])}\n`, files };
  const [param, value] = option('set')?.split('=') ?? [];
  const { circuit, diagnostics: compiled } = compile(sources.source, {
    files,
    overrides: param ? { [param]: numberOf(value) } : {},
    stopSeconds: option('stop') ? numberOf(option('stop')) : undefined,
  });
  return { sources, compiled, later: circuit ? execute(command[0] ?? '', option, circuit, sources) : [] };
}
