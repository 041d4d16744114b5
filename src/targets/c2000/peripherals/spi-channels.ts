import { quantise } from '../../../compiler/arithmetic/quantise.ts';
import { exact } from '../../../compiler/arithmetic/value.ts';
import type { Signal } from '../../../compiler/design.ts';
import { assign, call, cast, constant, operate, read } from '../../../compiler/ir/build.ts';
import type { Expression, Statement, Variable } from '../../../compiler/ir/nodes.ts';
import { float, onChip, readRegister, runtimeCall, writtenRegister } from '../../calls.ts';
import type { Peripheral, Reading } from '../../peripheral.ts';
import { describeHertz } from '../../quantities.ts';
import { planScale } from '../../scale.ts';
import { numberOf, optionalNumberOf, spanOf, wordOf } from '../../settings.ts';
import type { Part } from '../part.ts';
import { type Field, maskOf, widthOf } from './spi-commands.ts';

/** One input or output of an SPI device: between its signal and its code. */

export interface Channel {
  readonly number: number;
  readonly device: number;
  readonly select: number;
  /** Their words count through all that the device is sent, from start-up on. */
  readonly fields: readonly Field[];
}

interface Conversion {
  readonly bits: number;
  /** 0 where the signal is the code itself. */
  readonly scale: number;
  readonly rangeVolts: number;
  readonly lowVolts: number;
  /** The code for 0 V. */
  readonly zero: number;
}

function conversionOf(part: Part, { fields }: Channel): Conversion {
  const { instance } = part;
  const bits = fields.reduce((sum, field) => sum + widthOf(field), 0);
  const [scale, range] = [numberOf(instance, 'scale'), optionalNumberOf(instance, 'range')];
  if (scale !== 0 && range === undefined) {
    const hint = 'Give it, as in `range: 2.5`. For a device that is no converter, set `scale: 0`.';
    part.fail('spi-range', 'scale', `\`${instance.name}\` does not say what range of volts its codes span.`, hint);
  }
  const isAc = scale !== 0 && wordOf(instance, 'mode') === 'ac';
  const rangeVolts = scale === 0 ? 2 ** bits : (range ?? 1);
  return { bits, scale, rangeVolts, lowVolts: isAc ? -rangeVolts / 2 : 0, zero: isAc ? 2 ** (bits - 1) : 0 };
}

const lessZero = (code: Expression, { zero }: Conversion): Expression =>
  zero === 0 ? code : operate('-', code, constant('i32', zero));

function scaled({ instance, board }: Part, conversion: Conversion): (code: Expression) => Expression {
  const { bits, scale, rangeVolts, zero } = conversion;
  if (scale === 0) return (code) => code;
  if (board.real === 'float')
    return (code) => operate('*', cast(lessZero(code, conversion), 'float'), float((scale * rangeVolts) / 2 ** bits));
  const shift = zero === 0 ? bits : bits - 1;
  const largest = {
    ...exact(scale * rangeVolts * 2 ** (shift - bits)),
    formula: `the largest result of ${instance.name}`,
    span: spanOf(instance, 'scale'),
  };
  const top = constant(board.real, quantise(largest, board.real, board.arithmetic(instance)).value);
  return (code) => call('iq_mul', board.real, lessZero(code, conversion), top, constant('i32', shift));
}

function initialCode(part: Part, { bits, scale, rangeVolts, zero }: Conversion): number {
  const exactCode = zero + (numberOf(part.instance, 'initial') / (scale || 1) / rangeVolts) * 2 ** bits;
  if (exactCode < 0 || exactCode > 2 ** bits) {
    const message = `The initial value of \`${part.instance.name}\` is not one that it can read.`;
    part.fail('spi-range', 'initial', message, 'Keep it within `range` times `scale`.');
  }
  return Math.min(Math.round(exactCode), 2 ** bits - 1);
}

const request = ({ device }: Channel, ...simulated: Statement[]): Statement =>
  onChip(runtimeCall('PS_RequestSpi', device), ...simulated);

/** A task reads the conversion that its last run asked for, and asks for the next. */
export function planSpiInput(part: Part, channel: Channel): Peripheral {
  const { instance } = part;
  const { name } = instance;
  const conversion = conversionOf(part, channel);
  const { bits, lowVolts, rangeVolts } = conversion;
  const [rateHz, initial, scale] = [numberOf(instance, 'fs'), initialCode(part, conversion), scaled(part, conversion)];
  const held: Variable = writtenRegister(`${name}.code`, initial);
  const sample: Reading = {
    kind: 'reading',
    register: readRegister(`${name}.in`),
    signal: instance.inputs.get('in'),
    converter: { bits, lowVolts, highVolts: lowVolts + rangeVolts, label: `${name}.in` },
    decode: (code) => code,
    feed: (code) =>
      channel.fields
        .map((field) => {
          const placed = `(uint32_t)${code} >> ${field.place} << ${field.lsb}`;
          return `verify_spi_reply(${channel.select}, ${field.word}, ${maskOf(field)}, ${placed});`;
        })
        .join(' '),
  };
  part.call('PS_SetSpiCode', channel.number, initial);
  part.output('out', {
    kind: 'reading',
    register: held,
    decode: (simulated) =>
      scale({ kind: 'hardware', type: 'i32', call: runtimeCall('PS_GetSpiCode', channel.number), simulated }),
    // The firmware must have it from the bus.
    feed: () => '',
    trigger: {
      rateHz,
      message: `\`${name}\` is read over the SPI at ${describeHertz(rateHz)}, so no other rate can read it.`,
      hint: `Hold it at that rate first, as \`zoh(${name}, fs: ${rateHz})\`.`,
    },
  });
  return part.finish(`SPI channel ${channel.number}, an input of ${bits} bits`, {
    writer: {
      rateHz,
      inputs: [],
      types: [],
      samples: [sample],
      write: () => [request(channel, assign(held, read(sample.register)))],
      registers: [{ variable: held, observe: `PS_GetSpiCode(${channel.number})` }],
    },
  });
}

export function planSpiOutput(part: Part, channel: Channel): Peripheral {
  const { instance, board } = part;
  const conversion = conversionOf(part, channel);
  const { bits, scale, rangeVolts, lowVolts, zero } = conversion;
  const setting = { low: lowVolts / scale, span: rangeVolts / scale, fullCounts: 2 ** bits };
  const rule = scale === 0 ? undefined : planScale(setting, board.arithmetic(instance));
  const level = writtenRegister(`${instance.name}.code`);
  const sent = channel.fields.map(
    (field) =>
      `(verify_spi_sent(${channel.select}, ${field.word}) & ${maskOf(field)}) >> ${field.lsb} << ${field.place}`,
  );
  const write = ([input]: readonly Expression[]): Statement[] => {
    const counts = rule?.counts(input as Expression) ?? (input as Expression);
    const code: Variable = { name: `${instance.name}.code`, type: 'i32', role: 'local' };
    return [
      {
        kind: 'declare',
        variable: code,
        value: call('i32_clamp', 'i32', counts, constant('i32', 0), constant('i32', 2 ** bits - 1)),
      },
      onChip(runtimeCall('PS_SetSpiCode', channel.number, read(code)), assign(level, lessZero(read(code), conversion))),
      request(channel),
    ];
  };
  part.output('out', { kind: 'level', register: level, scale: rangeVolts / 2 ** bits });
  return part.finish(`SPI channel ${channel.number}, an output of ${bits} bits`, {
    writer: {
      rateHz: optionalNumberOf(instance, 'fs'),
      inputs: [instance.inputs.get('in') as Signal],
      types: [rule?.type ?? 'i32'],
      write,
      registers: [{ variable: level, observe: `(int32_t)(${sent.join(' | ')}) - ${zero}` }],
    },
  });
}
