import { generate } from '../../src/codegen/index.ts';
import { generateSubcircuit } from '../../src/codegen/subcircuit/index.ts';
import { rateSpans } from '../../src/compiler/control/rate-spans.ts';
import { offerConversions } from '../../src/compiler/discretize/offers.ts';
import { type Circuit, compile } from '../../src/compiler/index.ts';
import { error } from '../../src/language/diagnostic.ts';
import { startSimulation } from '../../src/simulator/index.ts';
import { errorText } from '../error-text.ts';
import { withFormatsThatFit } from './format-search.ts';
import type { GeneratedCode, Job, JobEvent, Outcome, TimeWindow } from './protocol.ts';

const PLOT_BUCKETS = 2048;
const PROGRESS_INTERVAL_MS = 150;
const SLICE_MS = 10;

/** Compiles, generates and simulates. Yields after each slice of work, with an event when there is news. */
export function* runJob(
  { project, subcircuit, window: wanted }: Job,
  core: WebAssembly.Module,
): Generator<JobEvent | undefined> {
  const { diagnostics, circuit } = compile(project.source, { files: project.files });
  yield {
    kind: 'compiled',
    rates: circuit && rateSpans(circuit.control),
    diagnostics,
    code:
      circuit &&
      generateOrReport(() => ({
        ...(subcircuit ? generateSubcircuit(circuit, subcircuit) : generateWithOffers(circuit, project)),
        subcircuits: [...circuit.design.subcircuits.keys()],
      })),
  };
  if (!circuit?.design.run || subcircuit) return yield { kind: 'ended' };

  const { stopSeconds } = circuit.design.run;
  const window: TimeWindow =
    wanted && wanted.toSeconds <= stopSeconds ? wanted : { fromSeconds: 0, toSeconds: stopSeconds };
  const simulation = startSimulation(circuit, core, { plot: { buckets: PLOT_BUCKETS, ...window } });
  const outcome = (): Outcome => ({ result: simulation.result(), window, stopSeconds });

  let reportedAtMs = performance.now();
  let slicedAtMs = reportedAtMs;
  while (simulation.advance()) {
    const nowMs = performance.now();
    if (nowMs - slicedAtMs < SLICE_MS) continue;
    const isReportDue = nowMs - reportedAtMs >= PROGRESS_INTERVAL_MS;
    if (isReportDue) reportedAtMs = nowMs;
    yield isReportDue ? { kind: 'progress', fraction: simulation.progress(), outcome: outcome() } : undefined;
    slicedAtMs = performance.now();
  }
  return yield { kind: 'ended', outcome: yield* withFormatsThatFit(outcome(), project, core) };
}

function generateWithOffers(circuit: Circuit, { name, source }: Job['project']): GeneratedCode {
  const generated = generate(circuit, { name, withOrigins: true });
  return { ...generated, diagnostics: offerConversions(generated.diagnostics, source, circuit) };
}

/** A defect in the C generator must not cost the user the simulation too. */
function generateOrReport(generateCode: () => GeneratedCode): GeneratedCode {
  try {
    return generateCode();
  } catch (thrown) {
    const message = `The C generator failed: ${errorText(thrown)}`;
    const hint = 'This is a defect in Loopsmith. Please report it, with a link to the circuit.';
    return { files: [], diagnostics: [error('internal-error', { start: 0, end: 0 }, message, hint)] };
  }
}
