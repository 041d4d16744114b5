import type { Instance, Signal } from '../../compiler/design.ts';
import { assign } from '../../compiler/ir/build.ts';
import type { Expression, RuntimeCall, Variable } from '../../compiler/ir/nodes.ts';
import { type Diagnostic, warning } from '../../language/diagnostic.ts';
import type { Peripheral, PeripheralOutput } from '../peripheral.ts';
import { describeHertz, describeSeconds } from '../quantities.ts';
import { numberOf, spanOf, wordOf } from '../settings.ts';
import type { AdcTrigger } from './adc-trigger.ts';
import { float, whole } from './arguments.ts';
import type { Spec } from './spec.ts';
import { planTimeBase } from './time-base.ts';

const OUTPUT_MODES: Readonly<Record<string, string>> = { a: 'PWM_POSI_ONLY', b: 'PWM_NEGA_ONLY', ab: 'PWM_TWO_OUT' };
const ADC_ACTIONS = { a: 'ePwmIntrAdc0', b: 'ePwmIntrAdc1', ab: 'ePwmIntrAdc', none: 'ePwmNoAdc' } as const;

function outputOf(pwm: Instance, register: Variable, output: 'a' | 'b'): PeripheralOutput {
  const mode = wordOf(pwm, 'output');
  if (mode.includes(output)) return { kind: 'gate', register, output };
  const message = `\`${pwm.name}\` has \`output: ${mode}\`, so its pin \`${output}\` is not driven.`;
  return { kind: 'unused', message, hint: 'Use `output: ab`.' };
}

function shootThroughCaution(pwm: Instance): Diagnostic[] {
  if (wordOf(pwm, 'output') !== 'ab' || numberOf(pwm, 'dead_time') > 0) return [];
  const message = `\`${pwm.name}\` drives both outputs with no dead time, which shorts a real bridge leg.`;
  const hint = 'Set `dead_time`, unless the gate driver adds its own.';
  return [warning('pwm-no-dead-time', spanOf(pwm, 'dead_time'), message, hint)];
}

/** One ePWM module with complementary outputs. */
export function planPwm(
  pwm: Instance,
  spec: Spec,
  trigger: AdcTrigger | undefined,
  diagnostics: Diagnostic[],
): Peripheral {
  const number = (name: string): number => numberOf(pwm, name);
  const [unit, rateHz, periodsPerSample] = [number('source'), number('fs'), number('frequency_scale')];
  const carrierName = wordOf(pwm, 'carrier');
  const carrier = carrierName.startsWith('triangle') ? 'triangle' : 'sawtooth';
  const startsHigh = carrierName.endsWith('high');
  const { periodCounts, ...counts } = planTimeBase(pwm, carrier === 'triangle', spec.clockHz, diagnostics);
  const periodClocks = periodCounts * counts.clocksPerCount;
  const carrierHz = spec.clockHz / periodClocks;
  const deadSeconds = (counts.deadCounts * counts.clocksPerCount) / spec.clockHz;
  const triggerCounts = trigger ? Math.min(Math.round(number('trigger_position') * periodCounts), periodCounts - 1) : 0;

  const [offset, inversePeakToPeak, initial] = [
    float(number('offset')),
    float(1 / number('vpp')),
    float(number('initial')),
  ];
  const input: Variable = { name: `${pwm.name}.in`, type: 'float', role: 'register', initial: [initial.value] };
  const setInput = (value: Expression): RuntimeCall => ({
    name: `PS_SetPwm${unit}Rate${startsHigh ? 'SH' : 'SL'}`,
    args: [value],
  });
  const unitCall = (name: string, ...args: RuntimeCall['args']): RuntimeCall => ({
    name,
    args: [whole(unit), ...args],
  });
  const adcAction = ADC_ACTIONS[trigger?.group ?? 'none'];
  const outputMode = OUTPUT_MODES[wordOf(pwm, 'output')] as string;
  const interruptCalls = (task: string): RuntimeCall[] => [
    unitCall('PS_SetPwmIntrType', adcAction, whole(periodsPerSample), float(triggerCounts / periodCounts)),
    unitCall('PS_SetPwmVector', adcAction, task),
  ];
  const timing = [float(carrierHz), float(deadSeconds * 1e6)];

  return {
    instance: pwm,
    outputs: new Map((['a', 'b'] as const).map((output) => [output, outputOf(pwm, input, output)])),
    pwms: [
      {
        ...counts,
        owner: pwm,
        input,
        offset: offset.value,
        inversePeakToPeak: inversePeakToPeak.value,
        carrier,
        startsHigh,
      },
    ],
    pacer: {
      rateHz,
      periodClocks: periodClocks * periodsPerSample,
      firstRunClocks: triggerCounts * counts.clocksPerCount,
      startsConversions: trigger !== undefined,
      acknowledge: { name: `PS_ExitPwm${unit}General`, args: [] },
    },
    writer: {
      rateHz,
      inputs: [pwm.inputs.get('in') as Signal],
      type: 'float',
      write: (values) =>
        values.map((value) => ({ kind: 'hardware', call: setInput(value), simulated: [assign(input, value)] })),
      registers: [{ variable: input, channel: unit }],
    },
    summary: `ePWM${unit} at ${describeHertz(carrierHz)}, ${counts.fullScaleCounts} steps of duty, dead time ${describeSeconds(deadSeconds)}`,
    setUp: (task) => [
      unitCall('PS_InitPwm', `PWM_${carrierName.toUpperCase()}`, ...timing, outputMode, whole(0)),
      unitCall('PS_SetPwmPeakOffset', float(number('vpp')), offset, inversePeakToPeak),
      ...(task ? interruptCalls(task) : []),
      unitCall('PS_SetPwmTzAct', 'eTZHighImpedance'),
      setInput(initial),
      unitCall('PS_StartPwm'),
    ],
    cautions: shootThroughCaution(pwm),
  };
}
