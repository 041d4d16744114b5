import type { Instance, Probe } from '../../compiler/design.ts';
import { elaborate } from '../../compiler/elaborate/index.ts';
import { type CompileOptions, lowerDesign } from '../../compiler/index.ts';
import { NOWHERE } from '../../language/diagnostic.ts';
import type { Plot, TimeWindow } from '../result.ts';
import { plotWindow } from './replay.ts';
import type { Work } from './work.ts';

export interface TwinRequest {
  readonly source: string;
  readonly options?: Pick<CompileOptions, 'files'>;
  /** The board's SCI outputs by name, and the values that its SCI inputs have now. */
  readonly outputs: readonly string[];
  readonly inputs: Readonly<Record<string, number>>;
  /** It may lie beyond the circuit's own stop time. */
  readonly window: TimeWindow;
  readonly buckets: number;
}

/** Simulates what a board sends. It has a trace for each output that the circuit has too; undefined if that has errors. */
export function* simulateBoard(
  { source, options, outputs, inputs, window, buckets }: TwinRequest,
  core: WebAssembly.Module,
): Work<Plot | undefined> {
  const { design } = elaborate(source, options);
  if (!design) return undefined;
  const probes = outputs.flatMap((label): Probe[] => {
    const signal = design.instances.get(label)?.inputs.get('in');
    return signal ? [{ label, signal }] : [];
  });
  const instances = new Map(design.instances);
  for (const [name, value] of Object.entries(inputs)) {
    const input: Instance | undefined = instances.get(name);
    if (input) instances.set(name, { ...input, params: new Map(input.params).set('initial', { value }) });
  }
  const run = { span: NOWHERE, stopSeconds: window.toSeconds, stepSeconds: window.toSeconds };
  const { circuit } = lowerDesign({ ...design, instances, probes, measures: [], run });
  return circuit && (yield* plotWindow({ circuit, core }, window, buckets));
}
