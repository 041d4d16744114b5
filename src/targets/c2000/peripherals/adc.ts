import { quantise } from '../../../compiler/arithmetic/quantise.ts';
import { exact } from '../../../compiler/arithmetic/value.ts';
import type { Signal } from '../../../compiler/design.ts';
import { call, cast, constant, operate } from '../../../compiler/ir/build.ts';
import type { Expression } from '../../../compiler/ir/nodes.ts';
import { float, readRegister, runtimeCall } from '../../calls.ts';
import type { Pacer, Peripheral, Reading } from '../../peripheral.ts';
import { describeHertz } from '../../quantities.ts';
import { numberOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';
import { timerPeriod } from '../vectors.ts';
import { type AdcGroup, CHANNELS, inputOf } from './adc-groups.ts';
import { checkConversionFits, conversionClocks, conversionVector, highSpeedPrescaler } from './adc-timing.ts';
import { triggerModuleOf } from './trigger-module.ts';

const BITS = 12;
const pinOf = (channel: number): string => `ADCIN${inputOf(channel).toUpperCase()}`;
const describeTrigger = ({ trigger }: AdcGroup): string =>
  typeof trigger === 'number' ? `timer ${trigger}` : `\`${trigger.name}\``;

/** PS_adc.c does the same sums. */
function decoder({ instance, board }: Part, channel: number, isAc: boolean): Reading['decode'] {
  const input = inputOf(channel);
  const [gain, { real: type }] = [numberOf(instance, `${input}_gain`), board];
  const fullScaleVolts = board.family.adcFullScaleVolts;
  const name = board.typedCall(isAc ? 'PS_GetAcAdc' : 'PS_GetDcAdc');
  const centred = (code: Expression): Expression =>
    isAc ? operate('-', code, constant('i32', 2 ** (BITS - 1))) : code;
  if (type === 'float') {
    const perCode = operate('*', float(gain), float(fullScaleVolts / 2 ** BITS));
    return (code) => {
      const simulated = operate('*', cast(centred(code), type), perCode);
      return { kind: 'hardware', type, call: runtimeCall(name, channel), simulated };
    };
  }
  const largest = {
    ...exact((gain * fullScaleVolts) / (isAc ? 2 : 1)),
    formula: `the largest result of ${instance.name}.${input}`,
    span: instance.params.get(`${input}_gain`)?.span,
  };
  const top = constant(type, quantise(largest, type, board.arithmetic(instance)).value);
  return (code) => {
    const simulated = call('iq_mul', type, centred(code), top, constant('i32', isAc ? BITS - 1 : BITS));
    return { kind: 'hardware', type, call: runtimeCall(name, channel, top), simulated };
  };
}

/** An ac channel has the level shifter in front of it built in. */
function reading(part: Part, channel: number, signal: Signal, group: AdcGroup | undefined): Reading {
  const { instance, board } = part;
  const [label, result] = [`${instance.name}.${inputOf(channel)}`, `${instance.name}.d${channel}`];
  const isAc = wordOf(instance, `${inputOf(channel)}_mode`) === 'ac';
  const fullScaleVolts = board.family.adcFullScaleVolts;
  const lowVolts = isAc ? -fullScaleVolts / 2 : 0;
  return {
    kind: 'reading',
    register: readRegister(label),
    signal,
    converter: { bits: BITS, lowVolts, highVolts: lowVolts + fullScaleVolts, label },
    decode: decoder(part, channel, isAc),
    feed: (code) => `verify_convert(${channel}, ${code});`,
    trigger: group && {
      rateHz: group.rateHz,
      message: `\`${result}\` is triggered by ${describeTrigger(group)} at ${describeHertz(group.rateHz)}, so no other rate can read it.`,
      hint: `Hold it at that rate first, as \`zoh(${result}, fs: ${group.rateHz})\`, or convert continuously.`,
    },
  };
}

function setSequencer(part: Part, order: readonly number[], isTriggered: boolean): void {
  const prescaler = highSpeedPrescaler(part.board);
  const clock = describeHertz(part.board.clockHz / (4 * prescaler));
  part.set('SysCtrlRegs.HISPCP.bit.HSPCLK', prescaler, `With CPS, the converter's clock is ${clock}.`);
  part.set('AdcRegs.ADCTRL1.bit.CPS', 1, "The converter's clock is halved.");
  part.set('AdcRegs.ADCTRL1.bit.ACQ_PS', part.board.variant.adcWindow - 1, 'The sample window, less one clock.');
  part.set('AdcRegs.ADCTRL1.bit.SEQ_CASC', 1, 'One sequence of up to 16 conversions.');
  part.set(
    'AdcRegs.ADCTRL1.bit.CONT_RUN',
    !isTriggered,
    isTriggered ? 'Once for each trigger.' : 'It repeats for ever.',
  );
  part.set('AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1', isTriggered, `SOCA ${isTriggered ? 'starts' : 'does not start'} it.`);
  part.set('AdcRegs.ADCMAXCONV.bit.MAX_CONV1', order.length - 1, 'The number of conversions, less one.');
  order.forEach((channel, slot) => {
    const field = `AdcRegs.ADCCHSELSEQ${(slot >> 2) + 1}.bit.CONV${String(slot).padStart(2, '0')}`;
    part.set(field, channel, `Result ${slot} is ${pinOf(channel)}.`);
  });
}

function setConversions(part: Part, order: readonly number[], groups: readonly AdcGroup[]): void {
  part.set('AdcRegs.ADCCTL2.bit.CLKDIV2EN', 1, "The converter's clock is half the CPU's.");
  part.set('AdcRegs.ADCCTL2.bit.ADCNONOVERLAP', 1, 'Sampling waits for the conversion before it.');
  order.forEach((channel, slot) => {
    const group = groups.find(({ channels }) => channels.includes(channel));
    const control = `AdcRegs.ADCSOC${slot}CTL.bit`;
    part.set(`${control}.CHSEL`, channel, `Result ${slot} is ${pinOf(channel)}.`);
    part.set(`${control}.ACQPS`, part.board.variant.adcWindow - 1, 'The sample window, less one clock.');
    if (!group) {
      part.set(`AdcRegs.ADCINTSOCSEL${(slot >> 3) + 1}.bit.SOC${slot}`, 2, 'ADCINT2 starts it again.');
      return;
    }
    const { trigger, number, channels } = group;
    const code = typeof trigger === 'number' ? 1 + trigger : 3 + 2 * (triggerModuleOf(part.board, trigger) ?? 0);
    part.set(`${control}.TRIGSEL`, code, `Triggered by ${describeTrigger(group)}.`);
    if (channel !== channels.at(-1)) return;
    const first = number - 1 + (number % 2);
    const selection = `AdcRegs.INTSEL${first}N${first + 1}.bit.INT${number}`;
    part.set(`${selection}SEL`, slot, `ADCINT${number} follows result ${slot}.`);
    part.set(`${selection}E`, 1, `ADCINT${number} is on.`);
  });
}

function timerPacer(board: Board, group: AdcGroup, timer: number): Pacer {
  const periodClocks = Math.max(Math.round(board.clockHz / group.rateHz), 1);
  const [period, vector] = [timerPeriod(timer, periodClocks, board.clockHz), conversionVector(board, group)];
  checkConversionFits(board, group, periodClocks);
  return {
    ...vector,
    setUp: (task) => [...vector.setUp(task), ...period.setUp(task)],
    registers: [...period.registers, ...vector.registers],
    rateHz: group.rateHz,
    periodClocks,
    firstRunClocks: 0,
    conversion: { clocks: conversionClocks(board, group), isUnseen: false },
    timer,
  };
}

function callSetUp(part: Part, used: readonly number[], groups: readonly AdcGroup[]): void {
  const { instance, board } = part;
  const add = (channel: number): void => {
    if (board.real !== 'float') part.call('PS_AddAdcChannel', channel);
    else part.call('PS_SetAdcConvSeq', 'eAdcCascade', channel, float(numberOf(instance, `${inputOf(channel)}_gain`)));
  };
  part.call('PS_ResetAdcConvSeq');
  if (groups.length === 0) used.forEach(add);
  for (const { channels, trigger } of groups) {
    channels.forEach(add);
    const source = typeof trigger === 'number' ? `TIMER(${trigger})` : `PWM(${triggerModuleOf(board, trigger)})`;
    if (board.family.name === 'F2803x') part.call('PS_TriggerAdcGroup', `PS_ADC_BY_${source}`);
  }
  part.call('PS_AdcInit', groups.length > 0, groups.length === 0);
}

export function planAdc(board: Board, groups: readonly AdcGroup[]): Peripheral[] {
  const [adc] = board.all('adc');
  if (!adc) return [];
  const part = new Part(adc, board);
  for (const channel of CHANNELS) {
    const signal = adc.inputs.get(inputOf(channel));
    const group = groups.find(({ channels }) => channels.includes(channel));
    if (signal) part.claimAnaloguePin(pinOf(channel), 'an A/D input', inputOf(channel));
    if (signal) part.output(`d${channel}`, reading(part, channel, signal, group));
    else part.outputWithout(`d${channel}`, inputOf(channel));
  }
  const used = CHANNELS.filter((channel) => adc.inputs.has(inputOf(channel)));
  if (used.length === 0) return [part.finish('no channel')];

  const order = groups.length > 0 ? groups.flatMap(({ channels }) => channels) : used;
  if (board.family.name === 'F2833x') setSequencer(part, order, groups.length > 0);
  else setConversions(part, order, groups);
  callSetUp(part, used, groups);
  const list = (channels: readonly number[]): string => channels.map(pinOf).join(', ');
  const triggered = groups.map((group) => `${list(group.channels)}, triggered by ${describeTrigger(group)}`);
  const pacers = groups.flatMap((group) =>
    typeof group.trigger === 'number' ? timerPacer(board, group, group.trigger) : [],
  );
  return [part.finish(triggered.join('; ').replaceAll('`', '') || `${list(used)}, converted continuously`, { pacers })];
}
