import { isInterrupt } from '../../../compiler/control/interrupts.ts';
import type { Signal } from '../../../compiler/design.ts';
import { EDGES } from '../../../compiler/devices.ts';
import { assign, cast, operate } from '../../../compiler/ir/build.ts';
import type { Expression, RuntimeCall } from '../../../compiler/ir/nodes.ts';
import { float, onChip, readRegister, runtimeCall, wholeReading, writtenRegister } from '../../calls.ts';
import { isHigh, LOGIC_THRESHOLD } from '../../levels.ts';
import type { InterruptRequest, InterruptSource, Peripheral } from '../../peripheral.ts';
import { numberOf, optionalNumberOf, spanOf, wordOf } from '../../settings.ts';
import { hookVector, Part, type Rack } from '../part.ts';
import { cell, feedCell } from '../stand-in.ts';

/** An element's `in${index}` on the board's channel `pin`. */
interface Channel {
  readonly index: number;
  readonly pin: number;
  readonly signal: Signal;
}

function claimChannels(part: Part, bank: 'Din' | 'Dout', purpose: string): Channel[] {
  const { instance } = part;
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((index) => {
    const [port, key] = [`in${index}`, `pin${index}`];
    const [signal, pin] = [instance.inputs.get(port), optionalNumberOf(instance, key)];
    part.outputWithout(`d${index}`, port);
    if (!signal) return [];
    if (pin === undefined) {
      part.fail('pin-missing', port, `\`${port}\` has no pin.`, `Give its ${bank} channel, as in \`${key}: 7\`.`);
      return [];
    }
    part.claimChannel(bank, pin, purpose, key);
    return { index, pin, signal };
  });
}

const summaryOf = (bank: string, channels: readonly Channel[]): string =>
  channels.map(({ pin }) => `${bank} ${pin}`).join(', ') || 'no pin';

export function requireRising({ board }: Part, { instance, edge }: InterruptRequest): void {
  if (edge === 'rising') return;
  const message = `${board.platform.title} interrupts on rising edges only.`;
  board.fail(
    'interrupt-source',
    spanOf(instance, 'edge'),
    message,
    'Use `edge: rising`, and invert the signal if need be.',
  );
}

function externalInterrupt(
  part: Part,
  source: Channel | undefined,
  request: InterruptRequest,
): InterruptSource | undefined {
  const { board, instance, boardNumber } = part;
  const { interruptChannels, id } = board.platform;
  const refuse = (message: string, hint: string): undefined =>
    board.fail('interrupt-source', spanOf(request.instance, 'channel'), message, hint);
  if (!source)
    return refuse(`\`${instance.name}\` has no \`in${request.channel}\`.`, 'Name a `channel` that is connected.');
  const { pin, signal } = source;
  if (!interruptChannels.includes(pin))
    return refuse(`Din ${pin} cannot interrupt.`, `Use Din ${interruptChannels.join(', ')}.`);
  if (id === 'pe_expert3') requireRising(part, request);
  const { edge } = request;
  return {
    event: { model: 'edge', edge, registers: [], signals: [isHigh(signal)], isWatching: true },
    ...hookVector(
      `on ${edge} edges of Din ${pin} (${instance.name})`,
      'PE_HookAttachInput',
      boardNumber,
      pin,
      EDGES[edge],
    ),
  };
}

export function planInputs(part: Part): Peripheral {
  const { instance, board } = part;
  const channels = claimChannels(part, 'Din', 'a digital input');
  const interrupting = [...board.design.instances.values()]
    .filter(
      (other) => isInterrupt(other) && wordOf(other, 'device') === instance.name && wordOf(other, 'edge') !== 'none',
    )
    .map((other) => numberOf(other, 'channel'));
  for (const { index, pin, signal } of channels) {
    if (interrupting.includes(index)) {
      const message = `Din ${pin} is an external interrupt, so it cannot also be read.`;
      part.output(`d${index}`, { kind: 'unused', message, hint: 'Wire the signal to a second channel as well.' });
      continue;
    }
    const [place, register] = [part.place(pin), readRegister(`${instance.name}.in${index}`)];
    if (!board.platform.hasBoards) part.hook('PE_HookInitInput', pin);
    const call = runtimeCall(board.platform.hasBoards ? 'PE_ReadInput' : 'PE_HookReadInput', ...place);
    part.output(`d${index}`, { ...wholeReading(register, call, feedCell('input', ...place)), signal: isHigh(signal) });
  }
  // A second `interrupt` on one channel gets the same event, which the compiler then refuses.
  const sources = new Map<number, InterruptSource | undefined>();
  const interrupt = (request: InterruptRequest): InterruptSource | undefined => {
    const channel = channels.find(({ index }) => index === request.channel);
    if (!sources.has(request.channel)) sources.set(request.channel, externalInterrupt(part, channel, request));
    return sources.get(request.channel);
  };
  return part.finish(`inputs ${summaryOf('Din', channels)}`, { interrupt });
}

interface Bit {
  readonly index: number;
  readonly signal: Signal;
  readonly observe: string;
  readonly call: (level: Expression) => RuntimeCall;
}

/** A bit is set while its input is not 0, or with a `threshold` while it is above that. */
function finishBits(part: Part, summary: string, bits: readonly Bit[], threshold?: number): Peripheral {
  const { instance } = part;
  const registers = bits.map(({ index, observe }) => {
    const variable = writtenRegister(`${instance.name}.in${index}`);
    part.output(`d${index}`, { kind: 'level', register: variable, scale: 1 });
    return { variable, observe };
  });
  if (bits.length === 0) return part.finish(summary);
  return part.finish(summary, {
    writer: {
      rateHz: optionalNumberOf(instance, 'fs'),
      inputs: bits.map(({ signal }) => signal),
      types: bits.map(() => (threshold === undefined ? 'bool' : 'float')),
      registers,
      write: (values) =>
        registers.map(({ variable }, k) => {
          const value = values[k] as Expression;
          const level = threshold === undefined ? value : operate('>', value, float(threshold));
          return onChip((bits[k] as Bit).call(level), assign(variable, cast(level, 'i32')));
        }),
    },
  });
}

export function planOutputs(part: Part): Peripheral {
  const { hasBoards } = part.board.platform;
  const channels = claimChannels(part, 'Dout', 'a digital output');
  const bits = channels.map(({ index, pin, signal }): Bit => {
    const place = part.place(pin);
    if (hasBoards) part.call('PE_WriteOutput', ...place, false);
    else part.hook('PE_HookInitOutput', pin);
    const name = hasBoards ? 'PE_WriteOutput' : 'PE_HookWriteOutput';
    return { index, signal, observe: cell('output', ...place), call: (level) => runtimeCall(name, ...place, level) };
  });
  return finishBits(part, `outputs ${summaryOf('Dout', channels)}`, bits);
}

export function planLeds(rack: Rack): Peripheral[] {
  const instance = rack.only('led');
  if (!instance) return [];
  const part = new Part(instance, rack);
  const isIgnored = rack.design.target.pe_view === '8';
  if (isIgnored) {
    const message = `\`${instance.name}\` is ignored: the DSP board for PE-View8 has no LEDs.`;
    part.note('led-ignored', 'fs', message, 'They need the MWPE3-C6713A, and `pe_view: 9` on the `target` line.');
  }
  const bits = [0, 1, 2, 3].flatMap((index): Bit[] => {
    const signal = isIgnored ? undefined : instance.inputs.get(`in${index}`);
    const call = (level: Expression): RuntimeCall => runtimeCall('PE_WriteLed', index, level);
    return signal ? [{ index, signal, observe: cell('led', index), call }] : [];
  });
  return [finishBits(part, `LEDs ${bits.map(({ index }) => index).join(', ') || 'none'}`, bits, LOGIC_THRESHOLD)];
}
