import { expect, test } from 'vitest';
import { generate } from '../../src/codegen/index.ts';
import { codesOf, lower } from '../control/bench.ts';

const pwm = (name, source, more = '') =>
  `${name} = pwm1(0, source: ${source}, output: a, fs: 20k${more && `, ${more}`})`;
const handled = (...args) =>
  args.map((arg, k) => `I${k} = interrupt(${arg})\nhandler H${k} on I${k} {\n output n = delay(n) + 1\n}`).join('\n');
const edges = (...pins) =>
  `D = digital_in(${pins.map((pin, k) => `in${k}: 0, pin${k}: ${pin}`)})\n${handled(...pins.map((_, k) => `device: D, channel: ${k}`))}`;
const TRIPPED = `Z = trip_zone(tz1: 1)\n${pwm('P', 1, 'trip1: one_shot')}`;
const ADC = 'A = adc(a0: 1, a1: 1, mode: start_stop_16)';
/** Six generators and then the timers each trigger one channel. */
function adcAtRates(count) {
  const channels = [...Array(count).keys()];
  const generators = channels
    .slice(0, 6)
    .map((k) => `P${k} = pwm1(0, source: ${k + 1}, fs: ${10 - k}k, trigger_adc: a)`);
  const readers = channels.map((k) => `probe zoh(A.d${k}, fs: ${10 - k}k)`);
  return [`A = adc(${channels.map((k) => `a${k}: 1`)}, mode: start_stop_16)`, ...generators, ...readers].join('\n');
}

const BOTH = [
  [`${pwm('P', 1)}\nD = digital_in(in0: 0, pin0: 0)`, 'resource-conflict'],
  [`${pwm('P', 1)}\nD = digital_in(in0: 0, pin0: 1)`],
  ['D = digital_in(in0: 0, pin0: 5, in1: 0, pin1: 5)', 'resource-conflict'],
  [`${pwm('P', 2)}\nS = pwm3(0, 0, 0, fs: 20k)`, 'resource-conflict'],
  ['D = digital_in(in0: 0)', 'pin-missing'],
  ['D = digital_in(in0: 0, pin0: 88)', 'not-on-chip'],
  [`B = hardware_config(pwm: [0], digital_out: [5])\n${pwm('P', 1)}`],
  ['B = hardware_config(pwm: [1])\nD = digital_in(in0: 0, pin0: 1)', 'pin-not-configured'],
  ['E = encoder(0, 0)\nC = counter(0, 0)', 'resource-conflict'],
  ['E = encoder(0, 0, z: 0)\nD = digital_in(in0: 0, pin0: 23)', 'resource-conflict'],
  ['E = encoder(0, 0, pin: 21)', 'pin-function'],
  ['E = encoder(0, 0)\nL = encoder_position(latch: strobe)', 'encoder-not-connected'],
  ['C = capture(0, pin: 24)\nP = apwm(0, fs: 1k, pin: 5)', 'resource-conflict'],
  ['P = apwm(0, fs: 0.01)', 'pwm-period-overflow'],
  [pwm('P', 1, 'phase: 0'), 'phase-chain'],
  [`${pwm('P', 1)}\n${pwm('Q', 3, 'phase: 30')}`, 'phase-chain'],
  [`${pwm('P', 2)}\n${pwm('Q', 3, 'phase: 30')}`],
  [`${pwm('P', 1, 'frequency_scale: 2')}\n${pwm('Q', 2, 'phase: 30')}`, 'phase-period'],
  ['P = apwm(0, fs: 20k, phase: 30)', 'phase-chain'],
  [`${ADC}\n${pwm('P', 1)}\nQ = pwm1_phase(0, 0, fs: 20k, trigger_adc: a)`, 'adc-trigger-shifted'],
  [`${ADC}\nP = pwm2(0, 0, fs: 20k, trigger_adc: a, trigger_position: 0.5)`],
  [`${ADC}\n${pwm('P', 1, 'trigger_adc: a, trigger_position: 0.99')}`, 'adc-trigger-late'],
  [pwm('P', 1, 'trigger_position: 1'), 'out-of-range'],
  [`${ADC}\nP = pwm1(0, fs: 1.5M, trigger_adc: a)`, 'adc-too-slow'],
  [`${ADC}\n${pwm('P', 1, 'trigger_adc: a')}\n${pwm('Q', 2, 'trigger_adc: a')}`, 'adc-trigger-twice'],
  [`${ADC}\n${pwm('P', 1, 'trigger_adc: a')}\nprobe zoh(A.d0, fs: 20k), zoh(A.d0, fs: 1k)`, 'adc-rate'],
  [pwm('P', 1, 'trip2: cycle'), 'trip-not-connected'],
  ['Z = trip_zone(tz1: 1, pin1: 13)', 'pin-function'],
  ['Y = trip_zone(tz1: 1)\nZ = trip_zone(tz2: 1)', 'resource-conflict'],
  [`${pwm('P', 1)}\n${pwm('Q', 2)}\nS = stop_pwm(1)`, 'wrong-device'],
  ['E = encoder(0, 0)\nS = start_pwm(1, pwm: E)', 'wrong-device'],
  ['P = apwm(0, fs: 1k)\nS = trip_zone_state(pwm: P)', 'wrong-device'],
  [`${pwm('P', 1)}\n${handled('device: P')}`, 'interrupt-source'],
  [`${TRIPPED}\n${handled('device: Z')}`, 'interrupt-device'],
  [`${TRIPPED}\n${handled('device: P', 'device: P')}`, 'interrupt-count'],
  [`E = encoder(0, 0)\n${handled('device: E')}`, 'interrupt-source'],
  [`C = capture(0)\n${handled('device: C, edge: falling')}`, 'interrupt-source'],
  [`D = digital_in(in0: 0, pin0: 5)\n${handled('device: D, channel: 1')}`, 'interrupt-source'],
  ['K = dsp_clock(source: crystal, external: 31M)', 'clock-source'],
  ['K = dsp_clock(source: crystal, external: 7.5M)', 'clock-source'],
  ['K = dsp_clock(source: crystal, external: 10M, speed: 47M)', 'clock-multiple'],
];

const RULES = [
  ...['f28335', 'f28035'].flatMap((target) => BOTH.map((row) => [target, ...row])),
  ['f28335', `${pwm('P', 1)}\n${pwm('Q', 4, 'phase: 30')}`],
  ['f28335', `${pwm('P', 3)}\n${pwm('Q', 4, 'phase: 30')}`, 'phase-chain'],
  ['f28035', `${pwm('P', 3)}\n${pwm('Q', 4, 'phase: 30')}`],
  ['f28035', `${pwm('P', 1)}\n${pwm('Q', 4, 'phase: 30')}`, 'phase-chain'],
  ['f28335', edges(0, 31, 32, 33, 34, 35, 63)],
  ['f28335', edges(0, 1, 2), 'interrupt-count'],
  ['f28335', edges(32, 33, 34, 35, 36, 37), 'interrupt-count'],
  ['f28335', edges(64), 'interrupt-source'],
  ['f28035', edges(0, 1, 2)],
  ['f28035', edges(0, 1, 2, 3), 'interrupt-count'],
  ['f28035', edges(32), 'interrupt-source'],
  ['f28335', 'E = encoder(0, 0)\nC = counter(0, 0, source: 2)'],
  ['f28335', 'E = encoder(0, 0)\nC = counter(0, 0, pin: 50)', 'resource-conflict'],
  ['f28335', 'K = dsp_clock(external: 10M, speed: 60M)', 'clock-multiple'],
  ['f28335', 'K = dsp_clock(source: internal1)', 'clock-source'],
  ['f28332', 'K = dsp_clock(external: 30M, speed: 150M)', 'clock-multiple'],
  ['f28035', 'K = dsp_clock(speed: 70M)', 'clock-multiple'],
  ['f28035', 'K = dsp_clock(source: gpio19)\nC = capture(0, pin: 19)', 'resource-conflict'],
  ['f28335', pwm('P', 7), 'not-on-chip'],
  ['f28035', pwm('P', 7)],
  ['f28035(package: pag)', pwm('P', 7), 'not-on-chip'],
  ['f28035(package: pag)', 'A = adc(a5: 1)', 'not-on-chip'],
  ['f28035(package: pag)', 'D = digital_in(in0: 0, pin0: 13)', 'not-on-chip'],
  ['f28335(package: pag)', pwm('P', 1), 'unknown-package'],
  ['f28335(package: pag)', 'probe zoh(1, fs: 1k)', 'unknown-package'],
  ['f28335', 'C = capture(0, source: 5)'],
  ['f28334', 'C = capture(0, source: 5)', 'not-on-chip'],
  ['f28035', 'P = apwm(0, fs: 1k, source: 2)', 'not-on-chip'],
  ['f28035', 'P = apwm(0, fs: 1k, pin: 34)', 'pin-function'],
  ['f28035', 'E = encoder(0, 0, source: 2)', 'not-on-chip'],
  ['f28035', 'Z = trip_zone(tz4: 1)', 'not-on-chip'],
  ['f28335', 'D = digital_in(in0: 0, pin0: 2, bank0: aio)', 'not-on-chip'],
  ['f28335', `Z = trip_zone(tz1: 1)\n${pwm('P', 1, 'dca_source1: tz1, dca_cycle: source1_low')}`, 'not-on-chip'],
  ['f28035', pwm('P', 1, 'dca_cycle: source2_high'), 'trip-not-connected'],
  ['f28035', pwm('P', 1, 'dca_source1: comparator1, dca_cycle: source1_high'), 'trip-not-connected'],
  ['f28035', 'A = adc(a2: 1)\nC = comparator_in(a1: 1, constant1: 1)', 'resource-conflict'],
  ['f28035', 'A = adc(b2: 1)\nC = comparator_in(a1: 1, constant1: 1)'],
  ['f28035', 'D = digital_in(in0: 0, pin0: 10, bank0: aio)\nC = comparator_in(a1: 1, b1: 1)', 'resource-conflict'],
  ['f28035', 'B = hardware_config(comparator_in: [2])\nC = comparator_in(a1: 1, b1: 1)', 'pin-not-configured'],
  ['f28035', 'C = comparator_in(a1: 1)', 'comparator-reference'],
  ['f28035', 'D = comparator_dac(in1: 1, fs: 1k)', 'comparator-not-connected'],
  ['f28035', 'O = comparator_out(pin1: 20)', 'comparator-not-connected'],
  ['f28035', `A = adc(b0: 1, mode: start_stop_8)\n${pwm('P', 1, 'trigger_adc: a')}`, 'adc-no-groups'],
  [
    'f28035',
    'A = adc(a0: 1, a1: 1, a2: 1, mode: start_stop_16)\nprobe zoh(A.d0, fs: 1k), zoh(A.d1, fs: 2k), zoh(A.d2, fs: 3k)',
    'adc-not-triggered',
  ],
  ['f28035', adcAtRates(7)],
  ['f28035', adcAtRates(8), 'adc-not-triggered'],
  ['f28035', 'A = adc(a0: 1, a0_gain: 50)', 'constant-overflow'],
  ['f28035', pwm('P', 1, 'vpp: 200'), 'constant-overflow'],
  ['f28035(type: int)', pwm('P', 1, 'vpp: 0.5'), 'constant-vanishes', 'range-vanishes'],
];

test.each(RULES)('on %s, %j gives %s', (target, source, ...codes) => {
  expect(codesOf(lower(`target ${target}\n${source}`))).toEqual(codes);
});

test.each([
  ['f28335', `${TRIPPED}\nS = start_pwm(1)`, 'trip-defeated'],
  [
    'f28335',
    'Z = trip_zone(tz1: 1)\nP = pwm1(0, fs: 20k, dead_time: 1u, trip1: cycle, trip_action: a_low_b_high)',
    'trip-no-dead-time',
  ],
  ['f28035', 'D = digital_out(in0: 1, pin0: 36, fs: 1k)', 'pin-jtag'],
  ['f28035(type: float)', pwm('P', 1), 'no-float-unit'],
])('on %s, the C of %j comes with the warning %s', (target, source, code) => {
  expect(codesOf(generate(lower(`target ${target}\n${source}`)))).toEqual([code]);
});

test('a conflict names both elements and the use', () => {
  const [{ message }] = lower(`target f28335\n${pwm('P', 1)}\nD = digital_out(in0: 0, pin0: 0)`).diagnostics;
  expect(message).toBe('`D` needs GPIO0, which `P` already uses as EPWM1A.');
});
