import type { CompileOptions, Override } from '../compiler/elaborate/options.ts';
import { TARGET_IDS, type TargetId } from '../elements/target-ids.ts';
import { didYouMean, listOf } from '../language/near-miss.ts';
import { readSignedNumber } from '../language/number.ts';
import type { Invocation } from './commands.ts';
import { Failure } from './failure.ts';

/** What `--set`, `--stop` and `--target` ask of the compiler. */
export function compileOptionsOf({ options }: Invocation): CompileOptions {
  const [stop] = options.get('stop') ?? [];
  const [target] = options.get('target') ?? [];
  return {
    overrides: Object.fromEntries((options.get('set') ?? []).map(readOverride)),
    ...(stop !== undefined && { stopSeconds: readStop(stop) }),
    ...(target !== undefined && { target: readTarget(target) }),
  };
}

function readSigned(flag: string, text: string): { value: number; unit?: string } {
  const reading = readSignedNumber(text);
  if ('message' in reading) throw new Failure(`${flag}: ${reading.message}`, reading.hint);
  return reading;
}

function readOverride(text: string): [string, Override] {
  const [, name, value] = /^\s*(\w+)\s*=\s*(\S+)\s*$/.exec(text) ?? [];
  if (!name || !value) throw new Failure(`--set: \`${text}\` is not a name and a value.`, 'Write `--set fs=20k`.');
  const truth = ['false', 'true'].indexOf(value.toLowerCase());
  return [name, truth >= 0 ? truth : readSigned('--set', value)];
}

function readStop(text: string): number {
  const { value, unit = 's' } = readSigned('--stop', text);
  if (value > 0 && unit === 's') return value;
  throw new Failure(`--stop: \`${text}\` is not a time above 0.`, 'Write `--stop 5m` for five milliseconds.');
}

function readTarget(text: string): TargetId {
  const id = TARGET_IDS.find((known) => known === text.toLowerCase());
  if (id) return id;
  throw new Failure(
    `There is no target \`${text}\`.`,
    didYouMean(text, TARGET_IDS, `Choose ${listOf(TARGET_IDS, 'or')}.`),
  );
}
