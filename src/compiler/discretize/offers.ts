import { builtInRegistry } from '../../elements/registry.ts';
import type { Diagnostic, Fix } from '../../language/diagnostic.ts';
import { formatEngineering } from '../../language/number.ts';
import { parser } from '../../language/parse.ts';
import type { Instance } from '../design.ts';
import type { Circuit } from '../index.ts';
import { callOf, convertBlocks, type Rate, type Subject } from './edits.ts';
import { METHODS, type Method } from './polynomials.ts';

const USUAL_RATE_HZ = 20_000;
const SLOWEST_CARRIER_HZ = 1000;
/** Each offer walks the whole design. */
const MOST_BLOCKS_OFFERED = 16;

/** The param `fs`, or the fastest sampled control, or the fastest carrier. */
function likelyRate({ design }: Circuit): Rate {
  const named = design.knobs.find(({ name }) => name === 'fs')?.value;
  if (named !== undefined && named > 0) return { hertz: named, name: 'fs' };
  const settings = (key: string): number[] =>
    [...design.instances.values()].map(({ params }) => Number(params.get(key)?.value ?? 0));
  const fastest = (rates: number[]): number => rates.reduce((most, rate) => Math.max(most, rate), 0);
  const carriers = settings('freq').filter((hertz) => hertz >= SLOWEST_CARRIER_HZ);
  return { hertz: fastest(settings('fs')) || fastest(carriers) || USUAL_RATE_HZ };
}

function fixesFor(blocks: readonly Instance[], what: string, subject: Subject, rate: Rate): Fix[] {
  return (Object.keys(METHODS) as Method[]).flatMap((method) => {
    const { edits, diagnostics } = convertBlocks(blocks, subject, rate, method);
    if (diagnostics.some(({ severity }) => severity === 'error')) return [];
    const caution = diagnostics.some(({ severity }) => severity === 'warning') ? ' (loses precision)' : '';
    return [
      { title: `Convert ${what}at ${formatEngineering(rate.hertz, 'Hz')}, ${METHODS[method].title}${caution}`, edits },
    ];
  });
}

/** Gives the generator's complaints about continuous blocks their conversions, as fixes. */
export function offerConversions(diagnostics: readonly Diagnostic[], source: string, circuit: Circuit): Diagnostic[] {
  const candidates = [...circuit.design.instances.values()].filter(({ schema }) => schema.twin);
  if (candidates.length === 0) return [...diagnostics];
  const subject: Subject = { source, tree: parser.parse(source), circuit, registry: builtInRegistry };
  const blocks = candidates.filter((instance) => callOf(instance, subject));
  const rate = likelyRate(circuit);
  const together = blocks.length > 1 ? fixesFor(blocks, `all ${blocks.length} `, subject, rate) : [];
  const offered = blocks.slice(0, MOST_BLOCKS_OFFERED);
  return diagnostics.map((diagnostic) => {
    const block = diagnostic.code === 'continuous-block' && offered.find(({ span }) => span === diagnostic.span);
    return block ? { ...diagnostic, fixes: [...fixesFor([block], '', subject, rate), ...together] } : diagnostic;
  });
}
