import { hasErrors } from '../../src/language/diagnostic.ts';
import type { Outcome } from '../engine/protocol.ts';
import { formatQuantity } from '../quantity.ts';
import type { RunState } from '../runner.ts';

export interface Status {
  readonly text: string;
  readonly tone: 'plain' | 'good' | 'caution' | 'bad';
}

/** Allows for the stop time's rounding to whole clock ticks. */
const WHOLE_RUN_FRACTION = 1 - 1e-6;

export function describeStatus({ phase, outcome, diagnostics, crashReason }: RunState): Status {
  if (phase === 'running') return { text: 'Running…', tone: 'plain' };
  if (phase === 'crashed') return { text: `The simulator failed: ${crashReason}`, tone: 'bad' };

  const current = outcome?.isStale === false ? outcome.value : undefined;
  if (phase === 'stopped') return { text: current ? `Stopped at ${reached(current)}` : 'Stopped', tone: 'caution' };
  if (current) return describeEnd(current);
  return hasErrors(diagnostics?.value ?? [])
    ? { text: 'Not run: the circuit has errors', tone: 'bad' }
    : { text: 'Nothing to run: add simulate(stop: …)', tone: 'caution' };
}

function describeEnd(outcome: Outcome): Status {
  const { result, stopSeconds } = outcome;
  if (result.reachedSeconds < stopSeconds * WHOLE_RUN_FRACTION)
    return { text: `Fault at ${reached(outcome)}`, tone: 'bad' };

  const simulated = `Simulated ${formatQuantity(stopSeconds, 's')}`;
  const checks = result.measures.flatMap((measure) => measure.expectation ?? []);
  const metCount = checks.filter((check) => check.met).length;
  const text = checks.length > 0 ? `${simulated}, ${metCount} of ${checks.length} checks met` : simulated;
  if (metCount < checks.length || hasErrors(result.diagnostics)) return { text, tone: 'bad' };
  return { text, tone: checks.length > 0 ? 'good' : 'plain' };
}

function reached({ result, stopSeconds }: Outcome): string {
  return `${formatQuantity(result.reachedSeconds, 's')} of ${formatQuantity(stopSeconds, 's')}`;
}
