import { around, type Bounds, type Point } from './geometry.ts';

const ARITY: Readonly<Record<string, number>> = { m: 2, l: 2, t: 2, h: 1, v: 1, q: 4, s: 4, c: 6, a: 7 };

/** The extent of SVG path data. A curve counts by its ends, and an arc also by its middle. */
export function pathBounds(path: string): Bounds {
  const points: Point[] = [];
  let at: Point = [0, 0];
  let start = at;
  for (const [, letter = '', rest = ''] of path.matchAll(/([a-z])([^a-z]*)/gi)) {
    const command = letter.toLowerCase();
    const numbers = (rest.match(/-?(\d+\.?\d*|\.\d+)/g) ?? []).map(Number);
    const arity = ARITY[command] ?? 1;
    if (command === 'z') at = start;
    for (let index = 0; index + arity <= numbers.length; index += arity) {
      const args = numbers.slice(index, index + arity);
      const [originX, originY] = letter === command ? at : [0, 0];
      const last = args.at(-1) ?? 0;
      const x = command === 'v' ? at[0] : originX + (args.at(-2) ?? last);
      const y = command === 'h' ? at[1] : originY + last;
      if (command === 'a') points.push(arcMiddle(at, [x, y], args));
      at = [x, y];
      if (command === 'm' && index === 0) start = at;
      points.push(at);
    }
  }
  return around(points);
}

function arcMiddle(from: Point, to: Point, [rx = 0, ry = 0, , isLarge, isClockwise]: readonly number[]): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const chord = Math.hypot(dx, dy) || 1;
  const [along, across] = Math.abs(dx) > Math.abs(dy) ? [rx, ry] : [ry, rx];
  const toCentre = across * Math.sqrt(Math.max(0, 1 - (chord / (2 * along || 1)) ** 2));
  const bulge = ((across + (isLarge ? toCentre : -toCentre)) * (isClockwise ? 1 : -1)) / chord;
  return [from[0] + dx / 2 + dy * bulge, from[1] + dy / 2 - dx * bulge];
}
