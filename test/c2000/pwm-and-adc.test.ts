import { expect, test } from 'vitest';
import { cOf, codesOf, lower } from '../control/bench.ts';
import { run } from '../support/simulate.ts';

const measure = (lines, stop = '200u') => run(`target f28335\nsimulate(stop: ${stop})\n${lines}`);
const planOf = (args, target = 'f28335') => lower(`target ${target}\nP = pwm1(0, ${args})`).control.boundary;

/** The level of a gate at these microseconds. */
function levels(lines, gate, microseconds) {
  const measures = microseconds.map((time, k) => `measure m${k} = at(${gate}, t: ${time}u)`);
  return Object.values(measure([lines, ...measures].join('\n')).values);
}

// The second period of 50 us, with a duty of 0.2: each pair of times lies either side of an edge.
test.each([
  ['triangle_high', [54.9, 55.1, 94.9, 95.1], [1, 0, 0, 1]],
  ['triangle_low', [69.9, 70.1, 79.9, 80.1], [0, 1, 1, 0]],
  ['sawtooth_high', [50.1, 59.9, 60.1, 99.9], [1, 1, 0, 0]],
  ['sawtooth_low', [50.1, 89.9, 90.1, 99.9], [0, 0, 1, 1]],
])('PWM: %s places the pulse, and b is its complement', (carrier, times, expected) => {
  const pwm = `P = pwm1(-0.6, fs: 20k, vpp: 2, offset: -1, carrier: ${carrier})`;
  expect(levels(pwm, 'P.a', times)).toEqual(expected);
  expect(levels(pwm, 'P.b', times)).toEqual(expected.map((level) => 1 - level));
});

test('PWM: dead time delays rising edges only, on both outputs', () => {
  const pwm = 'P = pwm1(0.5, fs: 20k, dead_time: 2u, carrier: triangle_low)';
  expect(levels(pwm, 'P.a', [64.4, 64.6, 87.4, 87.6])).toEqual([0, 1, 1, 0]);
  expect(levels(pwm, 'P.b', [62.4, 62.6, 89.4, 89.6])).toEqual([1, 0, 0, 1]);
});

test.each([
  [
    'an input acts one period late, after the initial one',
    'samples(values: [0.2, 0.4]), fs: 20k, initial: 0.8',
    [0.8, 0.2, 0.4],
  ],
  ['the duty is limited to 0..1', 'samples(values: [7, -7]), fs: 20k', [0, 1, 0]],
  ['dead time applies with one output too', '0.5, fs: 20k, initial: 0.5, output: a, dead_time: 5u', [0.4, 0.4, 0.4]],
  [
    'a scaled carrier keeps its duty for each sample',
    'samples(values: [0.2, 0.4]), fs: 10k, frequency_scale: 2',
    [0, 0.2, 0.2],
  ],
])('PWM: %s', (_, args, duties) => {
  const means = duties.map((_, k) => `measure d${k} = mean(P.a, from: ${50 * k}u, to: ${50 * k + 50}u)`);
  const { values } = measure([`P = pwm1(${args})`, ...means].join('\n'));
  // A duty is cut to one of 3750 steps.
  expect(Object.values(values)).toEqual(duties.map((duty) => expect.closeTo(duty, 3)));
});

test.each([
  ['f28335', 'fs: 10k, carrier: sawtooth_high', { turnCounts: 15000, clocksPerCount: 1 }, 15000],
  ['f28335', 'fs: 10k, dead_time: 4u', { turnCounts: 7500, deadCounts: 600 }, 15000],
  ['f28332', 'fs: 10k, dead_time: 4u', { turnCounts: 5000, deadCounts: 400 }, 10000],
  ['f28335', 'fs: 7k, dead_time: 1n', { turnCounts: 10714, deadCounts: 1 }, 21428],
  ['f28335', 'fs: 50k, frequency_scale: 3', { turnCounts: 500 }, 3000],
  ['f28335', 'fs: 1k, dead_time: 10u', { turnCounts: 37500, clocksPerCount: 2, deadCounts: 750 }, 150000],
  ['f28335', 'fs: 200', { turnCounts: 62500, clocksPerCount: 6 }, 750000],
])('PWM: %s counts %s in whole clocks', (target, args, registers, periodClocks) => {
  expect(planOf(args, target)).toMatchObject({ devices: [registers], tasks: [{ periodClocks }] });
});

test('blocks in the task use the rate that the registers give', () => {
  const { values } = measure(
    'y = integrator_z(1, method: backward_euler)\nP = pwm1(y, fs: 7k)\nmeasure first = at(y, t: 1u)',
  );
  expect(values.first).toBe(Math.fround(21428 / 150e6));
});

const STEP = 3 / 4096;

test.each([
  ['dc', 1.5, 1, 1.5, false],
  ['dc', 2, 50, 50 * 2730 * STEP, false],
  ['dc', 0.0007, 1, 0, false],
  ['dc', 3.5, 1, 4095 * STEP, true],
  ['dc', -0.2, 1, 0, true],
  ['ac', 1, 50, 50 * 1365 * STEP, false],
  ['ac', -2, 2, -3, true],
  ['ac', 2, 1, 2047 * STEP, true],
])('ADC: a %s channel at %f V with gain %f', (mode, volts, gain, expected, isClamped) => {
  const result = measure(
    `A = adc(b3: ${volts}, b3_mode: ${mode}, b3_gain: ${gain})\nmeasure y = max(zoh(A.d11, fs: 20k))`,
  );
  expect(result.values.y).toBeCloseTo(expected, 5);
  expect(result.diagnostics.map(({ severity }) => severity)).toEqual(isClamped ? ['warning'] : []);
});

test.each([
  ['start_stop_8', 'trigger_adc: a, trigger_position: 0.25', 62.5],
  ['start_stop_16', 'trigger_adc: b, trigger_position: 0.5', 75],
  ['continuous', 'trigger_position: 0.5', 50],
])('ADC: mode %s with %s samples at %f us', (mode, args, microseconds) => {
  const { values } = measure(
    `A = adc(a0: 1e4 * t, mode: ${mode})\nP = pwm1(A.d0, fs: 20k, ${args})\nmeasure y = at(A.d0, t: 99u)`,
  );
  expect(Math.abs(values.y - microseconds / 100)).toBeLessThanOrEqual(STEP);
});

test.each([
  ['P = pwm2(A.d0, 0, fs: 20k, trigger_adc: a, trigger_position: 0.3)', 65],
  [
    'R = pwm1(0, fs: 20k)\nP = pwm1_phase(A.d0, 10, fs: 20k, initial_phase: -90, trigger_adc: a, trigger_position: 0.1)',
    67.5,
  ],
])('ADC: a spare module makes %j sample at %f us', (pwm, microseconds) => {
  const { values } = measure(`A = adc(a0: 1e4 * t, mode: start_stop_8)\n${pwm}\nmeasure y = at(A.d0, t: 99u)`);
  expect(Math.abs(values.y - microseconds / 100)).toBeLessThanOrEqual(STEP);
});

test('ADC: in continuous mode each rate takes its own reading', () => {
  const { values } = measure(
    'A = adc(a0: 1e4 * t)\nf = zoh(A.d0, fs: 20k)\ns = zoh(A.d0, fs: 8k)\nmeasure fast = at(f, t: 130u)\nmeasure slow = at(s, t: 130u)',
  );
  expect(values).toEqual({ fast: expect.closeTo(1, 2), slow: expect.closeTo(1.25, 2) });
});

const TRIGGERED = 'A = adc(a0: 1, mode: start_stop_8)\nP = pwm1(0, fs: 20k, trigger_adc: a)';

test.each([
  ['P = pwm1(0, fs: 0.5)', 'pwm-period-overflow'],
  ['P = pwm1(0, fs: 70M)', 'pwm-period-too-short'],
  ['P = pwm1(0, fs: 20k, dead_time: 6.83u)', 'pwm-dead-time-overflow'],
  ['P = pwm1(0, fs: 500k, dead_time: 2u)', 'pwm-dead-time-too-long'],
  ['P = pwm1(0, fs: 1.9M)', 'rate-rounded'],
  ['probe zoh(1, fs: 0.01)', 'rate-too-low'],
  ['P = pwm1(0, fs: 20k)\nQ = pwm1(0, fs: 20k)', 'resource-conflict'],
  ['A = adc(a0: 1)\nB = adc(a1: 1)', 'resource-conflict'],
  ['P = pwm1(0, fs: 20k, output: a)\nprobe P.b', 'output-not-in-use'],
  ['A = adc(a0: 1)\nprobe zoh(A.d1, fs: 1k)', 'output-not-in-use'],
  ['A = adc(a0: 1)\nprobe A.d0', 'rate-unknown'],
  ['A = adc(a0: 1, mode: start_stop_8)', 'adc-not-triggered'],
  ['P = pwm1(0, fs: 20k, trigger_adc: a)', 'adc-trigger-unused'],
  [`${TRIGGERED}\nQ = pwm1(0, source: 2, fs: 20k, trigger_adc: a)`, 'adc-trigger-twice'],
  [`${TRIGGERED}\nprobe zoh(A.d0, fs: 1k)`, 'adc-rate'],
  [TRIGGERED.replace('a0:', 'b0:'), 'adc-group'],
  [TRIGGERED.replace('adc: a', 'adc: ab'), 'adc-group'],
  ['global param f = 20k\nP = pwm1(0, fs: f)', 'not-tunable'],
])('%j is reported as %s', (source, code) => {
  expect(codesOf(lower(`target f28335\n${source}`))).toEqual([code]);
});

test('of two generators at one rate, the one that triggers the converter runs the task', () => {
  const text = cOf(lower(`target f28335\nQ = pwm1(0, source: 2, fs: 20k)\n${TRIGGERED}`));
  expect(text.match(/PS_SetPwmVector.*/g)).toEqual(['PS_SetPwmVector(1, ePwmIntrAdc0, Task);']);
  expect(text.match(/PS_Exit.*/g)).toEqual(['PS_ExitPwm1General();']);
});
