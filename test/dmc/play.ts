import { expect } from 'vitest';
import { Recording } from '../../src/codegen/verify/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { simulate } from '../../src/simulator/index.ts';
import { core } from '../support/simulate.ts';

/** Plays lists into blocks as a user would: `samples` in, exported rows out. */

export interface Case {
  readonly id: string;
  readonly fs: number;
  readonly params: Record<string, number | string | boolean>;
  /** Real numbers, whatever the format. */
  readonly inputs: Record<string, number[]>;
  readonly integerPins?: readonly string[];
  readonly outputs: readonly string[];
}

const lengthOf = ({ inputs }: Case): number => Object.values(inputs)[0]?.length ?? 0;
const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function statementsOf({ id, fs, params, inputs, integerPins = [], outputs }: Case, index: number): string {
  const wires = Object.entries(inputs).map(
    ([pin, values]) =>
      `${pin}: samples(values: [${values}], fs: ${fs}${integerPins.includes(pin) ? ', type: int' : ''})`,
  );
  const settings = Object.entries(params).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  const probes = outputs.map((pin) => `B${index}.${pin}`);
  return `B${index} = ${id}(${[...wires, ...settings].join(', ')})\nprobe ${probes.join(', ')}`;
}

/** All cases share one circuit, so that one run of the C compiler serves them. `results` has each one's outputs by pin. */
export function play(target: string, cases: readonly Case[]) {
  const rowHz = cases.reduce((common, { fs }) => (common * fs) / gcd(common, fs), 1);
  const stop = Math.max(...cases.map((each) => lengthOf(each) / each.fs));
  const source = [`target ${target}`, `simulate(stop: ${stop}, step: 1 / ${rowHz})`, ...cases.map(statementsOf)];
  const { circuit, diagnostics } = compile(source.join('\n'));
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  if (!circuit) throw new Error('A circuit without errors compiles.');

  const recording = new Recording(circuit.control.tasks);
  const rows: Float64Array[] = [];
  const onRows = (values: Float64Array, width: number): void => {
    for (let start = 0; start < values.length; start += width) rows.push(values.slice(start, start + width));
  };
  const result = simulate(circuit, core, { onRows, onTaskRun: recording.onTaskRun });
  expect(result.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);

  let column = 0;
  const results = cases.map((each) => {
    const nextColumn = (): number[] => {
      column++;
      return Array.from({ length: lengthOf(each) }, (_, k) => rows[(k * rowHz) / each.fs]?.[column] as number);
    };
    return Object.fromEntries(each.outputs.map((pin) => [pin, nextColumn()]));
  });
  return { circuit, recording, results };
}

/** Names the first sample that is further off than the tolerance, or is no number. */
export function expectClose(label: string, actual: number[], wanted: number[], tolerance: number): void {
  expect(actual.length).toBe(wanted.length);
  const at = wanted.findIndex((value, k) => !(Math.abs((actual[k] as number) - value) <= tolerance));
  expect(at < 0 ? '' : `${label}[${at}] is ${actual[at]}, not ${wanted[at]}`).toBe('');
}
