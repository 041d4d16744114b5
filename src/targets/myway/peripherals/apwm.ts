import type { Signal } from '../../../compiler/design.ts';
import type { Expression } from '../../../compiler/ir/nodes.ts';
import { onChip, runtimeCall } from '../../calls.ts';
import { describeHertz } from '../../quantities.ts';
import { flagOf, numberOf, wordOf } from '../../settings.ts';
import type { Startable } from '../../start-stop.ts';
import { hookVector, type Part } from '../part.ts';
import { cell } from '../stand-in.ts';
import { periodClocksOf, planComparison, rescale } from './carrier.ts';

/** By unit, the PE-Pro's Dout channel. */
const CHANNELS: Readonly<Record<number, number>> = { 5: 8, 6: 9 };

export function planApwm(part: Part): Startable[] {
  const { instance } = part;
  const [unit, rateHz, carrier] = [numberOf(instance, 'source'), numberOf(instance, 'fs'), wordOf(instance, 'carrier')];
  const channel = CHANNELS[unit];
  if (channel === undefined) {
    part.fail('not-on-chip', 'source', `The PE-Pro/F28335 has no APWM ${unit}.`, 'Use `source: 5` or `source: 6`.');
    return [];
  }
  part.claimChannel('Dout', channel, `APWM ${unit}`, 'source');
  const [offset, span] = [numberOf(instance, 'offset'), numberOf(instance, 'vpp')];
  const [periodClocks, stopsHigh] = [periodClocksOf(part, 1, 1), wordOf(instance, 'stop_action') === 'high'];
  const output = planComparison(part, {
    label: 'duty',
    carrier,
    periodClocks,
    place: [unit],
    deadClocks: 0,
    stopOutputs: Number(stopsHigh),
    low: 0,
    initial: (numberOf(instance, 'initial') - offset) / span,
    observe: cell('duty', unit),
  });
  part.hook('PE_HookInitApwm', unit, Math.round(rateHz), carrier.endsWith('low'), stopsHigh);
  part.hook('PE_HookSetApwm', unit, output.initial);
  part.output('out', { kind: 'gate', device: output.device, output: 'a' });
  const start = runtimeCall('PE_HookStartApwm', unit);
  const vector = hookVector(`on the carrier of ${instance.name}`, 'PE_HookAttachApwm', unit);
  const peripheral = part.finish(`APWM ${unit} on Dout ${channel} at ${describeHertz(rateHz)}`, {
    devices: [output.device],
    pacers: [{ ...vector, rateHz, periodClocks, firstRunClocks: 0 }],
    release: flagOf(instance, 'start') ? [start] : [],
    writer: {
      rateHz,
      inputs: [instance.inputs.get('in') as Signal],
      types: ['float'],
      registers: [output.written],
      write: ([value]) => {
        const { before, argument, simulated } = output.write(rescale(value as Expression, offset, span, 0));
        return [before, onChip(runtimeCall('PE_HookSetApwm', unit, argument), ...simulated)];
      },
    },
  });
  return [{ peripheral, start, stop: runtimeCall('PE_HookStopApwm', unit), switches: [output.switch] }];
}
