import { type CompileOptions, compile } from '../compiler/index.ts';
import { builtInRegistry } from '../elements/registry.ts';
import { applyEdits } from '../language/apply-edits.ts';
import type { Fix, TextEdit } from '../language/diagnostic.ts';
import { parser } from '../language/parse.ts';
import { TypeEdits } from '../language/type-edits.ts';
import { startSimulation } from './index.ts';
import { NEAR_LIMIT_BITS } from './range-table.ts';
import { overflowsIn, type Range } from './ranges.ts';

/** A value that has wrapped does not show how far it would have gone, so formats are widened and tried until none does. */

export interface Fitted {
  /** Those of the circuit as it is. Where one overflows, its `fit` is a format that has been tried, or absent. */
  readonly ranges: readonly Range[];
  /** Present if there is an overflow, and a run with these edits has none. */
  readonly fix?: Fix;
}

/** Enough to go from the finest format to the widest, one bit at a time. */
const MOST_TRIALS = 30;
/** Stands for the target's type among the owners. */
const WHOLE_CIRCUIT = '';

const bitsOf = (format: string): number => Number(format.slice(2));

/** Yields between slices of each further run. `ranges` are from a run of `source` to its end. */
export function* fitFormats(
  source: string,
  options: CompileOptions,
  ranges: readonly Range[],
  core: WebAssembly.Module,
): Generator<undefined, Fitted> {
  if (overflowsIn(ranges).length === 0) return { ranges };
  const editor = new TypeEdits(source, parser.parse(source));
  const registry = options.registry ?? builtInRegistry;
  const takesType = (id: string): boolean => registry.get(id)?.params.some(({ name }) => name === 'type') === true;
  const originals = new Map(ranges.map((range) => [range.owner, range]));
  /** By the place that they edit, since the uses of a subcircuit share its text. */
  const chosen = new Map<number, { readonly bits: number; readonly edit: TextEdit; readonly owner: string }>();
  /** What has been tried for each owner. */
  const tried = new Map<string, number>();

  const widen = ({ owner, format, fit }: Range): boolean => {
    if (!fit) return false;
    const original = originals.get(owner);
    // An owner's own type has been tried in vain if the value still has a finer format.
    const isOwn = original && bitsOf(format) <= (tried.get(owner) ?? Infinity);
    const own =
      isOwn && (original.isBlock ? editor.ofBlock(original.span, fit, takesType) : editor.ofSignal(original.span, fit));
    const edit = own || editor.ofTarget(fit);
    if (!edit || bitsOf(fit) >= (chosen.get(edit.span.start)?.bits ?? Infinity)) return false;
    chosen.set(edit.span.start, { bits: bitsOf(fit), edit, owner: own ? owner : WHOLE_CIRCUIT });
    return true;
  };

  let tooNarrow = overflowsIn(ranges);
  for (let trial = 0; trial < MOST_TRIALS && tooNarrow.map(widen).includes(true); trial++) {
    for (const { owner, bits } of chosen.values()) tried.set(owner, bits);
    const edits = [...chosen.values()].map(({ edit }) => edit);
    const { circuit } = compile(applyEdits(source, edits), options);
    if (!circuit) break;
    const simulation = startSimulation(circuit, core);
    while (simulation.advance()) yield;
    const { ranges: latest, reachedSeconds } = simulation.result();
    const isTight = ({ owner, headroomBits, fit }: Range): boolean =>
      tried.has(owner) && headroomBits < NEAR_LIMIT_BITS && fit !== undefined;
    tooNarrow = [...overflowsIn(latest), ...latest.filter(isTight)];
    if (tooNarrow.length > 0 || reachedSeconds !== circuit.design.run?.stopSeconds) continue;

    const changes = [...chosen.values()].map(({ owner, edit, bits }) => ({
      edit,
      text: `iq${bits} for ${owner || 'the target'}`,
    }));
    const title =
      changes.length > 2
        ? `Apply the ${changes.length} formats that fit`
        : `Use ${changes.map(({ text }) => text).join(' and ')}`;
    return { ranges: withFits(ranges, latest), fix: { title, edits } };
  }
  return { ranges: withFits(ranges, []) };
}

function withFits(ranges: readonly Range[], settled: readonly Range[]): Range[] {
  const formats = new Map(
    settled.toSorted((a, b) => bitsOf(b.format) - bitsOf(a.format)).map(({ owner, format }) => [owner, format]),
  );
  const overflowing = new Set(overflowsIn(ranges).map(({ owner }) => owner));
  return ranges.map((range) => (overflowing.has(range.owner) ? { ...range, fit: formats.get(range.owner) } : range));
}
