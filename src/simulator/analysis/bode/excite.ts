import type { Design, Injection, Instance, NamedSignal, Probe, Signal } from '../../../compiler/design.ts';
import { builtInRegistry } from '../../../elements/registry.ts';
import type { ElementSchema } from '../../../elements/schema.ts';

/** Rewrites a design for measuring its frequency response. */

export interface Sine {
  readonly hertz: number;
  readonly amplitude: number;
  /** Samples the sine at the rate of the signal that it joins. */
  readonly isSampled: boolean;
}

/** Not 0, because at half the sampling rate every sample of the sine would be. */
const PHASE_RADIANS = 1;

/**
 * The design runs that long, with the sine if there is one, and measures nothing. Its probes are the injection's input
 * and output, then `others`.
 */
export function excite(
  design: Design,
  { name, span }: Injection,
  others: readonly Probe[],
  stopSeconds: number,
  sine?: Sine,
): Design {
  const output = design.signals.get(`${name}.out`) as NamedSignal;
  const sides: Probe[] = [
    { label: `${name}.in`, signal: output.value },
    { label: output.name, signal: { kind: 'named', name: output.name, span } },
  ];
  const run = { span: design.run?.span ?? span, stopSeconds, stepSeconds: stopSeconds };
  return { ...(sine ? addSine(design, output, sine) : design), run, probes: [...sides, ...others], measures: [] };
}

function addSine(design: Design, output: NamedSignal, { hertz, amplitude, isSampled }: Sine): Design {
  const { name, span } = output;
  const number = (value: number): Signal => ({ kind: 'constant', span, value });
  const join = (left: Signal, operator: '+' | '*', right: Signal): Signal => ({
    kind: 'binary',
    span,
    operator,
    left,
    right,
  });
  const angle = join(join(number(2 * Math.PI * hertz), '*', { kind: 'time', span }), '+', number(PHASE_RADIANS));
  let sine = join(number(amplitude), '*', { kind: 'call', span, name: 'sin', args: [angle] });

  const instances = new Map(design.instances);
  if (isSampled) {
    const { value: _, ...place } = output;
    const schema = builtInRegistry.get('zoh') as ElementSchema;
    const inputs = new Map([['in', sine]]);
    const hold: Instance = { ...place, name: `${name}.sine`, schema, pins: new Map(), inputs, params: new Map() };
    instances.set(hold.name, hold);
    sine = { kind: 'output', span, instance: hold.name, port: 'out' };
  }
  const signals = new Map(design.signals).set(output.name, { ...output, value: join(output.value, '+', sine) });
  return { ...design, instances, signals };
}
