import type { Parameter } from './schema.ts';

type Range = Pick<Parameter, 'min' | 'max' | 'above' | 'below'>;

export function isInRange(value: number, { min, max, above, below }: Range): boolean {
  return (
    value >= (min ?? -Infinity) &&
    value <= (max ?? Infinity) &&
    value > (above ?? -Infinity) &&
    value < (below ?? Infinity)
  );
}

/** Such as `above 0 and at most 1`; empty when any number will do. */
export function describeRange({ min, max, above, below }: Range, format: (bound: number) => string = String): string {
  return Object.entries({ 'at least': min, above, 'at most': max, below })
    .flatMap(([words, bound]) => (bound === undefined ? [] : [`${words} ${format(bound)}`]))
    .join(' and ');
}
