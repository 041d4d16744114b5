import type { Edge } from '../../../compiler/devices.ts';
import type { Vector } from '../../peripheral.ts';
import type { Board } from '../board.ts';
import { throughPie } from '../vectors.ts';

/** XINT1 and the rest, which digital inputs and SPI devices share. */

const POLARITIES = { falling: 0, rising: 1, both: 3 } as const;

type Refuse = (code: string, message: string, hint: string) => undefined;

/** The lowest free one that can watch the pin. An AIO pin has no `gpio`. */
export function takeExternalInterrupt(
  { family, takenInterrupts }: Board,
  { gpio, pin }: { readonly gpio?: number; readonly pin: string },
  refuse: Refuse,
): number | undefined {
  const ports = family.externalInterruptPorts;
  const first = gpio === undefined ? -1 : gpio - (gpio % 32);
  const able = ports.flatMap((port, k) => (port === first ? k + 1 : []));
  const xint = able.find((candidate) => !takenInterrupts.has(candidate));
  if (able.length === 0)
    return refuse('interrupt-source', `${pin} cannot interrupt.`, `Use GPIO0 to GPIO${Math.max(...ports) + 31}.`);
  if (xint === undefined) {
    const message = `GPIO${first} to GPIO${first + 31} share ${able.length} external interrupts, and all are in use.`;
    return refuse('interrupt-count', message, 'Read this pin in a sampled task, or use a `capture` unit.');
  }
  takenInterrupts.add(xint);
  return xint;
}

export function externalLine(xint: number, gpio: number, edge: Edge): Pick<Vector, 'registers' | 'raise'> {
  const [name, control] = [`XINT${xint}`, `XIntruptRegs.XINT${xint}CR.bit`];
  const enables = [
    { name: `GpioIntRegs.GPIO${name}SEL.bit.GPIOSEL`, value: gpio % 32, meaning: `${name} watches GPIO${gpio}.` },
    { name: `${control}.POLARITY`, value: POLARITIES[edge], meaning: `On ${edge} edges.` },
    { name: `${control}.ENABLE`, value: 1, meaning: `${name} is on.` },
  ];
  return throughPie({ name, group: xint <= 2 ? 1 : 12, channel: xint <= 2 ? xint + 3 : xint - 2, enables });
}
