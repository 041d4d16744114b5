import type { Registry } from '../../elements/schema.ts';
import type { Span } from '../../language/diagnostic.ts';
import { findDomains } from '../control/domains.ts';
import type { Instance, NamedSignal, Signal } from '../design.ts';
import { operandsOf } from '../elaborate/value.ts';
import type { Circuit } from '../index.ts';

/**
 * The continuous operands that will meet a sampled signal on their way into the blocks, as the current does in
 * `outer_loop - L1.i`. Without a hold on each, the sampled signal would arrive a sample late.
 */
export function operandsToHold({ design, control }: Circuit, blocks: readonly Instance[], registry: Registry): Span[] {
  const instances = new Map(design.instances);
  for (const block of blocks) {
    instances.set(block.name, { ...block, schema: registry.get(block.schema.twin?.id ?? '') ?? block.schema });
  }
  const domains = findDomains({ ...design, instances }, control.peripherals);
  const isMixed = (signal: Signal): boolean => domains.of(signal) === 'continuous' && !!domains.sampledPartOf(signal);

  const spans = new Map<number, Span>();
  const mixed = new Set(blocks.flatMap(({ inputs }) => [...inputs.values()]).filter(isMixed));
  for (const signal of mixed) {
    if (signal.kind === 'named') mixed.add((design.signals.get(signal.name) as NamedSignal).value);
    for (const operand of operandsOf(signal)) {
      // Inside a composite element every span is the user's whole statement, so there is no operand to wrap.
      const isWritten = operand.span.start > signal.span.start || operand.span.end < signal.span.end;
      if (isMixed(operand)) mixed.add(operand);
      else if (isWritten && domains.of(operand) === 'continuous') spans.set(operand.span.start, operand.span);
    }
  }
  return [...spans.values()];
}
