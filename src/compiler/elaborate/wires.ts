import { NOWHERE } from '../../language/diagnostic.ts';
import type { Signal } from '../design.ts';
import type { Context } from './context.ts';
import { dependencyOrder, describeCycle } from './dependency-order.ts';
import { nodesOf } from './value.ts';

/** Follows named signals to what drives them. Loops through elements are for later stages, which know about delays. */

/** Reports signals that are defined by each other, and passes units along plain names. */
export function traceSignals(context: Context): void {
  const { signals, units } = context;
  const needs = (name: string): string[] => {
    const value = signals.get(name)?.value;
    return value ? nodesOf(value).flatMap((node) => (node.kind === 'named' ? [node.name] : [])) : [];
  };
  const order = dependencyOrder(signals.keys(), needs, (cycle) => {
    const hint = 'A name is a wire, not a variable. To use the previous sample, write `delay(…)`.';
    context.fail('signal-cycle', signals.get(cycle[0])?.span ?? NOWHERE, describeCycle(cycle, 'depends on'), hint);
  });
  for (const name of order) {
    const value = signals.get(name)?.value;
    const unit = units.get(name) ?? (value && unitOf(context, value));
    if (unit !== undefined) units.set(name, unit);
  }
}

export function unitOf(context: Context, signal: Signal): string | undefined {
  switch (signal.kind) {
    case 'voltage':
      return 'V';
    case 'time':
      return 's';
    case 'named':
      return context.units.get(signal.name);
    case 'unary':
      return signal.operator === '-' ? unitOf(context, signal.operand) : undefined;
    case 'output': {
      const ports = context.instances.get(signal.instance)?.schema.ports;
      return ports?.find(({ kind, name }) => kind === 'output' && name === signal.port)?.unit;
    }
    default:
      return undefined;
  }
}
