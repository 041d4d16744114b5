import type { Instance, Signal } from '../../../compiler/design.ts';
import { cast, constant, operate } from '../../../compiler/ir/build.ts';
import type { Expression, RuntimeCall } from '../../../compiler/ir/nodes.ts';
import { warning } from '../../../language/diagnostic.ts';
import { float, readRegister, runtimeCall } from '../../calls.ts';
import type { Peripheral, Reading } from '../../peripheral.ts';
import { describeHertz } from '../../quantities.ts';
import { numberOf, optionalNumberOf, spanOf, wordOf } from '../../settings.ts';
import type { Part, Rack } from '../part.ts';
import { feedCell } from '../stand-in.ts';

/** The known calls convert a group of channels on request, so each task starts by converting those that it reads. */
export interface Conversion extends Reading {
  readonly convert: RuntimeCall;
}

export const INVERTER_MODELS = ['pwm3', 'pwm3_sv', 'pwm3_sub'];
const PRO_SPAN_VOLTS = 3;
const EXPERT_TOP_VOLTS = 5;
const INPUTS = ['a', 'b'].flatMap((group) => [0, 1, 2, 3, 4, 5, 6, 7].map((k) => `${group}${k}`));

const isStartStop = (adc: Instance | undefined): boolean => adc !== undefined && wordOf(adc, 'mode') !== 'continuous';
const askingToTrigger = (rack: Rack): Instance[] =>
  rack.platform.hasBoards ? [] : rack.all(...INVERTER_MODELS).filter((pwm) => wordOf(pwm, 'trigger_adc') !== 'none');

/** The generator that triggers the PE-Pro's converter. */
export const triggerOf = (rack: Rack): Instance | undefined =>
  isStartStop(rack.all('adc')[0]) ? askingToTrigger(rack)[0] : undefined;

function checkTriggers(rack: Rack): void {
  const [first, ...others] = askingToTrigger(rack);
  for (const other of others) {
    const message = `Only one generator can trigger the converter, and \`${first?.name}\` already does.`;
    rack.fail('adc-trigger-twice', spanOf(other, 'trigger_adc'), message, 'Use `trigger_adc: none` here.');
  }
  if (!first || triggerOf(rack)) return;
  const message =
    'The trigger has no effect, since no converter waits for it; the task starts with the carrier period.';
  const hint = 'Give the `adc` the mode `start_stop_16`, or remove `trigger_adc`.';
  rack.diagnostics.push(warning('adc-trigger-unused', spanOf(first, 'trigger_adc'), message, hint));
}

function checkProMode(part: Part): void {
  const { instance, board } = part;
  if (wordOf(instance, 'mode') === 'start_stop_8') {
    const message = 'The PE-Pro has no mode for one group, so this works as `start_stop_16`.';
    part.note('setting-ignored', 'mode', message, 'Write that, unless another target needs this.');
  }
  if (isStartStop(instance) && board.all(...INVERTER_MODELS).length === 0) {
    const message = `\`${instance.name}\` converts in the task of a 3-phase generator, and there is none.`;
    part.fail('adc-not-triggered', 'mode', message, 'Use `mode: continuous`.');
  }
}

/** The result at `topVolts`. */
function rangeOf(part: Part, input: string, topVolts: number): number {
  const range = optionalNumberOf(part.instance, `${input}_range`);
  if (range !== undefined && part.isWritten(`${input}_gain`)) {
    const hint = `Keep one. That range is a gain of ${Number((range / topVolts).toPrecision(7))}.`;
    part.fail('adc-range-and-gain', `${input}_range`, `\`${input}\` has both a range and a gain.`, hint);
  }
  return range ?? topVolts * numberOf(part.instance, `${input}_gain`);
}

const fromBoard = (call: RuntimeCall, simulated: Expression): Expression => ({
  kind: 'hardware',
  type: 'float',
  call,
  simulated,
});

type Scaling = Pick<Conversion, 'decode' | 'convert'> & { readonly lowVolts: number; readonly highVolts: number };

function proScaling(part: Part, input: string, channel: number): Scaling {
  const lowVolts = wordOf(part.instance, `${input}_mode`) === 'ac' ? -PRO_SPAN_VOLTS / 2 : 0;
  const highVolts = lowVolts + PRO_SPAN_VOLTS;
  const gain = rangeOf(part, input, highVolts) / highVolts;
  const decode = (code: Expression): Expression => {
    const volts = operate('*', cast(code, 'float'), float(PRO_SPAN_VOLTS / 2 ** part.board.platform.adcBits));
    const raw = fromBoard(runtimeCall('PE_ReadAdc', channel), volts);
    const above = fromBoard(runtimeCall('PE_HookAdcVolts', raw), volts);
    const shifted = lowVolts === 0 ? above : operate('-', above, float(-lowVolts));
    return gain === 1 ? shifted : operate('*', shifted, float(gain));
  };
  return { lowVolts, highVolts, decode, convert: runtimeCall('PE_Convert', channel % 8) };
}

function expertScaling(part: Part, channel: number, range: number): Scaling {
  const { adcBits, adcGroupSize } = part.board.platform;
  const middle = 2 ** (adcBits - 1);
  const simulated = (code: Expression): Expression =>
    operate('*', cast(operate('-', code, constant('i32', middle)), 'float'), float(range / middle));
  return {
    lowVolts: -EXPERT_TOP_VOLTS,
    highVolts: EXPERT_TOP_VOLTS,
    decode: (code) => fromBoard(runtimeCall('PE_ReadAdc', ...part.place(channel)), simulated(code)),
    convert: runtimeCall('PE_Convert', ...part.place(Math.floor(channel / adcGroupSize))),
  };
}

/** Gives the range of each channel. */
function setExpertRanges(part: Part): number[] {
  const size = part.board.platform.adcGroupSize;
  const ranges = INPUTS.slice(0, 2 * size).map((input) => Math.fround(rangeOf(part, input, EXPERT_TOP_VOLTS)));
  for (const group of [0, 1]) {
    const own = ranges.slice(group * size, (group + 1) * size);
    part.call('PE_InitAdc', ...part.place(group), ...own.map(float));
    part.expectCall('pev_ad_set_range', [...part.place(group), ...own], 'The results at 5 V.');
  }
  return ranges;
}

function reading(part: Part, channel: number, signal: Signal, { lowVolts, highVolts, ...calls }: Scaling): Conversion {
  const { instance, board } = part;
  const [label, result, pwm] = [
    `${instance.name}.${INPUTS[channel]}`,
    `${instance.name}.d${channel}`,
    triggerOf(board),
  ];
  const rateHz = pwm ? numberOf(pwm, 'fs') : 0;
  return {
    ...calls,
    kind: 'reading',
    register: readRegister(label),
    signal,
    converter: { bits: board.platform.adcBits, lowVolts, highVolts, label },
    feed: feedCell('code', ...part.place(channel)),
    trigger: pwm && {
      rateHz,
      message: `\`${result}\` is triggered by \`${pwm.name}\` at ${describeHertz(rateHz)}, so no other rate can read it.`,
      hint: `Hold it at that rate first, as \`zoh(${result}, fs: ${rateHz})\`, or use \`mode: continuous\`.`,
    },
  };
}

function planAdc(part: Part): Peripheral {
  const { instance, board } = part;
  part.claimUnit('the A/D converter', 'its converter', 'board', 'Merge the two.');
  const ranges = board.platform.hasBoards ? setExpertRanges(part) : undefined;
  if (!ranges) {
    checkProMode(part);
    part.call('PE_InitAdc');
  }
  INPUTS.forEach((input, channel) => {
    const signal = instance.inputs.get(input);
    part.outputWithout(`d${channel}`, input);
    if (!signal) return;
    const scaling = ranges ? expertScaling(part, channel, ranges[channel] as number) : proScaling(part, input, channel);
    part.usePin(`${input.toUpperCase()}${ranges ? ` of board ${part.boardNumber}` : ''}`, 'an A/D input');
    part.output(`d${channel}`, reading(part, channel, signal, scaling));
  });
  return part.finish(`A/D channels ${[...instance.inputs.keys()].join(', ') || 'none'}`);
}

export function planAdcs(rack: Rack): Peripheral[] {
  checkTriggers(rack);
  return rack.parts('adc').map(planAdc);
}
