import type { Instance, Signal } from '../../../compiler/design.ts';
import { readRegister, runtimeCall, wholeReading } from '../../calls.ts';
import { planCounting, registersOf } from '../../encoder-counting.ts';
import { fixedSignal, isHigh, negate } from '../../levels.ts';
import type { Device, Peripheral } from '../../peripheral.ts';
import { numberOf, wordOf } from '../../settings.ts';
import { hookVector, type Part, type Rack } from '../part.ts';
import { feedCell } from '../stand-in.ts';
import { requireRising } from './digital.ts';

/** Encoders, counters and captures. No PE-OS call is known to work for any of them. */

const COUNTER_CHANNELS = [4, 5];
const LAST_STROBE = 6;

const levelOf = (instance: Instance, port: string): Signal => isHigh(instance.inputs.get(port) as Signal);
const senseOf = (encoder: Instance): { isReversed: boolean; resolution: number } => ({
  isReversed: wordOf(encoder, 'direction') === 'reverse',
  resolution: numberOf(encoder, 'resolution'),
});

function planEncoder(part: Part): Peripheral {
  const { instance, board, boardNumber } = part;
  if (part.claimConnector('the encoder input', 'an encoder', 'board', 'A board has one.')) {
    board.platform.encoderChannels.forEach((channel, k) => {
      const port = 'abz'.charAt(k);
      if (instance.inputs.has(port)) part.claimChannel('Din', channel, `the encoder's ${port.toUpperCase()}`, port);
    });
  }
  const [sense, registers] = [senseOf(instance), registersOf(instance)];
  const isDifferential = board.platform.hasBoards && wordOf(instance, 'wiring') === 'differential';
  part.hook('PE_HookInitEncoder', boardNumber, sense.isReversed, sense.resolution, isDifferential);
  const call = runtimeCall('PE_HookReadEncoder', boardNumber);
  part.output('count', wholeReading(registers[0], call, feedCell('encoder', boardNumber)));
  const needs = { index: false, strobe: false, interrupts: board.isInterruptSource(instance) };
  const event: Device = { model: 'encoder', ...sense, registers, ...planCounting(instance, board, needs) };
  const isFalling = wordOf(instance, 'z_polarity') === 'low';
  const vector = hookVector(`on the index of ${instance.name}`, 'PE_HookAttachIndex', boardNumber, isFalling);
  const message = `\`${instance.name}\` interrupts on its index, which is not connected.`;
  return part.finish(
    `the encoder, ${sense.resolution > 0 ? `${sense.resolution} counts to a turn` : 'counting freely'}`,
    {
      devices: [event],
      interrupt: (request) =>
        instance.inputs.has('z')
          ? { event, ...vector }
          : board.fail('interrupt-source', request.instance.span, message, 'Connect its `z`.'),
    },
  );
}

function planCounter(part: Part): Peripheral {
  const { instance, boardNumber } = part;
  for (const channel of COUNTER_CHANNELS) part.claimChannel('Din', channel, "a counter's input", 'board');
  const [isUpDown, registers] = [wordOf(instance, 'mode') === 'up_down', registersOf(instance)];
  if (!isUpDown) {
    const message = `On the PE-Expert3 \`${instance.name}\` counts up while \`direction\` is low, and on a C2000 while it is high.`;
    part.note('counter-direction', 'mode', message, 'Invert it when you port a design.');
  }
  part.hook('PE_HookInitCounter', boardNumber, isUpDown);
  const call = runtimeCall('PE_HookReadCounter', boardNumber);
  part.output('count', wholeReading(registers[0], call, feedCell('counter', boardNumber)));
  const [second, low] = [levelOf(instance, 'direction'), fixedSignal(0, instance.span)];
  const device: Device = {
    model: 'encoder',
    counting: isUpDown ? 'up-and-down' : 'clock-and-direction',
    signals: [levelOf(instance, 'clock'), isUpDown ? second : negate(second), low, low],
    isWatching: true,
    registers,
    isReversed: false,
    resolution: 0,
    quartersPerTurn: 0,
  };
  return part.finish('the counter on Din 4 and 5', { devices: [device] });
}

/** In the core this is a second count of the encoder's edges, with the pin as its strobe. */
function positionLatch(part: Part, pin: Signal): Device | undefined {
  const { instance, board, boardNumber } = part;
  const encoder = board.all('encoder').find((other) => board.boardOf(other) === boardNumber);
  if (!encoder) {
    const message = `\`${instance.name}\` captures an encoder's count, and board ${boardNumber} has no \`encoder\`.`;
    return part.fail('wrong-device', 'counts', message, 'Add one, or use `counts: timer`.');
  }
  const { signals, ...counting } = planCounting(encoder, board, { index: false, strobe: false, interrupts: false });
  return {
    model: 'encoder',
    ...senseOf(encoder),
    ...counting,
    registers: registersOf(instance),
    signals: [signals[0], signals[1], signals[2], pin],
    isWatching: true,
  };
}

function timeLatch(part: Part, pin: Signal): Device {
  const { name } = part.instance;
  if (!part.isWritten('timer_mode')) {
    const message = `On the PE-Expert3 \`${name}\` gives the time since start-up, not the time since the edge before.`;
    part.note('capture-absolute', 'timer_mode', message, 'Write `timer_mode: absolute`, and subtract two captures.');
  }
  const registers = [readRegister(`${name}.count`), readRegister(`${name}.state`)] as const;
  return { model: 'capture', edge: 'rising', prescale: 1, resets: false, registers, signals: [pin], isWatching: true };
}

function planCapture(part: Part): Peripheral[] {
  const { instance, boardNumber } = part;
  const [channel, ofEncoder] = [numberOf(instance, 'source') - 1, wordOf(instance, 'counts') === 'encoder'];
  part.claimChannel('Din', channel, 'a capture input', 'source');
  const event = (ofEncoder ? positionLatch : timeLatch)(part, levelOf(instance, 'in'));
  const count = event?.registers[ofEncoder ? LAST_STROBE : 0];
  if (!event || !count) return [];
  part.hook('PE_HookInitCapture', boardNumber, channel, ofEncoder);
  const call = runtimeCall('PE_HookReadCapture', boardNumber, channel);
  part.output('count', wholeReading(count, call, feedCell('capture', boardNumber, channel)));
  const interrupt: Peripheral['interrupt'] = (request) => {
    requireRising(part, request);
    return { event, ...hookVector(`when ${instance.name} captures`, 'PE_HookAttachCapture', boardNumber, channel) };
  };
  return [
    part.finish(`the ${ofEncoder ? 'encoder' : 'timer'}, captured by Din ${channel}`, { devices: [event], interrupt }),
  ];
}

export const planCounters = (rack: Rack): Peripheral[] => [
  ...rack.parts('encoder').map(planEncoder),
  ...rack.parts('counter').map(planCounter),
  ...rack.parts('capture').flatMap(planCapture),
];
