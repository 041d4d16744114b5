import type { Plot } from '../../src/simulator/result.ts';

/** A step of this much of a trace's height between neighbouring points is an edge. */
const EDGE = 0.2;
/** More edges than this within reach are a blur, and none can be meant. */
const MOST_EDGES = 4;

/** The time of the nearest edge of any trace within reach, or else the time given. */
export function snapToEdge({ seconds, traces }: Plot, wanted: number, reachSeconds: number): number {
  const edges = new Set<number>();
  for (const { values } of traces) {
    const finite = values.filter(Number.isFinite);
    const height = Math.max(...finite) - Math.min(...finite);
    for (let point = 1; point < values.length; point++) {
      const middle = ((seconds[point - 1] as number) + (seconds[point] as number)) / 2;
      const step = Math.abs((values[point] as number) - (values[point - 1] as number));
      if (step > EDGE * height && Math.abs(middle - wanted) <= reachSeconds) edges.add(middle);
    }
  }
  const nearest = [...edges].sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0];
  return edges.size <= MOST_EDGES ? (nearest ?? wanted) : wanted;
}
