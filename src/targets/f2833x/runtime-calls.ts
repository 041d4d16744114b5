import { ADC } from './spec.ts';

/** The `PS_*` interface, with the argument orders of SimCoder 10.0. In a name, `#` is a unit's number. */
export interface RuntimeFunction {
  readonly prototype: string;
  readonly meaning: string;
  /** Its body in the host's stand-in, where verification needs one. */
  readonly standIn?: string;
}

const VOLTS_PER_CODE = `(${ADC.fullScaleVolts}.0f / ${2 ** ADC.bits})`;
const adcResult = (code: string): string => `(float)${code} * (gain * ${VOLTS_PER_CODE})`;
const readAdc = (code: string): string =>
  `const int32_t code = verify_code[channel]; const float gain = verify_gain[channel]; return ${adcResult(code)};`;
const AC_CODE = `(code - ${2 ** (ADC.bits - 1)})`;

const FUNCTIONS: readonly (readonly [prototype: string, meaning: string, standIn?: string])[] = [
  ['void PS_SysInit(int oscillatorMhz, int pllMultiplier)', 'The CPU runs at half their product.'],
  ['void PS_StartStopPwmClock(int run)', 'Holds every PWM time base, or releases them together.'],
  ['void PS_EnableIntr(void)', 'Admits interrupts.'],
  ['void PS_DisableIntr(void)', 'Holds interrupts off.'],
  ['void PS_EnableDbgm(void)', "Admits the debugger's real-time access."],
  ['void PS_InitTimer(int timer, uint32_t microseconds)', 'Timer 0 with 0xffffffff runs free.'],
  [
    'void PS_InitTimerClocks(int timer, uint32_t clocks)',
    "Loopsmith's addition, for a period that is no whole number of microseconds.",
  ],
  [
    'void PS_SetTimerIntrVector(int timer, PS_Vector task)',
    "Runs the task on the timer's interrupt.",
    'verify_timer_task[timer] = task;',
  ],
  ['void PS_ExitTimer#Intr(void)', 'Acknowledges the interrupt.'],
  ['uint32_t PS_GetSysTimer(void)', 'CPU clocks since timer 0 started, modulo 2^32.', 'return 0;'],
  [
    'void PS_InitPwm(int pwm, int carrier, float hertz, float deadMicroseconds, int outputs, uint16_t unused)',
    'Takes the smallest prescaler at which the period fits, and the nearest counts.',
  ],
  [
    'void PS_SetPwmPeakOffset(int pwm, float peakToPeak, float offset, float inversePeakToPeak)',
    'The carrier spans offset to offset + peakToPeak.',
  ],
  [
    'void PS_SetPwmIntrType(int pwm, int adcAction, int periodsPerInterrupt, float position)',
    'Conversions start at this fraction of the period.',
  ],
  [
    'void PS_SetPwmVector(int pwm, int adcAction, PS_Vector task)',
    "Runs the task on the generator's interrupt, or once its conversions end.",
    'verify_pwm_task[pwm] = task;',
  ],
  ['void PS_SetPwmTzAct(int pwm, int action)', 'What the outputs do on a trip.'],
  [
    'void PS_SetPwm#RateSH(float input)',
    'From the next period, compare = trunc(full scale * duty).',
    'verify_pwm[#] = input;',
  ],
  [
    'void PS_SetPwm#RateSL(float input)',
    'From the next period, compare = trunc(full scale * (1 - duty)).',
    'verify_pwm[#] = input;',
  ],
  ['void PS_StartPwm(int pwm)', 'Enables the outputs.'],
  ['void PS_ExitPwm#General(void)', 'Acknowledges the interrupt.'],
  ['void PS_ResetAdcConvSeq(void)', 'Empties the list of conversions.'],
  [
    'void PS_SetAdcConvSeq(int sequencer, int channel, float gain)',
    'Adds a channel: 0 is ADCINA0 and 8 is ADCINB0.',
    'verify_gain[channel] = gain;',
  ],
  ['void PS_AdcInit(int triggeredByPwm, int continuous)', 'Starts the converter.'],
  ['float PS_GetDcAdc(int channel)', adcResult('code'), readAdc('code')],
  ['float PS_GetAcAdc(int channel)', adcResult(AC_CODE), readAdc(AC_CODE)],
];

export const RUNTIME_CONSTANTS = [
  'enum { PWM_TRIANGLE_HIGH, PWM_TRIANGLE_LOW, PWM_SAWTOOTH_HIGH, PWM_SAWTOOTH_LOW };',
  'enum { PWM_POSI_ONLY, PWM_NEGA_ONLY, PWM_TWO_OUT };',
  'enum { ePwmNoAdc, ePwmTrigAdc, ePwmTrigAdc0, ePwmTrigAdc1, ePwmIntrAdc, ePwmIntrAdc0, ePwmIntrAdc1 };',
  'enum { eTZHighImpedance, eTZForceHigh, eTZForceLow, eTZNoChange };',
  'enum { eAdc0Intr, eAdc1Intr, eAdcCascade };',
];

/** Those of the given names, in the table's order. */
export function runtimeFunctions(names: ReadonlySet<string>): RuntimeFunction[] {
  return FUNCTIONS.flatMap(([prototype, meaning, standIn]) =>
    [...names]
      .filter((name) => prototype.includes(` ${name.replace(/\d+/, '#')}(`))
      .sort()
      .map((name) => {
        const unit = /\d+/.exec(name)?.[0] ?? '';
        return { prototype: prototype.replace('#', unit), meaning, standIn: standIn?.replace('#', unit) };
      }),
  );
}
