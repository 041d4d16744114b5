import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { type CompileOptions, compile } from '../../src/compiler/index.ts';
import { type SimulationOptions, simulate } from '../../src/simulator/index.ts';

export const core = new WebAssembly.Module(readFileSync(new URL('../../src/generated/core.wasm', import.meta.url)));

type Options = CompileOptions & SimulationOptions;

/** Compiles and runs a circuit. Only a compile error throws; `diagnostics` has the rest, from both stages. */
export function run(source: string, options: Options = {}) {
  const { circuit, diagnostics } = compile(source, options);
  if (!circuit) throw new Error(diagnostics.map(({ code, message }) => `${code}: ${message}`).join('\n'));
  const result = simulate(circuit, core, options);
  const values: Record<string, number> = Object.fromEntries(result.measures.map(({ name, value }) => [name, value]));
  return { ...result, circuit, values, diagnostics: [...diagnostics, ...result.diagnostics] };
}

/** The circuit has at least one `expect`, meets them all, and draws no error or warning. */
export function expectToPass(source: string, options: Options = {}) {
  const result = run(source, options);
  const complaints = result.diagnostics.filter(({ severity }) => severity !== 'note');
  expect(complaints.map(({ code, message }) => `${code}: ${message}`).join('\n')).toBe('');
  const checks = result.measures.flatMap(({ expectation }) => expectation?.met ?? []);
  expect(checks.length).toBeGreaterThan(0);
  expect(checks).not.toContain(false);
  return result;
}

/** The exported rows: the time, then each probe. */
export function rowsOf(source: string, options: Options = {}): number[][] {
  const rows: number[][] = [];
  const { diagnostics } = run(source, {
    ...options,
    onRows: (values, width) => {
      for (let start = 0; start < values.length; start += width) rows.push([...values.subarray(start, start + width)]);
    },
  });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return rows;
}
