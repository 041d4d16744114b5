import type { Signal } from '../../../compiler/design.ts';
import { assign, cast } from '../../../compiler/ir/build.ts';
import type { Expression } from '../../../compiler/ir/nodes.ts';
import { type Diagnostic, error } from '../../../language/diagnostic.ts';
import { type Argument, onChip, readRegister, runtimeCall, wholeReading, writtenRegister } from '../../calls.ts';
import { isHigh } from '../../levels.ts';
import type { InterruptRequest, InterruptSource, Peripheral } from '../../peripheral.ts';
import { optionalNumberOf, spanOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { directionField, levelField, Part } from '../part.ts';
import { externalLine, takeExternalInterrupt } from './external-interrupts.ts';

const CHANNELS = [0, 1, 2, 3, 4, 5, 6, 7];

interface Channel {
  readonly channel: number;
  readonly signal: Signal;
  /** Absent for an AIO pin. */
  readonly gpio?: number;
  readonly pin: string;
  readonly argument: Argument;
  /** Its bit of the data register. */
  readonly level: string;
}

function claimAio(part: Part, aio: number, isOutput: boolean, key: string): void {
  const [pin, analogue] = [`AIO${aio}`, part.board.family.aioPins[aio]];
  if (!analogue) {
    const hint = 'The F2803x has AIO2, 4, 6, 10, 12 and 14.';
    part.fail('not-on-chip', key, `${part.board.title} has no ${pin}.`, hint);
    return;
  }
  part.claimAnaloguePin(analogue, `${pin}, a digital ${isOutput ? 'output' : 'input'}`, key);
  part.checkAllowed(pin, aio, isOutput ? 'aio_out' : 'aio_in', key);
  part.set(`GpioCtrlRegs.AIOMUX1.bit.${pin}`, 0, `${pin} is digital.`);
}

function claimChannel(part: Part, channel: number, isOutput: boolean): Channel[] {
  const { instance } = part;
  const key = `pin${channel}`;
  const [signal, number] = [instance.inputs.get(`in${channel}`), optionalNumberOf(instance, key)];
  part.outputWithout(`d${channel}`, `in${channel}`);
  if (!signal) return [];
  if (number === undefined) {
    part.fail(
      'pin-missing',
      `in${channel}`,
      `\`in${channel}\` has no pin.`,
      `Give its GPIO number, as in \`${key}: 30\`.`,
    );
    return [];
  }
  const isAio = wordOf(instance, `bank${channel}`) === 'aio';
  const [pin, way] = [`${isAio ? 'AIO' : 'GPIO'}${number}`, isOutput ? 'output' : 'input'];
  if (isAio) claimAio(part, number, isOutput, key);
  else part.claimGpio(number, `a digital ${way}`, 0, isOutput ? 'digital_out' : 'digital_in', key);
  part.set(isAio ? `GpioCtrlRegs.AIODIR.bit.${pin}` : directionField(number), isOutput, `${pin} is an ${way}.`);
  const level = isAio ? `GpioDataRegs.AIODAT.bit.${pin}` : levelField(number);
  return [
    {
      channel,
      signal,
      pin,
      level,
      ...(isAio ? { argument: `PS_AIO(${number})` } : { argument: number, gpio: number }),
    },
  ];
}

const summaryOf = (channels: readonly Channel[]): string => channels.map(({ pin }) => pin).join(', ') || 'no pin';

function externalInterrupt(
  { name }: Part['instance'],
  source: Channel,
  xint: number,
  { edge }: InterruptRequest,
): InterruptSource {
  const { gpio = 0, pin, signal } = source;
  return {
    event: { model: 'edge', edge, registers: [], signals: [isHigh(signal)], isWatching: true },
    summary: `on ${edge} edges of ${pin} (${name})`,
    ...externalLine(xint, gpio, edge),
    setUp: (task) => [runtimeCall('PS_SetExtIntrVector', gpio, xint, `PS_EDGE_${edge.toUpperCase()}`, task)],
    acknowledge: runtimeCall('PS_ExitExtIntr', xint),
  };
}

function planInputs(part: Part): Peripheral {
  const { instance, board } = part;
  const channels = CHANNELS.flatMap((channel) => claimChannel(part, channel, false));
  for (const { channel, signal, argument, level } of channels) {
    part.call('PS_InitDigitIn', argument, 0);
    const register = readRegister(`${instance.name}.in${channel}`);
    const reading = wholeReading(register, runtimeCall('PS_GetDigitIn', argument), (value) => `${level} = ${value};`);
    part.output(`d${channel}`, { ...reading, signal: isHigh(signal) });
  }
  const interrupt = (request: InterruptRequest, diagnostics: Diagnostic[]): InterruptSource | undefined => {
    const refuse = (code: string, message: string, hint: string): undefined => {
      diagnostics.push(error(code, spanOf(request.instance, 'channel'), message, hint));
    };
    const wanted = request.channel;
    const source = channels.find(({ channel }) => channel === wanted);
    if (!source)
      return refuse(
        'interrupt-source',
        `\`${instance.name}\` has no \`in${wanted}\`.`,
        'Name a `channel` that is connected.',
      );
    const xint = takeExternalInterrupt(board, source, refuse);
    return xint === undefined ? undefined : externalInterrupt(instance, source, xint, request);
  };
  return part.finish(`inputs ${summaryOf(channels)}`, { interrupt });
}

function planOutputs(part: Part): Peripheral {
  const { instance } = part;
  const channels = CHANNELS.flatMap((channel) => claimChannel(part, channel, true)).map((item) => {
    const variable = writtenRegister(`${instance.name}.in${item.channel}`);
    part.call('PS_InitDigitOut', item.argument);
    part.set(item.level, 0, `${item.pin} starts low.`);
    part.output(`d${item.channel}`, { kind: 'level', register: variable, scale: 1 });
    return { ...item, variable };
  });
  if (channels.length === 0) return part.finish('no pin');
  return part.finish(`outputs ${summaryOf(channels)}`, {
    writer: {
      rateHz: optionalNumberOf(instance, 'fs'),
      inputs: channels.map(({ signal }) => signal),
      types: channels.map(() => 'bool'),
      write: (values) =>
        channels.map(({ argument, variable }, k) => {
          const value = values[k] as Expression;
          return onChip(runtimeCall('PS_SetDigitOut', argument, value), assign(variable, cast(value, 'i32')));
        }),
      registers: channels.map(({ variable, level }) => ({ variable, observe: level })),
    },
  });
}

export function planDigitalPins(board: Board): Peripheral[] {
  return [
    ...board.all('digital_in').map((instance) => planInputs(new Part(instance, board))),
    ...board.all('digital_out').map((instance) => planOutputs(new Part(instance, board))),
  ];
}
