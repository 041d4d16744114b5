/** `count` values from `from` to `to`, both exact, and those between free of rounding dust such as 0.30000000000000004. */
export function spaced(from: number, to: number, count: number, isLogarithmic: boolean): number[] {
  return Array.from({ length: count }, (_, index) => {
    if (index === 0) return from;
    if (index === count - 1) return to;
    const fraction = index / (count - 1);
    if (isLogarithmic) return Number((from * (to / from) ** fraction).toPrecision(14));
    const value = from + (to - from) * fraction;
    return Math.abs(value) < 1e-14 * Math.abs(from) ? 0 : Number(value.toPrecision(14));
  });
}
