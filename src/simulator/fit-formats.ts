import { type CompileOptions, compile } from '../compiler/index.ts';
import { builtInRegistry } from '../elements/registry.ts';
import { applyEdits } from '../language/apply-edits.ts';
import type { Diagnostic, Fix, TextEdit } from '../language/diagnostic.ts';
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
const listed = (edit: TextEdit | undefined): TextEdit[] => (edit ? [edit] : []);
const countOf = (code: string, diagnostics: readonly Diagnostic[]): number =>
  diagnostics.filter((diagnostic) => diagnostic.code === code).length;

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
  const chosen = new Map<number, { readonly bits: number; readonly edits: TextEdit[]; readonly owner: string }>();
  /** What has been tried for each owner. */
  const tried = new Map<string, number>();

  const editsOf = ({ owner, span, isBlock }: Range, format: string): TextEdit[] =>
    isBlock ? listed(editor.ofBlock(span, format, takesType)) : editor.ofSignal(owner, span, format);
  const before = compile(source, options).diagnostics;

  const widen = ({ owner, format, fit }: Range): boolean => {
    if (!fit) return false;
    const original = originals.get(owner);
    // An owner's own type has been tried in vain if the value still has a finer format.
    const isOwn = original && bitsOf(format) <= (tried.get(owner) ?? Infinity);
    const own = isOwn ? editsOf(original, fit) : [];
    const edits = own.length > 0 ? own : listed(editor.ofTarget(fit));
    const place = edits[0]?.span.start;
    if (place === undefined || bitsOf(fit) >= (chosen.get(place)?.bits ?? Infinity)) return false;
    chosen.set(place, { bits: bitsOf(fit), edits, owner: own.length > 0 ? owner : WHOLE_CIRCUIT });
    return true;
  };

  let tooNarrow = overflowsIn(ranges);
  for (let trial = 0; trial < MOST_TRIALS && tooNarrow.map(widen).includes(true); trial++) {
    for (const { owner, bits } of chosen.values()) tried.set(owner, bits);
    const edits = [...chosen.values()].flatMap((choice) => choice.edits);
    const { circuit, diagnostics } = compile(applyEdits(source, edits), options);
    const drawsMore = (code: string): boolean => countOf(code, diagnostics) > countOf(code, before);
    // A gain that has become 0 ends any overflow.
    if (!circuit || drawsMore('constant-vanishes')) break;
    const simulation = startSimulation(circuit, core);
    while (simulation.advance()) yield;
    const { ranges: latest, reachedSeconds } = simulation.result();
    const isTight = ({ owner, headroomBits, fit }: Range): boolean =>
      tried.has(owner) && headroomBits < NEAR_LIMIT_BITS && fit !== undefined;
    tooNarrow = [...overflowsIn(latest), ...latest.filter(isTight)];
    if (tooNarrow.length > 0 || reachedSeconds !== circuit.design.run?.stopSeconds) continue;

    const changes = [...chosen.values()].map(({ owner, bits }) => `iq${bits} for ${owner || 'the target'}`);
    const title = changes.length > 2 ? `Apply the ${changes.length} formats that fit` : `Use ${changes.join(' and ')}`;
    const caution = drawsMore('constant-coarse') ? ' (rounds a constant by over 1 %)' : '';
    return { ranges: withFits(ranges, latest), fix: { title: title + caution, edits } };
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
