import { expect, test } from 'vitest';
import { run } from '../support/simulate.ts';

test.each([
  {
    rule: 'a leg shorts an ideal source',
    circuit: `Vin = vdc(bus, gnd, v: 400)
      Q1 = mosfet(bus, sw, gate: square(freq: 100, duty: 0.6))
      Q2 = mosfet(sw, gnd, gate: square(freq: 100, delay: 5m))
      R = resistor(sw, gnd, r: 10)`,
    code: 'source-conflict',
    message:
      'At t = 5 ms, the voltages around the loop of Vin, Q1 and Q2 do not add up to zero, so its current has no bound.',
    hint: /dead time/,
  },
  {
    rule: "an inductor's current has no path",
    circuit: `Vin = vdc(bus, gnd, v: 12)
      Q1 = mosfet(sw, gnd, gate: square(freq: 100))
      L1 = inductor(bus, sw, l: 1m)`,
    code: 'no-path',
    message: 'At t = 5 ms, the current in L1 has no path, and would have to jump. Q1 cannot conduct it.',
    hint: /freewheeling diode/,
  },
  {
    rule: 'an initial current stands behind an open switch',
    circuit: `S1 = switch(a, gnd, gate: 0)
      L1 = inductor(a, gnd, l: 1m, i0: 2)`,
    code: 'no-path',
    message: /^At t = 0 s, the current in L1/,
  },
  {
    rule: "a current source's switch opens",
    circuit: `I1 = idc(gnd, a, i: 1)
      S1 = switch(a, gnd, gate: t < 2m)`,
    code: 'no-path',
    message: 'At t = 2 ms, the current of I1 has no path from the net a. S1 cannot conduct it.',
  },
  {
    rule: 'a torque acts on a shaft with no inertia',
    circuit: 'Load = load_torque(shaft, 1)',
    code: 'no-path',
    message: 'At t = 0 s, nothing takes up the torque of Load.',
    hint: /inertia/,
  },
  {
    rule: 'a shaft is given two speeds',
    circuit: `S1 = speed_source(shaft, 1)
      S2 = speed_source(shaft, 2)`,
    code: 'source-conflict',
    message: 'At t = 0 s, S1 and S2 would force different speeds on one shaft.',
  },
  {
    rule: 'unequal sources are in parallel',
    circuit: `V1 = vdc(a, gnd, v: 12)
      V2 = vdc(a, gnd, v: 12.001)`,
    code: 'source-conflict',
    message: /^At t = 0 s, .* V1 and V2 /,
  },
  {
    rule: 'parallel sources agree only for an instant',
    circuit: `V1 = vdc(a, gnd, v: 12)
      V2 = vsine(a, gnd, amplitude: 12, freq: 50, phase: 90)`,
    code: 'source-conflict',
    message: /^At t = 0 s, .* V1 and V2 /,
  },
  {
    rule: 'an ideal diode is forward across a source',
    circuit: `V1 = vsine(a, gnd, amplitude: 2, freq: 50)
      D1 = diode(a, gnd, vf: 1)`,
    code: 'source-conflict',
    message: /^At t = 1.666667 ms, .* V1 and D1 /,
  },
  {
    rule: 'a comparison slides along its threshold',
    circuit: `g = L1.i < 2
      Vin = vdc(bus, gnd, v: 24)
      Q1 = mosfet(bus, sw, gate: g)
      D1 = diode(gnd, sw)
      L1 = inductor(sw, out, l: 12m)
      B = vdc(out, gnd, v: 12)`,
    code: 'chatter',
    message: /^At t = 2(\.00\d*)? ms, switching goes back and forth without end in .*g/,
    hint: /hysteresis/,
  },
  {
    rule: 'a switch opens itself',
    circuit: `Vin = vdc(bus, gnd, v: 24)
      S1 = switch(bus, out, gate: v(out) < 5)
      R = resistor(out, gnd, r: 1)`,
    code: 'chatter',
    message: /^At t = 0 s, .* in S1/,
  },
  {
    rule: 'an unstable loop overflows',
    circuit: 'y = integrator_s(100k * y, initial: 1)',
    code: 'not-finite',
    message: /^At t = 3\.4\d* ms, a value in y is no longer finite/,
  },
  {
    rule: 'a root of a negative number drives a source',
    circuit: `V1 = vcontrolled(a, gnd, sqrt(1m - t))
      R = resistor(a, gnd, r: 1)`,
    code: 'not-finite',
    message: /^At t = 1(\.00000\d)? ms, a value in V1/,
  },
  {
    rule: 'a measured signal has no value',
    circuit: 'measure m = mean(log(2 - t * 500))',
    code: 'not-finite',
    message: /^At t = (4|3\.9\d*) ms, a value in m /,
  },
  {
    rule: 'a measured signal has a pole',
    circuit: 'measure m = mean(1 / (t - 3.3m))',
    code: 'not-finite',
    message: /^At t = 3\.(3|299\d*) ms, a value in m /,
  },
  {
    rule: 'a load of constant power empties its capacitor',
    circuit: `C1 = capacitor(a, gnd, c: 100u, v0: 10)
      Load = icontrolled(a, gnd, 5 / v(a))`,
    code: 'not-finite',
    message: /^At t = (1(\.00\d*)? ms|999\.9\d* µs), .*Load/,
  },
  {
    rule: 'a controlled source follows its own voltage',
    circuit: `E1 = vcontrolled(a, gnd, v(a) + 1)
      R = resistor(a, gnd, r: 1)`,
    code: /source-conflict|undetermined/,
    message: /E1/,
  },
])('the run ends when $rule', ({ circuit, code, message, hint }) => {
  const errors = run(`simulate(stop: 10m)\n${circuit}`).diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors).toHaveLength(1);
  expect(errors[0]?.code).toMatch(code);
  expect(errors[0]?.message.replaceAll('`', '')).toMatch(message);
  expect(errors[0]?.hint).toMatch(hint ?? /./);
});

test('a fault keeps the waveforms and measures up to its time, and gives none beyond', () => {
  const source = `simulate(stop: 10m, step: 1m)
    Vin = vdc(bus, gnd, v: 12)
    L1 = inductor(bus, sw, l: 1m)
    Q1 = mosfet(sw, gnd, gate: square(freq: 100))
    probe L1.i
    measure early = max(L1.i, to: 4m)
    measure whole = max(L1.i)`;
  let exported: number[] = [];
  const result = run(source, { plot: { buckets: 100 }, onRows: (rows) => (exported = [...rows]) });
  expect(result.reachedSeconds).toBeCloseTo(5e-3, 12);
  expect(result.values.early).toBeCloseTo(48, 9);
  expect(result.values.whole).toBeNaN();
  expect(result.plot?.traces[0]?.values.at(-1)).toBeCloseTo(60, 9);
  expect(exported.at(-1)).toBeCloseTo(48, 9);
  const { start, end } = result.diagnostics[0]?.span ?? {};
  expect(source.slice(start, end)).toMatch(/L1|inductor/);
});

test.each([
  {
    rule: 'parallel capacitors start at different voltages',
    circuit: `C1 = capacitor(a, gnd, c: 1u, v0: 12)
      C2 = capacitor(a, gnd, c: 3u)
      measure shared = min(v(a)) expect 3 within 1p`,
    code: 'initial-value-moved',
  },
  {
    rule: 'series inductors start with different currents',
    circuit: `L1 = inductor(a, gnd, l: 1m, i0: 4)
      L2 = inductor(gnd, a, l: 3m)
      measure shared = min(L2.i) expect 1 within 1p`,
    code: 'initial-value-moved',
  },
  {
    rule: 'an rms would include an impulse',
    circuit: `V = vstep(a, gnd, time: 1m)
      C = capacitor(a, gnd, c: 1u)
      measure i = rms(C.i)`,
    code: 'impulse',
  },
  {
    rule: 'a voltage is taken across an isolation',
    circuit: `V = vdc(a, b, v: 1)
      R = resistor(a, b, r: 1)
      probe v(a)`,
    code: 'floating-voltage',
  },
  {
    rule: 'a time constant is shorter than a tick',
    circuit: `V = vdc(a, gnd, v: 1)
      R = resistor(a, b, r: 1n)
      C = capacitor(b, gnd, c: 1p)
      measure v = at(v(b), t: 1m) expect 1 within 1p`,
    code: 'too-fast',
  },
  {
    rule: "rounding hides a diode's current",
    circuit: `V = vsine(a, gnd, amplitude: 325, freq: 50)
      D = diode(a, b, ron: 1u)
      C = capacitor(b, gnd, c: 100p)`,
    code: 'ron-too-small',
  },
])('the run warns when $rule', ({ circuit, code }) => {
  expect(run(`simulate(stop: 10m)\n${circuit}`).diagnostics).toMatchObject([{ severity: 'warning', code }]);
});

test.each([
  { code: 'continuous-bitwise', circuit: 'probe sine(freq: 50) ^ 2' },
  { code: 'bad-points', circuit: 'probe pwl(times: [0, 2, 1], values: [0, 1, 2])' },
  { code: 'bad-points', circuit: 'probe pwl(times: [0, 1], values: [0])' },
  { code: 'bad-points', circuit: 'probe pwl(times: [0, 2], values: [0, 1], period: 1)' },
  { code: 'improper-transfer', circuit: 'probe filter_s(t, b: [1, 0], a: [0, 1])' },
  { code: 'not-finite', circuit: 'probe t / 0' },
  { code: 'shaft-wired', circuit: 'J = inertia(x, j: 1)\nR = resistor(x, gnd, r: 1)' },
])('$circuit is refused as $code', ({ circuit, code }) => {
  expect(() => run(`simulate(stop: 1)\n${circuit}`)).toThrow(code);
});
