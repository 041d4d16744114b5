import { add, constant, type Form, ONE, scale, term, type Variable } from './form.ts';
import type { WavePiece, WaveShape } from './plant.ts';
import { PlantError } from './plant-error.ts';
import type { System } from './system.ts';

/** Signals that depend on time alone. Each is carried by the linear system, so it is exact. */

export function time(system: System): Variable {
  return system.shared('time', () => system.variable({ kind: 'source', initial: 0, slope: () => constant(1) }));
}

/** The sine or cosine of an angle that grows evenly with time. All phases of one frequency share two columns. */
export function sinusoid(system: System, angle: Form, name: 'sin' | 'cos'): Form | undefined {
  const speed = angle.get(time(system));
  if (speed === undefined || angle.size > (angle.has(ONE) ? 2 : 1)) return undefined;
  const radiansPerSecond = Math.abs(speed);
  const [sine, cosine] = system.shared(`oscillator ${radiansPerSecond}`, () => {
    const sin: Form = term(system.variable({ kind: 'source', initial: 0, slope: () => scale(cos, radiansPerSecond) }));
    const cos: Form = term(system.variable({ kind: 'source', initial: 1, slope: () => scale(sin, -radiansPerSecond) }));
    return [sin, cos] as const;
  });
  const phase = angle.get(ONE) ?? 0;
  // sin(pi) is not quite zero, and the difference would look like two unequal sources.
  const clean = (value: number): number => (Math.abs(value) < 4 * Number.EPSILON * Math.abs(phase) ? 0 : value);
  const [sinPhase, cosPhase] = [clean(Math.sin(phase)), clean(Math.cos(phase))];
  return name === 'sin'
    ? add(scale(sine, Math.sign(speed) * cosPhase), cosine, sinPhase)
    : add(scale(cosine, cosPhase), sine, -Math.sign(speed) * sinPhase);
}

export function noise(system: System, periodSeconds: number, seed: number): Form {
  const variable = system.variable({ kind: 'held' });
  system.noises.push({ variable, periodSeconds, seed });
  return term(variable);
}

/** A wave as a column, with a second one for its slope if it has any. */
export function waveForm(system: System, shape: WaveShape): Form {
  const slope = shape.pieces.some((piece) => piece.slope !== 0) ? system.variable({ kind: 'held' }) : undefined;
  const value = system.variable(slope ? { kind: 'source', initial: 0, slope: () => term(slope) } : { kind: 'held' });
  system.waves.push({ ...shape, value, slope });
  return term(value);
}

/** A wave of two levels as a mode bit, set at the level `high`. Returns that bit's condition. */
export function waveBit(system: System, shape: WaveShape, high: number): number {
  const { bit, condition } = system.conditions.newBit(0);
  const pieces = shape.pieces.map((piece) => ({ ...piece, value: Number(piece.value === high) }));
  system.waves.push({ ...shape, pieces, bit });
  return condition;
}

/**
 * Straight lines through the points; a time given twice is a jump. The first value holds before the points and the
 * last after them. With a period they repeat from `delaySeconds` on, which may be negative.
 */
export function waveShape(
  times: readonly number[],
  values: readonly number[],
  periodSeconds: number,
  delaySeconds: number,
): WaveShape {
  checkPoints(times, values, periodSeconds);
  const delay = delaySeconds < 0 && periodSeconds > 0 ? delaySeconds % periodSeconds : delaySeconds;
  const cycleFrom = (start: number): WavePiece[] => {
    const corners = [0, ...times, periodSeconds || Number.POSITIVE_INFINITY];
    const levels = [values[0] ?? 0, ...values, values.at(-1) ?? 0];
    return corners.slice(1).flatMap((end, index) => {
      const [from = 0, value = 0, next = 0] = [corners[index], levels[index], levels[index + 1]];
      if (end <= from || start + end <= 0) return [];
      const slope = (next - value) / (end - from);
      const startSeconds = Math.max(start + from, 0);
      return [{ startSeconds, value: start + from < 0 ? value - slope * (start + from) : value, slope }];
    });
  };
  const waiting = delay > 0 ? [{ startSeconds: 0, value: values[0] ?? 0, slope: 0 }] : [];
  const opening = [...waiting, ...cycleFrom(delay)];
  const repeated = periodSeconds > 0 ? cycleFrom(delay + periodSeconds) : [];
  return { pieces: [...opening, ...repeated], periodSeconds, firstRepeated: opening.length };
}

function checkPoints(times: readonly number[], values: readonly number[], periodSeconds: number): void {
  const fail = (message: string, hint: string): never => {
    throw new PlantError('bad-points', message, hint);
  };
  if (times.length === 0 || times.length !== values.length) {
    fail(
      `There are ${times.length} times and ${values.length} values.`,
      'Give one value for each time, and at least one.',
    );
  }
  const early = times.findIndex((seconds, index) => seconds < (times[index - 1] ?? 0));
  if (early >= 0) {
    fail(
      `Time number ${early + 1}, ${times[early]}, goes backwards.`,
      'List the times in order from 0; give one twice for a jump.',
    );
  }
  if (periodSeconds > 0 && (times.at(-1) ?? 0) > periodSeconds * (1 + 1e-12)) {
    fail(`The last time, ${times.at(-1)}, lies beyond the period.`, 'Lengthen the period, or drop the later points.');
  }
}
