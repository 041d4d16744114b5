import { expect, test } from 'vitest';
import { expectToPass, run } from '../support/simulate.ts';

// Nonlinear terms are followed to 1e-6 of their peak, and the tolerances of circuits that have any allow for it.
test.each([
  {
    rule: 'equal ideal diodes in parallel share the current',
    circuit: `V = vsine(a, gnd, amplitude: 10, freq: 50)
      D1 = diode(a, out, vf: 0.4)
      D2 = diode(a, out, vf: 0.4)
      R = resistor(out, gnd, r: 1)
      measure second = max(D2.i) expect 4.8 within 1u`,
  },
  {
    rule: 'equal windings in parallel share the current',
    circuit: `V = vdc(a, gnd, v: 1)
      M = coupled_inductors(a, gnd, a, gnd, l1: 10m, l2: 10m)
      measure first = max(M.i) expect 1 within 1n`,
  },
  {
    rule: 'a star of transformers floats at the neutral',
    circuit: `V = vsine3(a, b, c, gnd, amplitude: 100, freq: 50)
      Ta = transformer(a, n1, x, n2)
      Tb = transformer(b, n1, y, n2)
      Tc = transformer(c, n1, z, n2)
      B = diode_bridge3(x, y, z, pos, neg)
      R = resistor(pos, neg, r: 10)
      measure winding = rms(Ta.v) expect 100 / sqrt(2) within 1u`,
  },
  {
    rule: 'a thyristor lets go at its holding current',
    circuit: `V = vsine(a, gnd, amplitude: 100, freq: 50)
      T = thyristor(a, k, gate: square(freq: 50, duty: 0.05, delay: 5m), holding: 5)
      R = resistor(k, gnd, r: 10)
      measure i = mean(R.i) expect 10 * cos(pi / 6) / (2 * pi) within 1u`,
  },
  {
    rule: "a thyristor with a holding current carries an inductor's current down to zero",
    circuit: `V = vsine(a, gnd, amplitude: 100, freq: 50)
      T = thyristor(a, k, gate: square(freq: 50, duty: 0.05, delay: 5m), holding: 1)
      L = inductor(k, gnd, l: 1 / (10 * pi))
      measure i = mean(L.i) expect 10 / pi within 1u`,
  },
  {
    rule: 'a thyristor is not fired by a gate that has yet to settle',
    circuit: `V = vdc(bus, gnd, v: 24)
      T1 = thyristor(bus, a, gate: t >= 5m)
      T2 = thyristor(bus, b, gate: !comparator(10m, t))
      R1 = resistor(a, gnd, r: 1)
      R2 = resistor(b, gnd, r: 1)
      measure first = mean(v(a)) expect 18 within 1u
      measure second = mean(v(b)) expect 12 within 1u`,
  },
  {
    rule: 'a thyristor latches though firing takes its gate away',
    circuit: `V = vcontrolled(bus, gnd, 1k * t)
      T = thyristor(bus, a, gate: abs(T.v) > 10)
      R = resistor(a, gnd, r: 1)
      Tl = thyristor(bus, b, gate: Tl.v > 10)
      L = inductor(b, gnd, l: 0.1)
      measure vout = mean(v(a)) expect 7.5 within 1u
      measure current = max(L.i) expect 1.5 within 1u`,
  },
  {
    rule: 'a latch sees no gap between two gates that change together',
    circuit: `V = vdc(bus, gnd, v: 24)
      S1 = switch(bus, out, gate: t < 5m)
      S2 = switch(bus, out, gate: comparator(abs(abs(t) + 1), 1.005))
      R = resistor(out, gnd, r: 10)
      Dropout = sr_latch(v(out) < 5 && t > 1m, 0)
      measure tripped = max(Dropout.q) expect 0 within 1n`,
  },
  {
    rule: 'a comparator may short the capacitor that it watches',
    circuit: `I = idc(gnd, ramp, i: 1m)
      C = capacitor(ramp, gnd, c: 1u)
      S = switch(ramp, gnd, gate: comparator(v(ramp), 3, hysteresis: 4))
      measure sawtooth = mean(v(ramp)) expect 2.5 within 1u`,
  },
  {
    rule: 'comparisons see the sources through a short that lasts for no time',
    circuit: `V = vsine3(a, b, c, gnd, amplitude: 100, freq: 50)
      top = max(v(a), max(v(b), v(c)))
      Sa = switch(a, out, gate: v(a) >= top)
      Sb = switch(b, out, gate: v(b) >= top)
      Sc = switch(c, out, gate: v(c) >= top)
      R = resistor(out, gnd, r: 10)
      measure vout = mean(v(out)) expect 150 * sqrt(3) / pi within 1u`,
  },
  {
    rule: 'a diode of 10 µOhm turns off at 100 µA',
    circuit: `V = vsine(a, gnd, amplitude: 325, freq: 50)
      D = diode(a, out, ron: 10u)
      C = capacitor(out, gnd, c: 1n)
      measure held = min(v(out), from: 6m) expect 325 within 0.1%`,
  },
  {
    rule: 'a smooth pulse is seen though nothing announces it',
    circuit: `pulse = exp(-pow((t - 6m) / 20u, 2))
      measure area = at(integrator_s(pulse * 1k), t: 20m) expect 20m * sqrt(pi) within 0.001%`,
  },
  { rule: 'a measure sees one too', circuit: 'measure top = max(exp(-pow((t - 6m) / 20u, 2))) expect 1 within 10u' },
  {
    // The mean of the root of |sin| is Γ(3/4) / (√π Γ(5/4)).
    rule: 'a function is followed to the edge of its domain',
    circuit: `wave = sine(freq: 50)
      measure root = mean(sqrt(abs(wave))) expect 0.76276 within 10u
      measure half = mean(wave > 0 ? sqrt(wave) : 0) expect 0.76276 / 2 within 10u
      measure angle = mean(acos(limiter(2 * wave, low: -1, high: 1))) expect pi / 2 within 10u
      measure area = at(integrator_s(50 * sqrt(abs(wave))), t: 20m) expect 0.76276 within 10u`,
  },
  {
    rule: 'an exponential that feeds itself is solved from far away',
    circuit: `V = vcontrolled(in, gnd, square(freq: 100) * (0.7 + 1e-11 * exp(28)))
      R = resistor(in, a, r: 1k)
      Junction = icontrolled(a, gnd, 1e-14 * exp(v(a) / 25m))
      measure drop = max(v(a)) expect 0.7 within 0.01%`,
  },
])('$rule', ({ circuit }) => {
  expectToPass(`simulate(stop: 20m)\n${circuit}`);
});

test('a current source gives an inductor in series its first current', () => {
  const { values, diagnostics } = run(`simulate(stop: 1m)
    I = idc(gnd, a, i: 2)
    L = inductor(a, gnd, l: 1m)
    measure i = min(L.i)`);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'initial-value-moved' }]);
  expect(values.i).toBeCloseTo(2, 12);
});

test('a comparison of an angle that wraps is located', () => {
  expectToPass(`simulate(stop: 1)
    angle = atan2(sine(freq: 50), sine(freq: 50, phase: 90))
    measure share = mean(angle > 1) expect (pi - 1) / (2 * pi) within 10u`);
});
