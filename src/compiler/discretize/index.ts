import { builtInRegistry } from '../../elements/registry.ts';
import { applyEdits } from '../../language/apply-edits.ts';
import { type Diagnostic, error, hasErrors, NOWHERE } from '../../language/diagnostic.ts';
import { didYouMean, listOf } from '../../language/near-miss.ts';
import { parser } from '../../language/parse.ts';
import type { Instance } from '../design.ts';
import { type CompileOptions, compile } from '../index.ts';
import { callOf, convertBlocks, type Rate, type Subject } from './edits.ts';
import type { Method } from './polynomials.ts';

export interface DiscretizeOptions extends Pick<CompileOptions, 'files' | 'registry'> {
  /** In Hz, or the name of a param that holds it. */
  readonly fs: number | string;
  readonly method: Method;
  /** The blocks to convert, by name. By default, every one that has a sampled twin. */
  readonly blocks?: readonly string[];
}

export interface Discretized {
  /** Absent after an error. */
  readonly source?: string;
  /** Their spans are in the text that was given. */
  readonly diagnostics: readonly Diagnostic[];
}

function readRate(fs: number | string, { circuit }: Subject, diagnostics: Diagnostic[]): Rate {
  const params = new Map(circuit.design.knobs.map(({ name, value }) => [name, value]));
  const hertz = typeof fs === 'number' ? fs : params.get(fs);
  if (hertz === undefined) {
    const hint = didYouMean(String(fs), params.keys(), 'Give a number, such as 20k.');
    diagnostics.push(error('unknown-param', NOWHERE, `There is no param \`${fs}\` to take the rate from.`, hint));
  } else if (!(hertz > 0 && Number.isFinite(hertz))) {
    diagnostics.push(error('out-of-range', NOWHERE, `The rate cannot be ${hertz} Hz.`, 'Give one above 0.'));
  }
  return { hertz: hertz ?? 0, ...(typeof fs === 'string' && { name: fs }) };
}

function chooseBlocks(wanted: readonly string[] | undefined, subject: Subject, diagnostics: Diagnostic[]): Instance[] {
  const candidates = [...subject.circuit.design.instances.values()].filter(({ schema }) => schema.twin);
  const convertible = candidates.filter((instance) => callOf(instance, subject));
  const names = convertible.map(({ name }) => name);
  if (names.length === 0) {
    const ids = [...subject.registry.values()].flatMap(({ id, twin }) => (twin ? [id] : []));
    const hint = `The blocks with a sampled twin are ${listOf(ids)}.`;
    diagnostics.push(error('not-convertible', NOWHERE, 'The circuit has no continuous block to convert.', hint));
    return [];
  }
  for (const name of wanted?.filter((given) => !names.includes(given)) ?? []) {
    const hint = didYouMean(name, names, `Choose ${listOf(names, 'or')}.`);
    diagnostics.push(
      error('not-convertible', NOWHERE, `\`${name}\` is no continuous block with a sampled twin.`, hint),
    );
  }
  return convertible.filter(({ name }) => wanted?.includes(name) ?? true);
}

/** Rewrites continuous blocks as their sampled twins. Compile the result: sampling can close an algebraic loop. */
export function discretize(source: string, options: DiscretizeOptions): Discretized {
  const { files = {}, registry = builtInRegistry } = options;
  const { circuit, diagnostics: compiled } = compile(source, { files, registry });
  if (!circuit) return { diagnostics: compiled };

  const subject: Subject = { source, tree: parser.parse(source), circuit, registry };
  const faults: Diagnostic[] = [];
  const rate = readRate(options.fs, subject, faults);
  const blocks = chooseBlocks(options.blocks, subject, faults);
  if (hasErrors(faults)) return { diagnostics: faults };
  const { edits, diagnostics } = convertBlocks(blocks, subject, rate, options.method);
  return hasErrors(diagnostics) ? { diagnostics } : { source: applyEdits(source, edits), diagnostics };
}
