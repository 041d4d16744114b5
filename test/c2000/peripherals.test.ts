import { describe, expect, test } from 'vitest';
import { rowsOf, run } from '../support/simulate.ts';

/** A duty is cut to one of at least 1500 steps. */
const near = (values) => values.map((value) => expect.closeTo(value, 2.5));

describe.each(['f28335', 'f28035'])('%s', (target) => {
  const simulate = (lines, stop = '250u') => run(`target ${target}\nsimulate(stop: ${stop})\n${lines}`);
  const measured = (lines, measures, stop) =>
    Object.values(simulate([lines, ...measures.map((text, k) => `measure m${k} = ${text}`)].join('\n'), stop).values);
  const levels = (lines, signal, microseconds) =>
    measured(
      lines,
      microseconds.map((time) => `at(${signal}, t: ${time}u)`),
    );
  /** The mean in each period of 50 us. */
  const duties = (lines, signal) =>
    measured(
      lines,
      [0, 1, 2, 3, 4].map((k) => `mean(${signal}, from: ${50 * k}u, to: ${50 * k + 50}u)`),
    );

  test.each(['triangle_low', 'triangle_high', 'sawtooth_low', 'sawtooth_high'])(
    '%s spoils no period at a duty of 0 or 1',
    (carrier) => {
      const lines = `P = pwm1(samples(values: [1, 0.3, 0, 0.6]), fs: 20k, carrier: ${carrier})`;
      expect(duties(lines, 'P.a')).toEqual(near([0, 1, 0.3, 0, 0.6]));
    },
  );

  // The second period, 50 to 100 us, with A at 0.2 and B at 0.6 of the peak.
  test.each([
    [1, [1, 0, 0, 0, 0], [1, 1, 1, 0, 0]],
    [2, [0, 1, 1, 1, 1], [0, 0, 0, 1, 1]],
    [3, [0, 1, 1, 0, 0], [0, 0, 0, 0, 0]],
    [4, [0, 1, 1, 1, 0], [0, 0, 1, 0, 0]],
    [5, [0, 1, 1, 1, 0], [1, 1, 0, 1, 1]],
    [6, [0, 1, 1, 0, 0], [1, 1, 0, 0, 0]],
  ])('the 2-phase generator in mode %i', (mode, a, b) => {
    const lines = `P = pwm2(2, 6, fs: 20k, mode: ${mode}, peak: 10, initial_a: 2, initial_b: 6)`;
    expect(['P.a', 'P.b'].map((pin) => levels(lines, pin, [52, 62, 77, 88, 98]))).toEqual([a, b]);
  });

  test.each([
    ['pwm1', 30, 100 - 50 / 12],
    ['pwm1', -30, 100 + 50 / 12],
    ['apwm', -90, 112.5],
  ])('%s with a phase of %i degrees rises at %f us', (kind, phase, rise) => {
    const shifted = `Q = ${kind}(0.5, source: ${kind === 'apwm' ? 1 : 2}, fs: 20k, carrier: sawtooth_high, phase: ${phase})`;
    const lines = `P = pwm1(0.5, fs: 20k, carrier: sawtooth_high)\n${shifted}`;
    expect(levels(lines, kind === 'apwm' ? 'Q' : 'Q.a', [rise - 0.02, rise + 0.02])).toEqual([0, 1]);
  });

  test('a jump of phase over an edge loses it', () => {
    const common = 'fs: 20k, carrier: sawtooth_high, initial: 0.5';
    const lines = `P = pwm1(0.5, ${common})\nQ = pwm1_phase(0.5, samples(values: [90, -120]), initial_phase: 90, ${common})`;
    // From 100 us the counter is at 240 degrees, past its falling edge, and A stays high until the next one.
    expect(duties(lines, 'Q.a').slice(1, 4)).toEqual(near([0.5, 5 / 6, 0.5]));
  });

  test.each([
    ['low', [0, 0]],
    ['high_impedance', [0, 0]],
    ['a_high_b_low', [1, 0]],
    ['a_low_b_high', [0, 1]],
    ['none', [0.3, 0.7]],
  ])('the trip action %s', (action, means) => {
    const lines = `Z = trip_zone(tz2: t < 60u)\nP = pwm1(0.3, fs: 20k, trip2: one_shot, trip_action: ${action})`;
    expect(measured(lines, ['mean(P.a, from: 100u)', 'mean(P.b, from: 100u)'])).toEqual(near(means));
  });

  const FULL = 'fs: 20k, initial: 1, carrier: sawtooth_high';
  test.each([
    [
      'a cycle-by-cycle trip lasts while its input is low at zero',
      't < 60u || t > 110u',
      'trip1: cycle',
      '',
      [1, 0.2, 0, 1, 1],
    ],
    [
      'a start clears a one-shot trip',
      't < 60u || t > 70u',
      'trip1: one_shot',
      'start_pwm(samples(values: [0, 0, 0, 1, 0]))',
      [1, 0.2, 0, 1, 1],
    ],
    [
      'a start fails while the input is low',
      't < 60u || t > 160u',
      'trip1: one_shot',
      'start_pwm(samples(values: [0, 0, 0, 1, 0]))',
      [1, 0.2, 0, 0, 0],
    ],
    ['an input that is low from the start trips', '0', 'trip1: one_shot', '', [0, 0, 0, 0, 0]],
    [
      'a stop is low whatever the trip action',
      '1',
      'trip_action: a_high_b_low',
      'stop_pwm(samples(values: [0, 0, 1, 0]))',
      [1, 1, 0, 0, 0],
    ],
  ])('%s', (_, input, settings, control, expected) => {
    const lines = `Z = trip_zone(tz1: ${input})\nP = pwm1(1, ${FULL}, ${settings})\n${control && `S = ${control.replace('])', '], fs: 20k)')}`}`;
    expect(duties(lines, 'P.a')).toEqual(near(expected));
  });

  test('a trip stops all three legs, and its handler learns its kind', () => {
    const lines = `Z = trip_zone(tz1: t < 160u, tz2: t < 60u || t > 70u)
      P = pwm3(0.5, 0.5, 0.5, fs: 20k, trip1: one_shot, trip2: cycle)\nI = interrupt(device: P)
      handler H on I {\n Kind = trip_zone_state()\n output log = 10 * delay(log) + 1 + Kind\n}`;
    expect(measured(lines, ['at(H.log, t: 250u)', 'max(P.up + P.un + P.vp + P.vn + P.wp + P.wn, from: 161u)'])).toEqual(
      [12, 0],
    );
  });

  test('a stopped APWM takes its stop level', () => {
    const lines =
      'P = apwm(0.2, fs: 20k, initial: 0.2, stop_action: high)\nS = stop_pwm(samples(values: [0, 0, 1], fs: 20k))';
    expect(duties(lines, 'P')).toEqual(near([0.2, 0.2, 1, 1, 1]));
  });

  test.each([
    [0.9, [0, 0.5, 0.5, 0.5, 0.5]],
    [0.995, [0, 0, 0.5, 0.5, 0.5]],
  ])('a conversion triggered at %f of the period', (position, expected) => {
    const lines = `A = adc(a0: 1, mode: start_stop_16)\nP = pwm1(A.d0 / 2, fs: 20k, trigger_adc: a, trigger_position: ${position})`;
    expect(duties(lines, 'P.a')).toEqual(near(expected));
  });

  test('a handler reads the latest triggered conversion', () => {
    const lines = `A = adc(a0: 1e4 * t, mode: start_stop_16)\nP = pwm1(0, fs: 20k, trigger_adc: a)
      D = digital_in(in0: t > 130u, pin0: 30)\nI = interrupt(device: D)\nhandler H on I {\n output seen = A.d0\n}`;
    expect(levels(lines, 'H.seen', [200])).toEqual(near([1]));
  });

  test.each([
    ['rising', 3],
    ['falling', 2],
    ['both', 5],
  ])('an external interrupt on %s edges', (edge, count) => {
    const lines = `D = digital_in(in0: square(freq: 10k, duty: 0.5, delay: 20u), pin0: 30)
      I = interrupt(device: D, edge: ${edge})\nhandler H on I {\n output n = delay(n) + 1\n}`;
    expect(levels(lines, 'H.n', [250])).toEqual([count]);
  });

  // The pin rises at 10, 30, 50, … us and is high for 5 us. The last sample is at 200 us.
  test.each([
    ['', 20],
    [', prescale: 4', 80],
    [', edge: both', 5],
    [', timer_mode: absolute', 190],
    [', timer_mode: absolute, edge: falling', 195],
  ])('capture(…%s) gives %i us', (settings, microseconds) => {
    const lines = `C = capture(square(freq: 50k, duty: 0.25, delay: 10u)${settings})\nn = zoh(C, fs: 10k, type: int)`;
    expect(levels(lines, 'n', [210])).toEqual([microseconds * (target === 'f28335' ? 150 : 60)]);
  });

  const SHAFT =
    'Drive = speed_source(shaft, 900 * sin(2 * pi * 20 * t) - 100)\nDisc = shaft_encoder(shaft, lines: 25, angle0: 0.4)';
  test.each(['resolution: 100', 'resolution: 0, direction: reverse'])(
    'reading the shaft gives the counts of its edges, with %s',
    (settings) => {
      const source = (a) => `target ${target}(type: int)\nsimulate(stop: 100m, step: 1m)\n${SHAFT}
      E = encoder(${a}, Disc.b, z: Disc.z, ${settings})\nFirst = encoder_position()\nLast = encoder_position(position: current)
      probe zoh(E, fs: 10k), zoh(First, fs: 10k), zoh(Last, fs: 10k)`;
      const [direct, byEdges] = ['Disc.a', '1 * Disc.a'].map(source);
      const countingOf = (text) => run(text).circuit.control.boundary.devices[0].counting;
      expect([direct, byEdges].map(countingOf)).toEqual(['position', 'quadrature']);
      const rows = rowsOf(direct);
      expect(rows).toEqual(rowsOf(byEdges));
      // The shaft ends 10 rad back, after passing the index in both directions.
      const quarters = (angle) => Math.floor((100 * angle) / (2 * Math.PI));
      const steps = quarters(0.4 - 10) - quarters(0.4);
      expect(rows.at(-1)[1]).toBe(settings.includes('reverse') ? -steps : (steps + 200) % 100);
      expect(new Set(rows.map((row) => row[3])).size).toBeGreaterThan(2);
    },
  );

  test('an encoder that is not enabled stays at 0, and then counts from there', () => {
    const lines = `Drive = speed_source(shaft, 2 * pi * 1k)\nDisc = shaft_encoder(shaft, lines: 25, angle0: 0.01)
      E = encoder(Disc.a, Disc.b, z: Disc.z)\nL = encoder_position(samples(values: [0, 0, 1], fs: 20k))\nn = zoh(E, fs: 20k)`;
    expect(levels(lines, 'n', [60, 110, 160, 210])).toEqual([0, 0, 5, 10]);
  });
});

test.each([
  ['source1_low', [1, 1, 0, 0]],
  ['source1_high', [0, 0, 1, 1]],
  ['source2_low', [1, 0, 1, 0]],
  ['source2_high', [0, 1, 0, 1]],
  ['source1_low_source2_high', [0, 1, 0, 0]],
])('digital compare trips on %s', (condition, trips) => {
  const tripped = [0, 1, 2, 3].map((k) => {
    const lines = `target f28035\nsimulate(stop: 60u)\nZ = trip_zone(tz1: ${k >> 1})\nC = comparator_in(a3: ${k & 1}, b3: 0.5)
      P = pwm1(1, fs: 20k, initial: 1, dcb_source1: tz1, dcb_source2: comparator3, dcb_one_shot: ${condition})`;
    return 1 - run(`${lines}\nmeasure on = at(P.a, t: 55u)`).values.on;
  });
  expect(tripped).toEqual(trips);
});

test.each([
  ['dc', 2, 100],
  ['ac', 1, 50],
  ['ac', -1, -50],
])("the manual's %s example holds on the F2803x in fixed point", (mode, volts, expected) => {
  const lines = `A = adc(a0: ${volts}, a0_mode: ${mode}, a0_gain: 50)\nmeasure y = max(zoh(A.d0, fs: 20k))`;
  const { y } = run(`target f28035(type: iq20)\nsimulate(stop: 100u)\n${lines}`).values;
  // The converter rounds down, by less than one step.
  expect(expected - y).toSatisfy((lost) => lost >= 0 && lost < (50 * 3.3) / 4096);
});

test.each([
  [0, 0],
  [2, 1],
])('a DAC that starts at %i V, below or above its sensor, leaves the gate at %i', (initial, level) => {
  const lines = `D = comparator_dac(in1: 2, initial1: ${initial})\nC = comparator_in(a1: 1.65, b1: D.out1)
    P = pwm1(1, fs: 20k, initial: 1, dca_source1: comparator1, dca_one_shot: source1_high)`;
  expect(run(`target f28035\nsimulate(stop: 60u)\n${lines}\nmeasure on = at(P.a, t: 55u)`).values.on).toBe(level);
});

test('an input that is not finite stops the run, and names the generator', () => {
  const { diagnostics } = run('target f28335\nsimulate(stop: 1m)\nP = pwm1(1 / zoh(0, fs: 20k), fs: 20k)');
  expect(diagnostics).toMatchObject([{ code: 'not-finite', message: expect.stringContaining('`P`') }]);
});
