import type { Instance, Signal } from '../../compiler/design.ts';
import { cast, operate } from '../../compiler/ir/build.ts';
import type { Expression, RuntimeCall } from '../../compiler/ir/nodes.ts';
import type { Peripheral, PeripheralOutput, Reading } from '../peripheral.ts';
import { describeHertz } from '../quantities.ts';
import { numberOf, wordOf } from '../settings.ts';
import type { AdcTrigger } from './adc-trigger.ts';
import { float, whole } from './arguments.ts';
import { ADC } from './spec.ts';

const LEVELS = 2 ** ADC.bits;
const SEQUENCERS = { a: 'eAdc0Intr', b: 'eAdc1Intr', ab: 'eAdcCascade' } as const;

const pinOf = (channel: number): string =>
  `${channel < ADC.channelsPerGroup ? 'a' : 'b'}${channel % ADC.channelsPerGroup}`;

function onlyAtItsRate(adc: Instance, channel: number, { pwm }: AdcTrigger): Reading['trigger'] {
  const rateHz = numberOf(pwm, 'fs');
  const label = `${adc.name}.d${channel}`;
  return {
    rateHz,
    message: `\`${pwm.name}\` triggers \`${label}\` at ${describeHertz(rateHz)}, so no other rate can read it.`,
    hint: `Hold it at that rate first, as \`zoh(${label})\`, or use \`mode: continuous\`.`,
  };
}

/** An ac channel has the level shifter in front of it built in. PS_bios.h states the same scaling for the runtime. */
function reading(adc: Instance, channel: number, signal: Signal, trigger?: AdcTrigger): Reading {
  const pin = pinOf(channel);
  const isAc = wordOf(adc, `${pin}_mode`) === 'ac';
  const lowVolts = isAc ? -ADC.fullScaleVolts / 2 : 0;
  const perCode = operate('*', float(numberOf(adc, `${pin}_gain`)), float(ADC.fullScaleVolts / LEVELS));
  const decode = (code: Expression): Expression => ({
    kind: 'hardware',
    type: 'float',
    call: { name: isAc ? 'PS_GetAcAdc' : 'PS_GetDcAdc', args: [whole(channel)] },
    simulated: operate('*', cast(isAc ? operate('-', code, whole(LEVELS / 2)) : code, 'float'), perCode),
  });
  return {
    kind: 'reading',
    signal,
    channel,
    converter: { bits: ADC.bits, lowVolts, highVolts: lowVolts + ADC.fullScaleVolts, label: `${adc.name}.${pin}` },
    decode,
    trigger: trigger && onlyAtItsRate(adc, channel, trigger),
  };
}

export function planAdc(adc: Instance, trigger: AdcTrigger | undefined): Peripheral {
  const channels = Array.from({ length: 2 * ADC.channelsPerGroup }, (_, channel) => channel);
  const outputOf = (channel: number): PeripheralOutput => {
    const pin = pinOf(channel);
    const signal = adc.inputs.get(pin);
    if (signal) return reading(adc, channel, signal, trigger);
    const message = `\`${adc.name}.d${channel}\` is the result of \`${pin}\`, which is not connected.`;
    return { kind: 'unused', message, hint: `Add \`${pin}: …\` to \`${adc.name}\`.` };
  };
  const used = channels.filter((channel) => adc.inputs.has(pinOf(channel)));
  const addChannel = (channel: number): RuntimeCall => ({
    name: 'PS_SetAdcConvSeq',
    args: [SEQUENCERS[trigger?.group ?? 'ab'], whole(channel), float(numberOf(adc, `${pinOf(channel)}_gain`))],
  });
  const start: RuntimeCall = { name: 'PS_AdcInit', args: [whole(trigger ? 1 : 0), whole(trigger ? 0 : 1)] };
  const pins = used.map((channel) => `ADCIN${pinOf(channel).toUpperCase()}`).join(', ') || 'no channel';
  return {
    instance: adc,
    outputs: new Map(channels.map((channel) => [`d${channel}`, outputOf(channel)])),
    summary: `${pins}, ${trigger ? `triggered by ${trigger.pwm.name}` : 'converted continuously'}`,
    setUp: () => (used.length > 0 ? [{ name: 'PS_ResetAdcConvSeq', args: [] }, ...used.map(addChannel), start] : []),
  };
}
