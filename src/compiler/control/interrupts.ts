import { type Diagnostic, error } from '../../language/diagnostic.ts';
import { didYouMean } from '../../language/near-miss.ts';
import type { InterruptRequest, InterruptSource, Peripheral } from '../../targets/peripheral.ts';
import { numberOf, spanOf, wordOf } from '../../targets/settings.ts';
import type { Design, Instance } from '../design.ts';
import { type Handler, INTERRUPT_MODEL } from '../events.ts';

/** Ties each handler to the events of the devices that its `interrupt` elements name. */

export const isInterrupt = ({ schema }: Instance): boolean => schema.peripheral?.model === INTERRUPT_MODEL;

function sourcesOf(instance: Instance, peripherals: readonly Peripheral[], found: Diagnostic[]): InterruptSource[] {
  const name = wordOf(instance, 'device');
  const device = peripherals.find((peripheral) => peripheral.instance.name === name);
  if (!device?.interrupt) {
    const able = peripherals.filter(({ interrupt }) => interrupt).map((peripheral) => peripheral.instance.name);
    const hint = didYouMean(
      name,
      able,
      'Name a digital input, an encoder, a capture, or the PWM generator that a trip zone stops.',
    );
    found.push(error('interrupt-device', spanOf(instance, 'device'), `\`${name}\` raises no interrupt.`, hint));
    return [];
  }
  const edge = wordOf(instance, 'edge');
  if (edge === 'none') return [];
  const request = { instance, channel: numberOf(instance, 'channel'), edge: edge as InterruptRequest['edge'] };
  const source = device.interrupt(request, found);
  return source ? [source] : [];
}

export function planInterrupts(
  design: Design,
  peripherals: readonly Peripheral[],
  diagnostics: Diagnostic[],
): ReadonlyMap<Handler, readonly InterruptSource[]> {
  const handlers = [...design.regions.values()].filter((region) => region.kind === 'handler');
  const sources = new Map(handlers.map((handler) => [handler, [] as InterruptSource[]]));
  for (const instance of [...design.instances.values()].filter(isInterrupt)) {
    const { name, span } = instance;
    const [handler, second] = handlers.filter(({ interrupts }) => interrupts.includes(name));
    if (instance.owner !== undefined || instance.region !== undefined) {
      const message = 'An `interrupt` cannot be inside a subcircuit, a state or a handler.';
      diagnostics.push(error('interrupt-not-top-level', span, message, 'Move it to the top level.'));
    } else if (!handler) {
      const hint = `Add \`handler Name on ${name} { … }\`.`;
      diagnostics.push(error('interrupt-unhandled', span, `Nothing runs when \`${name}\` is raised.`, hint));
    } else if (second) {
      const message = `\`${name}\` already runs \`${handler.name}\`.`;
      diagnostics.push(error('interrupt-handled-twice', second.span, message, 'Merge the two handlers.'));
    } else {
      const found = sourcesOf(instance, peripherals, diagnostics);
      if ([...sources.values()].flat().some(({ event }) => event === found[0]?.event)) {
        const message = `\`${wordOf(instance, 'device')}\` has one interrupt, and another \`interrupt\` already takes it.`;
        diagnostics.push(error('interrupt-count', span, message, 'Remove one, and merge their handlers.'));
      }
      sources.get(handler)?.push(...found);
    }
  }
  return sources;
}
