import type { Algebra } from './algebra.ts';
import { add, constant, type Form, scale, subtract } from './form.ts';

export interface Axis {
  /** Rising. */
  readonly points: readonly number[];
  readonly input: Form;
}

/** Linear along each axis, and level beyond its ends. In `table` the last axis runs fastest. */
export function interpolate(algebra: Algebra, table: readonly number[], [axis, ...inner]: readonly Axis[]): Form {
  if (!axis) return constant(table[0] ?? 0);
  const { points, input } = axis;
  const stride = table.length / points.length;
  const levels = points.map((_, k) => interpolate(algebra, table.slice(k * stride, (k + 1) * stride), inner));
  const beyond = (point: number): Form =>
    algebra.form(algebra.call('max', [add(input, constant(-point)), constant(0)]));

  let sum = levels[0] as Form;
  for (let k = 1; k < points.length; k++) {
    const [from, to] = points.slice(k - 1, k + 1) as [number, number];
    const progress = scale(subtract(beyond(from), beyond(to)), 1 / (to - from));
    const rise = algebra.binary('*', subtract(levels[k] as Form, levels[k - 1] as Form), progress);
    sum = add(sum, algebra.form(rise));
  }
  return sum;
}
