import type { Design, Injection } from '../../../compiler/design.ts';
import { elaborate } from '../../../compiler/elaborate/index.ts';
import { type CompileOptions, lowerDesign } from '../../../compiler/index.ts';
import { type Diagnostic, error, NOWHERE, warning } from '../../../language/diagnostic.ts';
import { listOf } from '../../../language/near-miss.ts';
import { formatEngineering } from '../../../language/number.ts';
import { findProbe, unknownProbe } from '../probes.ts';
import { drivingHertz } from '../rhythms.ts';
import type { Work } from '../work.ts';
import { excite, type Sine } from './excite.ts';
import { findSteadyState } from './steady-state.ts';

/** Plain data, as is the plan, so both can be posted to a worker. */
export interface BodeRequest {
  readonly source: string;
  readonly options?: Omit<CompileOptions, 'registry' | 'deviation'>;
  /** Rising. */
  readonly hertz: readonly number[];
  /** The name of an injection point. It may be left out where there is only one. */
  readonly injection?: string;
  /** A probe as written. Its response is measured in place of the loop gain. */
  readonly probe?: string;
  /** What the probe is divided by: the injected sine, which is the default, or the injection point's output. */
  readonly per?: 'sine' | 'out';
}

/** What all the frequencies of one measurement share. */
export interface BodePlan {
  readonly request: BodeRequest;
  readonly injection: Injection;
  /** An index into the design's probes. */
  readonly probe?: number;
  /** Absent for a continuous signal. */
  readonly samplingHertz?: number;
  /** Of anything that drives the circuit; 0 if nothing does. */
  readonly fastestHertz: number;
  readonly steadySeconds: number;
}

export function* planBode(
  request: BodeRequest,
  core: WebAssembly.Module,
): Work<{ plan?: BodePlan; diagnostics: Diagnostic[] }> {
  const { design, diagnostics } = elaborate(request.source, request.options);
  const circuit = design && lowerDesign(design, diagnostics).circuit;
  const injection = circuit && chooseInjection(circuit.design, request.injection, diagnostics);
  if (!design || !circuit || !injection) return { diagnostics };
  const probe = request.probe === undefined ? undefined : findProbe(design, request.probe);
  if (request.probe !== undefined && probe === undefined)
    return { diagnostics: [...diagnostics, unknownProbe(design, request.probe)] };

  const found: Diagnostic[] = [];
  const steadySeconds = yield* findSteadyState(design, injection, core, found);
  diagnostics.push(...found.filter(({ message }) => !diagnostics.some((known) => known.message === message)));
  if (steadySeconds === undefined) return { diagnostics };
  const samplingHertz = samplingHertzOf(design, injection);
  if (samplingHertz && request.hertz.some((hertz) => hertz > (samplingHertz / 2) * (1 + 1e-9))) {
    const limit = formatEngineering(samplingHertz / 2, 'Hz');
    const message = `\`${injection.name}\` is sampled, so above ${limit} it sees only a mirror image of a lower frequency.`;
    diagnostics.push(warning('above-nyquist', injection.span, message, `End the range at ${limit} or below.`));
  }
  const fastestHertz = Math.max(0, ...drivingHertz(circuit));
  return { plan: { request, injection, probe, samplingHertz, fastestHertz, steadySeconds }, diagnostics };
}

function chooseInjection(
  { injections }: Design,
  wanted: string | undefined,
  diagnostics: Diagnostic[],
): Injection | undefined {
  const chosen = injections.filter(({ name }) => wanted === undefined || name === wanted);
  if (chosen.length === 1) return chosen[0];
  const names = injections.map(({ name }) => name);
  if (names.length === 0) {
    const hint = 'Put one in the loop, as in `u = inject(Kp * err, amplitude: 0.1)`.';
    diagnostics.push(error('no-injection', NOWHERE, 'The circuit has no injection point.', hint));
  } else {
    const message =
      wanted === undefined ? 'The circuit has several injection points.' : `There is no injection point \`${wanted}\`.`;
    const hint = `Choose ${listOf(names, 'or')}; on the command line, with \`--inject\`.`;
    diagnostics.push(error('which-injection', injections[0]?.span ?? NOWHERE, message, hint));
  }
  return undefined;
}

function samplingHertzOf(design: Design, injection: Injection): number | undefined {
  const rateOfOutput = (sine?: Sine): { hertz?: number; lateCount: number } => {
    const watched = excite(design, injection, [], 1, sine);
    const { circuit, diagnostics } = lowerDesign(watched);
    const output = watched.probes[1] && circuit?.control.boundary.outputs.get(watched.probes[1].signal);
    const hertz = output?.kind === 'held' ? circuit?.control.tasks[output.task]?.rateHz : undefined;
    return { hertz, lateCount: diagnostics.filter(({ code }) => code === 'mixed-sampling').length };
  };
  const plain = rateOfOutput();
  if (plain.hertz) return plain.hertz;
  // A constant, such as a reference, belongs to whatever it joins. A continuous sine would delay sampled terms there.
  const excited = (isSampled: boolean) => rateOfOutput({ hertz: 1, amplitude: 1, isSampled });
  return excited(false).lateCount > plain.lateCount ? excited(true).hertz : undefined;
}
