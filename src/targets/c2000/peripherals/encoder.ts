import type { Instance, Signal } from '../../../compiler/design.ts';
import { assign, cast, constant } from '../../../compiler/ir/build.ts';
import type { Variable } from '../../../compiler/ir/nodes.ts';
import { error } from '../../../language/diagnostic.ts';
import { onChip, runtimeCall, wholeReading } from '../../calls.ts';
import { LATCHES, planCounting, type Registers, registersOf } from '../../encoder-counting.ts';
import { fixedSignal, isHigh } from '../../levels.ts';
import type { Device, Peripheral } from '../../peripheral.ts';
import { numberOf, optionalNumberOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';
import { throughPie } from '../vectors.ts';

/** The eQEP modules, as encoders and counters, and the elements that read an encoder's latches. */

const PIE_GROUP = 5;
const LATCH_CONSTANTS = ['PS_FIRST_INDEX', 'PS_LAST_INDEX', 'PS_FIRST_STROBE', 'PS_LAST_STROBE'];

/** Claims the unit and the pins that are connected; `ports` are the inputs for A, B, the index and the strobe. */
function claim(part: Part, purpose: string, ports: readonly string[], [count]: Registers): number {
  const { instance, board } = part;
  const unit = numberOf(instance, 'source');
  if (part.claimUnit(`EQEP${unit}`, purpose)) {
    const first = part.claimFunction(`EQEP${unit}A`, 'encoder', 'pin', optionalNumberOf(instance, 'pin'));
    const choice = Object.keys(board.family.functions[`EQEP${unit}A`] ?? {}).indexOf(String(first));
    ports.forEach((port, k) => {
      const name = `EQEP${unit}${'ABIS'.charAt(k)}`;
      const gpio = Number(Object.keys(board.family.functions[name] ?? {})[choice]);
      if (k > 0 && choice >= 0 && instance.inputs.has(port)) part.claimFunction(name, 'encoder', port, gpio);
    });
    if (choice > 0) part.call('PS_SetEncoder1Pins', first);
  }
  const regs = `EQep${unit}Regs`;
  const resolution = optionalNumberOf(instance, 'resolution') ?? 0;
  part.set(`${regs}.QPOSMAX`, (resolution - 1) >>> 0, `The count wraps at ${resolution || '32 bits'}.`);
  part.set(`${regs}.QEPCTL.bit.PCRM`, 1, 'Only QPOSMAX resets the count.');
  part.set(`${regs}.QEPCTL.bit.QPEN`, 1, 'It counts.');
  part.output(
    'count',
    wholeReading(count, runtimeCall('PS_GetEncoderCount', unit), (value) => `${regs}.QPOSCNT = ${value};`),
  );
  return unit;
}

function planCounter(part: Part): Peripheral {
  const { instance } = part;
  const registers = registersOf(instance);
  const unit = claim(part, 'a counter', ['clock', 'direction'], registers);
  part.set(`EQep${unit}Regs.QDECCTL.bit.QSRC`, 1, 'A is the clock and B the direction.');
  part.set(`EQep${unit}Regs.QDECCTL.bit.XCR`, 1, 'It counts rising edges.');
  part.call('PS_InitCounter', unit);
  const [level, low] = [(port: string) => isHigh(instance.inputs.get(port) as Signal), fixedSignal(0, instance.span)];
  const device: Device = {
    model: 'encoder',
    counting: 'clock-and-direction',
    isReversed: false,
    resolution: 0,
    quartersPerTurn: 0,
    registers,
    signals: [level('clock'), level('direction'), low, low],
    isWatching: true,
  };
  return part.finish(`eQEP${unit} as an up/down counter`, { devices: [device] });
}

function interruptOf({ instance: encoder }: Part, unit: number, event: Device): Peripheral['interrupt'] {
  const [onIndex, onStrobe] = [encoder.inputs.has('z'), encoder.inputs.has('strobe')];
  return ({ instance }, diagnostics) => {
    if (!onIndex && !onStrobe) {
      const message = `\`${encoder.name}\` interrupts on its index or strobe, and neither is connected.`;
      diagnostics.push(error('interrupt-source', instance.span, message, 'Connect its `z` or `strobe`.'));
      return undefined;
    }
    const regs = `EQep${unit}Regs`;
    const enables = [
      { name: `${regs}.QEINT.bit.IEL`, value: Number(onIndex), meaning: 'Whether the index interrupts.' },
      { name: `${regs}.QEINT.bit.SEL`, value: Number(onStrobe), meaning: 'Whether the strobe interrupts.' },
    ];
    return {
      event,
      summary: `on the index or strobe of ${encoder.name}`,
      ...throughPie({
        name: `EQEP${unit}_INT`,
        group: PIE_GROUP,
        channel: unit,
        enables,
        flag: `${regs}.QFLG.bit.INT`,
      }),
      setUp: (task) => [runtimeCall('PS_SetEncoderIntrVector', unit, onIndex, onStrobe, 'PS_EDGE_RISING', task)],
      enter: runtimeCall('PS_ClearEncoderIntr', unit),
      acknowledge: runtimeCall('PS_AcknowledgeIntr', PIE_GROUP),
    };
  };
}

function planEncoder(part: Part, registers: Registers, readers: readonly Instance[]): Peripheral {
  const { instance, board } = part;
  const unit = claim(part, 'an encoder', ['a', 'b', 'z', 'strobe'], registers);
  const [isReversed, resolution] = [wordOf(instance, 'direction') === 'reverse', numberOf(instance, 'resolution')];
  const [indexIsLow, strobeIsLow] = ['z', 'strobe'].map((port) => wordOf(instance, `${port}_polarity`) === 'low') as [
    boolean,
    boolean,
  ];
  const control = `EQep${unit}Regs.QDECCTL.bit`;
  part.set(`${control}.QSRC`, 0, 'It counts every edge of A and B.');
  part.set(`${control}.SWAP`, isReversed, `It counts up while ${isReversed ? 'B' : 'A'} leads.`);
  part.set(`${control}.QIP`, indexIsLow, `The index is active ${indexIsLow ? 'low' : 'high'}.`);
  part.set(`${control}.QSP`, strobeIsLow, `The strobe is active ${strobeIsLow ? 'low' : 'high'}.`);
  const uses = [instance.inputs.has('z'), instance.inputs.has('strobe')];
  part.call('PS_InitEncoder', unit, ...uses, isReversed, indexIsLow, strobeIsLow, constant('u32', resolution));

  const isRead = (signal: string): boolean => readers.some((reader) => (wordOf(reader, 'latch') ?? signal) === signal);
  const needs = { index: isRead('index'), strobe: isRead('strobe'), interrupts: board.isInterruptSource(instance) };
  const counting = planCounting(instance, board, needs);
  const device: Device = { model: 'encoder', isReversed, resolution, registers, command: registers[1], ...counting };
  const summary = `eQEP${unit}, ${resolution > 0 ? `${resolution} counts to a turn` : 'counting freely'}`;
  return part.finish(summary, { devices: [device], interrupt: interruptOf(part, unit, device) });
}

function planState(part: Part, encoder: Instance, registers: Registers): Peripheral {
  const unit = numberOf(encoder, 'source');
  const call = runtimeCall('PS_IsEncoderIntrStrobe', unit);
  part.output(
    'out',
    wholeReading(registers[2], call, (value) => `verify_encoder_event(${unit}, ${value});`),
  );
  return part.finish(`the last event of ${encoder.name}`);
}

function planPosition(part: Part, encoder: Instance, registers: Registers): Peripheral {
  const { instance } = part;
  const [unit, signal] = [numberOf(encoder, 'source'), wordOf(instance, 'latch')];
  const port = signal === 'index' ? 'z' : 'strobe';
  if (!encoder.inputs.has(port)) {
    part.fail(
      'encoder-not-connected',
      'latch',
      `\`${encoder.name}\` has no ${signal} to latch on.`,
      `Connect its \`${port}\`.`,
    );
  }
  const latch = LATCHES.indexOf(`${wordOf(instance, 'position')} ${signal}`);
  const call = runtimeCall('PS_GetEncoderLatch', unit, LATCH_CONSTANTS[latch] as string);
  part.output(
    'count',
    wholeReading(
      registers[3 + latch] as Variable,
      call,
      (value) => `verify_encoder_latch(${unit}, ${latch}, ${value});`,
    ),
  );
  const [enable, enabled] = [instance.inputs.get('enable'), registers[1]];
  return part.finish(`the ${LATCHES[latch]} position of ${encoder.name}`, {
    writer: enable && {
      rateHz: optionalNumberOf(instance, 'fs'),
      inputs: [enable],
      types: ['bool'],
      write: (values) =>
        values.map((value) =>
          onChip(runtimeCall('PS_EnableEncoder', unit, value), assign(enabled, cast(value, 'i32'))),
        ),
      registers: [{ variable: enabled, observe: `EQep${unit}Regs.QEPCTL.bit.QPEN` }],
    },
  });
}

export function planEncoders(board: Board): Peripheral[] {
  const encoders = board.all('encoder');
  const readers = board.all('encoder_state', 'encoder_position').map((instance) => {
    const part = new Part(instance, board);
    return { part, encoder: part.referent('encoder', encoders, 'encoder') };
  });
  const planned = encoders.flatMap((encoder) => {
    const registers = registersOf(encoder);
    const own = readers.filter((reader) => reader.encoder === encoder).map(({ part }) => part);
    return [
      planEncoder(
        new Part(encoder, board),
        registers,
        own.map(({ instance }) => instance),
      ),
      ...own.map((part) => (part.instance.params.has('latch') ? planPosition : planState)(part, encoder, registers)),
    ];
  });
  return [...planned, ...board.all('counter').map((counter) => planCounter(new Part(counter, board)))];
}
