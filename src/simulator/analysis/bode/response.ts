import { type Diagnostic, error, warning } from '../../../language/diagnostic.ts';
import { formatEngineering } from '../../../language/number.ts';
import { magnitude, radiansOf } from '../complex.ts';
import type { BodePlan } from './plan.ts';
import type { BodePoint } from './point.ts';

/** Puts measured points together as a Bode plot. */

/** Gain and phase are NaN where the measurement could not be trusted. */
export interface BodeRow {
  readonly hertz: number;
  readonly gainDb: number;
  readonly phaseDegrees: number;
}

/** Interpolated between neighbouring rows. Where there are several crossings, each is the one nearest instability. */
export interface Margins {
  readonly phase?: { readonly hertz: number; readonly degrees: number };
  readonly gain?: { readonly hertz: number; readonly db: number };
}

export interface FrequencyResponse {
  readonly rows: readonly BodeRow[];
  /** Empty for the response to a probe. */
  readonly margins: Margins;
  readonly diagnostics: readonly Diagnostic[];
}

const nearestTurn = (degrees: number, to: number): number => degrees - 360 * Math.round((degrees - to) / 360);

/** `added` points count towards the margins, and get no rows. */
export function assembleResponse(
  plan: BodePlan,
  asked: readonly BodePoint[],
  added: readonly BodePoint[] = [],
): FrequencyResponse {
  const points = [...asked, ...added].sort((a, b) => a.hertz - b.hertz);
  const isLoop = plan.probe === undefined;
  // A loop with two integrators starts near -180°, on either side of it.
  let lastDegrees = isLoop ? -90 : 0;
  const rows = points.map((point): BodeRow => {
    if (point.status !== 'measured') return { hertz: point.hertz, gainDb: Number.NaN, phaseDegrees: Number.NaN };
    lastDegrees = nearestTurn((radiansOf(point.response) * 180) / Math.PI, lastDegrees);
    return { hertz: point.hertz, gainDb: 20 * Math.log10(magnitude(point.response)), phaseDegrees: lastDegrees };
  });
  const unmirrored = rows.filter(({ hertz }) => hertz <= ((plan.samplingHertz ?? Infinity) / 2) * (1 + 1e-9));
  return {
    rows: rows.filter((_, index) => !added.includes(points[index] as BodePoint)),
    margins: isLoop ? findMargins(unmirrored) : {},
    diagnostics: explain(
      plan,
      points.filter((point) => !added.includes(point)),
    ),
  };
}

/** At half the sampling rate the phase touches -180° and turns back, which is as much a crossing as any. */
const TOUCHING_DEGREES = 0.05;

function findMargins(rows: readonly BodeRow[]): Margins {
  let { phase, gain }: Margins = {};
  rows.slice(1).forEach((high, index) => {
    const low = rows[index] as BodeRow;
    const between = (fraction: number): BodeRow => ({
      hertz: low.hertz * (high.hertz / low.hertz) ** fraction,
      gainDb: low.gainDb + (high.gainDb - low.gainDb) * fraction,
      phaseDegrees: low.phaseDegrees + (high.phaseDegrees - low.phaseDegrees) * fraction,
    });
    if (low.gainDb > 0 ? high.gainDb <= 0 : low.gainDb <= 0 && high.gainDb > 0) {
      const { hertz, phaseDegrees } = between(low.gainDb / (low.gainDb - high.gainDb));
      const degrees = nearestTurn(phaseDegrees + 180, 0);
      if (!phase || Math.abs(degrees) < Math.abs(phase.degrees)) phase = { hertz, degrees };
    }
    const lowOff = nearestTurn(low.phaseDegrees + 180, 0);
    const highOff = lowOff + high.phaseDegrees - low.phaseDegrees;
    if (Math.abs(lowOff) > TOUCHING_DEGREES && highOff * Math.sign(lowOff) <= TOUCHING_DEGREES) {
      const { hertz, gainDb } = between(Math.min(lowOff / (lowOff - highOff), 1));
      if (!gain || Math.abs(gainDb) < Math.abs(gain.db)) gain = { hertz, db: -gainDb };
    }
  });
  return { phase, gain };
}

const MOST_NAMED_FREQUENCIES = 4;

function frequenciesOf(points: readonly BodePoint[]): string {
  const names = points.map(({ hertz }) => formatEngineering(hertz, 'Hz', 4));
  return names.length <= MOST_NAMED_FREQUENCIES
    ? names.join(', ')
    : `${names.length} points from ${names[0]} to ${names.at(-1)}`;
}

function explain({ injection, probe }: BodePlan, points: readonly BodePoint[]): Diagnostic[] {
  const complain = points.some(({ status }) => status === 'measured') ? warning : error;
  const about = (which: (point: BodePoint) => boolean, code: string, what: string, hint: string): Diagnostic[] => {
    const affected = points.filter(which);
    return affected.length > 0 ? [complain(code, injection.span, `At ${frequenciesOf(affected)}, ${what}`, hint)] : [];
  };
  const fault = points.find((point) => point.status === 'fault');
  return [
    ...about(
      (point) => point.status === 'measured' && point.amplitude < injection.amplitude,
      'loop-saturates',
      `the loop saturates with an amplitude of ${injection.amplitude}, so a smaller one was used.`,
      'Lower `amplitude`.',
    ),
    ...about(
      ({ status }) => status === 'nonlinear',
      'loop-saturates',
      'the response changes with the amplitude, so none is given: the loop saturates, or has ripple at that frequency.',
      'Lower `amplitude`, and check that no limit is reached at the operating point.',
    ),
    ...about(
      ({ status }) => status === 'unsettled',
      'point-unsettled',
      'the response does not settle, so none is given.',
      'If it is lost in ripple or quantisation, raise `amplitude`; if the loop saturates, lower it.',
    ),
    ...about(
      ({ status }) => status === 'no-response',
      'no-response',
      probe === undefined ? 'nothing comes back: the loop is open or saturated.' : 'the probe does not respond.',
      'Check that no limit is reached at the operating point. In an open loop, measure the response to a probe.',
    ),
    ...about(
      ({ status }) => status === 'fault',
      'point-failed',
      `the run fails. ${fault?.reason}`,
      'Lower `amplitude`.',
    ),
  ];
}

export function bodeCsv(rows: readonly BodeRow[]): string {
  return `freq,gain_db,phase_deg\n${rows.map(({ hertz, gainDb, phaseDegrees }) => `${hertz},${gainDb},${phaseDegrees}\n`).join('')}`;
}

/** A name and a value for each of the crossover and the two margins. */
export function describeMargins({ phase, gain }: Margins): [string, string][] {
  const unknown = 'not found in this range';
  return [
    ['Crossover', phase ? formatEngineering(phase.hertz, 'Hz', 4) : unknown],
    ['Phase margin', phase ? `${phase.degrees.toFixed(1)}°` : unknown],
    ['Gain margin', gain ? `${gain.db.toFixed(1)} dB at ${formatEngineering(gain.hertz, 'Hz', 4)}` : unknown],
  ];
}
