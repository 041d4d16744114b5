import { csvHeadings } from '../../csv.ts';
import type { SweepPoint } from './sweep.ts';

export interface SweepTable {
  /** The params, then the measures. */
  readonly columns: readonly { readonly name: string; readonly unit?: string; readonly isMeasure: boolean }[];
  /** Undefined where a point failed before it had the value. */
  readonly rows: readonly (readonly (number | undefined)[])[];
}

export function sweepTable(points: readonly SweepPoint[]): SweepTable {
  const params = [...new Set(points.flatMap((point) => Object.keys(point.params)))];
  const measures = [
    ...new Map(points.flatMap((point) => point.measures.map(({ name, unit }) => [name, unit] as const))),
  ];
  return {
    columns: [
      ...params.map((name) => ({ name, isMeasure: false })),
      ...measures.map(([name, unit]) => ({ name, unit, isMeasure: true })),
    ],
    rows: points.map((point) => [
      ...params.map((name) => point.params[name]),
      ...measures.map(([name]) => point.measures.find((measure) => measure.name === name)?.value),
    ]),
  };
}

/** A run that ends but misses an `expect` is `not met`; one that does not end is `failed`. */
export function verdictOf({ diagnostics }: SweepPoint): 'ok' | 'not met' | 'failed' {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return 'ok';
  return errors.every(({ code }) => code === 'expect-failed') ? 'not met' : 'failed';
}

export function sweepCsv(points: readonly SweepPoint[]): string {
  const { columns, rows } = sweepTable(points);
  const lines = points.map((point, index) => `${[...(rows[index] ?? []), verdictOf(point)].join(',')}\n`);
  return csvHeadings([...columns.map(({ name }) => name), 'result']) + lines.join('');
}
