import { fitFormats } from '../../src/simulator/fit-formats.ts';
import type { NamedProject } from '../project.ts';
import type { JobEvent, Outcome } from './protocol.ts';

/** Often enough to show the engine that the worker is alive. */
const REPORT_INTERVAL_MS = 1000;
const SLICE_MS = 10;

/** After an overflow, shows the run while further ones look for formats that fit, then offers those with the warning. */
export function* withFormatsThatFit(
  outcome: Outcome,
  { source, files }: NamedProject,
  core: WebAssembly.Module,
): Generator<JobEvent | undefined, Outcome> {
  const { result } = outcome;
  const first = result.diagnostics.find(({ code }) => code === 'overflow');
  if (!first) return outcome;
  const trials = fitFormats(source, { files }, result.ranges, core);
  let [reportedAtMs, slicedAtMs] = [-Infinity, -Infinity];
  let step = trials.next();
  for (; !step.done; step = trials.next()) {
    const nowMs = performance.now();
    if (nowMs - slicedAtMs < SLICE_MS) continue;
    const isReportDue = nowMs - reportedAtMs >= REPORT_INTERVAL_MS;
    if (isReportDue) reportedAtMs = nowMs;
    yield isReportDue ? { kind: 'progress', fraction: 1, outcome } : undefined;
    slicedAtMs = performance.now();
  }
  const { ranges, fix } = step.value;
  const diagnostics = result.diagnostics.map((item) => (item === first && fix ? { ...item, fixes: [fix] } : item));
  return { ...outcome, result: { ...result, ranges, diagnostics } };
}
