import { rateSpans } from '../../src/compiler/control/rate-spans.ts';
import type { Work } from '../../src/simulator/analysis/work.ts';
import { Checkpoints } from '../../src/simulator/checkpoints.ts';
import { startSimulation } from '../../src/simulator/index.ts';
import { fitWindow } from '../scope/time-window.ts';
import { withFormatsThatFit } from './format-search.ts';
import { outlineOf } from './outline.ts';
import { type Job, type JobEvent, type Outcome, PLOT_BUCKETS, type RunJob } from './protocol.ts';
import { compileSubject, remember } from './recent-runs.ts';

const PROGRESS_INTERVAL_MS = 150;
const SLICE_MS = 10;

/** Yields after each slice of work, with an event when there is news. */
type Steps<Result = void> = Generator<JobEvent | undefined, Result>;

/** Loads what the job needs. The first plot needs neither the C generator nor the analyses. */
export async function startJob(job: Job, core: WebAssembly.Module): Promise<Steps> {
  if (!('query' in job)) return run(job, core, job.wantsCode ? await import('./generate.ts') : undefined);
  const { QUERIES } = await import('./queries.ts');
  return answer(QUERIES[job.query](job.question as never, core));
}

function* answer(work: Work<unknown>): Steps {
  yield { kind: 'answered', answer: yield* inSlices(work, () => ({ kind: 'working' })) };
}

function* run(job: RunJob, core: WebAssembly.Module, generator?: typeof import('./generate.ts')): Steps {
  const subject = { project: job.project, overrides: job.overrides };
  const { diagnostics, circuit } = compileSubject(subject);
  const outline = circuit && outlineOf(circuit);
  yield {
    kind: 'compiled',
    diagnostics,
    outline,
    rates: circuit && rateSpans(circuit.control),
    code: circuit && generator?.generateOrReport(circuit, job),
  };
  if (!circuit?.design.run || !outline || job.skipsRun) return yield { kind: 'ended' };

  const { stopSeconds } = circuit.design.run;
  const window = (job.window && fitWindow(job.window, stopSeconds)) ?? { fromSeconds: 0, toSeconds: stopSeconds };
  const checkpoints = new Checkpoints();
  if (outline.probes.length > 0) remember(subject, { circuit, core, checkpoints });
  const simulation = startSimulation(circuit, core, { plot: { buckets: PLOT_BUCKETS, ...window }, checkpoints });
  const outcome = (): Outcome => ({ subject, outline, result: simulation.result(), window, stopSeconds });
  function* simulate(): Work<void> {
    while (simulation.advance()) yield;
  }
  yield* inSlices(simulate(), () => ({ kind: 'progress', fraction: simulation.progress(), outcome: outcome() }));
  // The formats that would fit are for the text, not for a slider on its way.
  yield { kind: 'ended', outcome: job.overrides ? outcome() : yield* withFormatsThatFit(outcome(), job.project, core) };
}

function* inSlices<Result>(work: Work<Result>, report: () => JobEvent): Steps<Result> {
  let reportedAtMs = performance.now();
  let slicedAtMs = reportedAtMs;
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    const nowMs = performance.now();
    if (nowMs - slicedAtMs < SLICE_MS) continue;
    const isReportDue = nowMs - reportedAtMs >= PROGRESS_INTERVAL_MS;
    if (isReportDue) reportedAtMs = nowMs;
    yield isReportDue ? report() : undefined;
    slicedAtMs = performance.now();
  }
}
