import type { Instance, Signal } from '../../../compiler/design.ts';
import type { Edge } from '../../../compiler/devices.ts';
import type { Variable } from '../../../compiler/ir/nodes.ts';
import { error } from '../../../language/diagnostic.ts';
import { readRegister, runtimeCall, wholeReading } from '../../calls.ts';
import { isHigh } from '../../levels.ts';
import type { Device, Peripheral } from '../../peripheral.ts';
import { numberOf, optionalNumberOf, spanOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';
import { throughPie } from '../vectors.ts';

/** The eCAP modules as capture units. */

const PIE_GROUP = 4;
const constantOf = (edge: Edge): string => `PS_EDGE_${edge.toUpperCase()}`;

function interruptOf(capture: Instance, unit: number, event: Device & { model: 'capture' }): Peripheral['interrupt'] {
  return ({ instance, edge }, diagnostics) => {
    if (instance.params.get('edge')?.span && edge !== event.edge) {
      const message = `\`${capture.name}\` interrupts on the edges that it captures, which are \`${event.edge}\`.`;
      diagnostics.push(
        error('interrupt-source', spanOf(instance, 'edge'), message, `Set \`edge: ${edge}\` on it as well.`),
      );
      return undefined;
    }
    const regs = `ECap${unit}Regs`;
    const enables = [{ name: `${regs}.ECEINT.bit.CEVT1`, value: 1, meaning: 'A capture interrupts.' }];
    return {
      event,
      summary: `on the edges that ${capture.name} captures`,
      ...throughPie({
        name: `ECAP${unit}_INT`,
        group: PIE_GROUP,
        channel: unit,
        enables,
        flag: `${regs}.ECFLG.bit.INT`,
      }),
      setUp: (task) => [runtimeCall('PS_SetCaptureIntrVector', unit, constantOf(event.edge), 0, task)],
      enter: runtimeCall('PS_ClearCaptureIntr', unit),
      acknowledge: runtimeCall('PS_AcknowledgeIntr', PIE_GROUP),
    };
  };
}

function planCapture(part: Part, wasRising: Variable): Peripheral {
  const { instance } = part;
  const [unit, prescale] = [numberOf(instance, 'source'), numberOf(instance, 'prescale')];
  const [edge, resets] = [wordOf(instance, 'edge') as Edge, wordOf(instance, 'timer_mode') === 'difference'];
  const [name, regs] = [`ECAP${unit}`, `ECap${unit}Regs`];
  const gpio = part.claimUnit(name, 'a capture unit')
    ? part.claimFunction(name, 'capture', 'pin', optionalNumberOf(instance, 'pin'))
    : 0;
  part.set(`${regs}.ECCTL1.bit.PRESCALE`, prescale >> 1, `The pin's frequency is divided by ${prescale}.`);
  part.set(
    `${regs}.ECCTL1.bit.CAP1POL`,
    edge === 'falling',
    `CAP1 takes ${edge === 'falling' ? edge : 'rising'} edges.`,
  );
  part.set(
    `${regs}.ECCTL2.bit.STOP_WRAP`,
    edge === 'both',
    edge === 'both' ? 'CAP2 takes falling edges.' : 'Only CAP1 is used.',
  );
  part.set(`${regs}.ECCTL1.bit.CTRRST1`, resets, resets ? 'Time starts afresh at each event.' : 'Time runs on.');
  part.set(`${regs}.ECCTL1.bit.CAPLDEN`, 1, 'Events are captured.');
  part.set(`${regs}.ECCTL2.bit.TSCTRSTOP`, 1, 'The counter runs.');
  part.call('PS_InitCapture', unit, gpio, prescale, resets);
  if (edge !== 'rising') part.call('PS_SetCaptureEdge', unit, constantOf(edge));

  const count = readRegister(`${instance.name}.count`);
  const feed = (value: string): string => `${regs}.CAP1 = ${regs}.CAP2 = ${value};`;
  part.output('count', wholeReading(count, runtimeCall('PS_GetCaptureCount', unit, 0), feed));
  const signals = [isHigh(instance.inputs.get('in') as Signal)] as const;
  const device = {
    model: 'capture',
    edge,
    prescale,
    resets,
    registers: [count, wasRising],
    signals,
    isWatching: true,
  } as const;
  return part.finish(`eCAP${unit} on GPIO${gpio}, ${edge} edges`, {
    devices: [device],
    interrupt: interruptOf(instance, unit, device),
  });
}

export function planCaptures(board: Board): Peripheral[] {
  const captures = new Map(board.all('capture').map((capture) => [capture, readRegister(`${capture.name}.state`)]));
  const states = board.all('capture_state').flatMap((instance) => {
    const part = new Part(instance, board);
    const capture = part.referent('capture', [...captures.keys()], 'capture unit');
    if (!capture) return [];
    const unit = numberOf(capture, 'source');
    // With falling edges alone, event 1 is the falling one.
    const feed = (value: string): string =>
      `ECap${unit}Regs.ECFLG.all |= ${value} ? 2 : ${wordOf(capture, 'edge') === 'falling' ? 2 : 4};`;
    part.output('out', wholeReading(captures.get(capture) as Variable, runtimeCall(`PS_IsRisingEdgeCap${unit}`), feed));
    return part.finish(`the last edge of ${capture.name}`);
  });
  return [...[...captures].map(([capture, wasRising]) => planCapture(new Part(capture, board), wasRising)), ...states];
}
