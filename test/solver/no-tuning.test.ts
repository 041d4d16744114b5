import { expect, test } from 'vitest';
import { expectToPass, run } from '../support/simulate.ts';

// Tolerances near 1e-7 allow for an event's place, which is known to about 0.1 ps; the rest is exact to rounding.
test.each([
  {
    rule: 'an ideal buck gives the duty times the input',
    circuit: `simulate(stop: 20m)
      V = vdc(bus, gnd, v: 48)
      Q = mosfet(bus, sw, gate: square(freq: 70k, duty: 0.37), ron: 0)
      D = diode(gnd, sw, ron: 0)
      L = inductor(sw, out, l: 100u)
      C = capacitor(out, gnd, c: 47u)
      R = resistor(out, gnd, r: 4)
      measure vout = mean(v(out), from: 19m) expect 48 * 0.37 within 1u`,
  },
  {
    rule: 'an ideal boost in discontinuous conduction delivers the energy of each pulse',
    circuit: `simulate(stop: 1m)
      V = vdc(bus, gnd, v: 12)
      L = inductor(bus, sw, l: 24u)
      Q = mosfet(sw, gnd, gate: square(freq: 50k, duty: 0.3))
      D = diode(sw, out)
      B = vdc(out, gnd, v: 36)
      measure charge = mean(D.i) expect 3 * 3u / 2 * 50k within 10n
      measure reverse = min(L.i) expect 0 within 1u`,
  },
  {
    rule: 'complementary ideal switches from two square waves never overlap or part',
    circuit: `simulate(stop: 2)
      V = vdc(bus, gnd, v: 10)
      S1 = switch(bus, sw, gate: square(freq: 7k, duty: 1 / 3))
      S2 = switch(sw, gnd, gate: square(freq: 7k, duty: 2 / 3, delay: 1 / 21k))
      L = inductor(sw, out, l: 1m)
      R = resistor(out, gnd, r: 5)
      measure i = mean(L.i, from: 1) expect 2 / 3 within 10n`,
  },
  {
    rule: 'complementary comparisons never overlap or part, even where the crossing is on a tick',
    circuit: `simulate(stop: 20m)
      carrier = triangle(freq: 10k)
      V = vdc(bus, gnd, v: 10)
      S1 = switch(bus, sw, gate: 0.5 > carrier)
      S2 = switch(sw, gnd, gate: 0.5 < carrier)
      L = inductor(sw, out, l: 1m)
      R = resistor(out, gnd, r: 5)
      measure i = mean(L.i, from: 10m) expect 1 within 100n`,
  },
  {
    rule: 'a floating secondary feeds a bridge whose dc side floats too',
    circuit: `simulate(stop: 40m)
      V = vsine(in, gnd, amplitude: 100, freq: 50)
      T = transformer(in, gnd, s1, s2, np: 3, ns: 1)
      B = diode_bridge(s1, s2, pos, neg, vf: 0.7)
      C = capacitor(pos, neg, c: 1m)
      measure peak = at(v(pos, neg), t: 40m) expect 100 / 3 - 1.4 within 1u`,
  },
  {
    rule: 'a star of inductors floats at the mean of the sources, weighted by 1 / L',
    circuit: `simulate(stop: 1m)
      Va = vdc(a, gnd, v: 12)
      Vb = vdc(b, gnd, v: 6)
      La = inductor(a, star, l: 1m)
      Lb = inductor(b, star, l: 2m)
      Lc = inductor(gnd, star, l: 2m)
      measure centre = mean(v(star)) expect 7.5 within 1p
      measure i = at(La.i, t: 1m) expect 4.5 within 1p`,
  },
  {
    rule: 'series inductors and parallel capacitors ring as their sums',
    circuit: `simulate(stop: 1)
      C1 = capacitor(a, gnd, c: 1u, v0: 10)
      C2 = capacitor(a, gnd, c: 1p, v0: 10)
      L1 = inductor(a, b, l: 1m)
      L2 = inductor(b, gnd, l: 1n)
      measure v = at(v(a), t: 1) expect 10 * cos(1 / sqrt(1.000001u * 1.000001m)) within 10n`,
  },
  {
    rule: 'an empty capacitor across a source is charged at the start',
    circuit: `simulate(stop: 1m)
      V = vdc(a, gnd, v: 10)
      C1 = capacitor(a, b, c: 1u)
      C2 = capacitor(b, gnd, c: 3u)
      measure divided = min(v(b)) expect 2.5 within 1p
      measure current = rms(V.i) expect 0 within 1p`,
  },
  {
    rule: 'equal sources in parallel share the load',
    circuit: `simulate(stop: 1m)
      V1 = vdc(a, gnd, v: 10)
      V2 = vdc(a, gnd, v: 10)
      R = resistor(a, gnd, r: 5)
      measure half = mean(V1.i) expect -1 within 1p`,
  },
  {
    rule: 'a nanosecond snubber beside millisecond dynamics loses C V^2 f',
    circuit: `simulate(stop: 30m)
      g = square(freq: 10k)
      V = vdc(bus, gnd, v: 400)
      B = half_bridge(bus, gnd, sw, high: g, low: !g)
      Rs = resistor(sw, x, r: 10)
      Cs = capacitor(x, gnd, c: 100p)
      L = inductor(sw, out, l: 10m)
      R = resistor(out, gnd, r: 10)
      measure loss = mean(Rs.v * Rs.i, from: 20m) expect 100p * 400 * 400 * 10k within 0.0001%
      measure i = mean(L.i, from: 20m) expect 20 within 100n`,
  },
  {
    rule: 'a spike of 10 fs keeps its peak and its charge',
    circuit: `simulate(stop: 100u)
      g = square(freq: 100k)
      V = vdc(bus, gnd, v: 100)
      B = half_bridge(bus, gnd, sw, high: g, low: !g, ron: 1m, vf: 1)
      C = capacitor(sw, gnd, c: 10p)
      measure supply = mean(-V.i) expect 10p * 100 * 100k within 0.01%
      measure peak = max(C.i) expect 100k within 0.0001%`,
  },
  {
    rule: 'charge that moves in no time counts in a mean',
    circuit: `simulate(stop: 1m)
      g = square(freq: 100k, delay: 1u)
      V = vdc(bus, gnd, v: 10)
      S1 = switch(bus, x, gate: g)
      S2 = switch(x, gnd, gate: !g)
      C = capacitor(x, gnd, c: 1u)
      measure supply = mean(-V.i) expect 1u * 10 * 100k within 1n`,
  },
  {
    rule: 'four ideal diodes commutate at once',
    circuit: `simulate(stop: 40m)
      V = vsine(in, gnd, amplitude: 100, freq: 50)
      B = diode_bridge(in, gnd, pos, neg)
      I = idc(pos, neg, i: 5)
      measure vdc = mean(v(pos, neg)) expect 200 / pi within 1u
      measure line = rms(V.i) expect 5 within 1u`,
  },
  {
    rule: 'all four diodes conduct while the line inductance turns the current round',
    circuit: `simulate(stop: 60m)
      V = vsine(in, gnd, amplitude: 100, freq: 50)
      L = inductor(in, x, l: 2m)
      B = diode_bridge(x, gnd, pos, neg)
      I = idc(pos, neg, i: 5)
      measure vdc = mean(v(pos, neg), from: 20m) expect 200 / pi - 4 * 50 * 2m * 5 within 1u`,
  },
  {
    rule: 'a diode that conducts for 0.05 % of a cycle, with no event near, is found',
    circuit: `simulate(stop: 1)
      V = vsine(in, gnd, amplitude: 100, freq: 50, phase: 17)
      D = diode(in, out, ron: 1m)
      B = vdc(out, gnd, v: 99.9999)
      param half = acos(0.999999)
      measure i = mean(D.i) expect (100 * sin(half) - 99.9999 * half) / pi / 1m within 0.01%`,
  },
  {
    rule: 'a diode that conducts briefly in the overshoot after an edge is found',
    circuit: `simulate(stop: 10m)
      V = vstep(in, gnd, time: 1m, after: 10)
      L = inductor(in, x, l: 10n)
      C = capacitor(x, gnd, c: 1n)
      R = resistor(x, gnd, r: 100)
      D = diode(x, clamp)
      B = vdc(clamp, gnd, v: 19.5)
      measure peak = max(v(x)) expect 19.5 within 1u`,
  },
  {
    rule: 'a bump made of two real modes, gone long before the next event, is found',
    circuit: `simulate(stop: 1)
      y = filter_s(step(time: 0.1), b: [3n, 0], a: [2e-18, 3n, 1])
      measure peak = max(y) expect 0.75 within 10n
      measure seen = max(y > 0.7499) expect 1 within 0`,
  },
  {
    rule: 'a fast mode that a diode sets going is resolved in every period, not only the first',
    circuit: `simulate(stop: 100m)
      V = vsine(in, gnd, amplitude: 100, freq: 50)
      D = diode(in, out, ron: 1, vf: 50)
      C = capacitor(out, gnd, c: 1n)
      R = resistor(out, gnd, r: 1k)
      measure reverse = min(D.i, from: 20m) expect 0 within 1n
      measure charging = max(C.i, from: 20m) expect 1n * 100 * pi * sqrt(100 * 100 - 50 * 50) / 1.001 within 0.01%`,
  },
  {
    rule: 'currents that are zero only because equal voltages cancel need no path',
    circuit: `simulate(stop: 1m)
      g = square(freq: 10k, delay: 7u)
      V = vdc(bus, gnd, v: 600)
      ${['a', 'b', 'c']
        .map(
          (leg, k) => `B${leg} = half_bridge(bus, gnd, ${leg}, high: !g, low: g, ron: 50m)
            C${leg} = capacitor(${leg}, gnd, c: 400p)
            L${leg} = inductor(${leg}, star, l: ${k + 1}m)`,
        )
        .join('\n')}
      measure i = rms(La.i) expect 0 within 1n`,
  },
  {
    rule: 'milliohms and gigaohms keep their ratio',
    circuit: `simulate(stop: 1)
      V = vdc(in, gnd, v: 10)
      R1 = resistor(in, a, r: 1G)
      R2 = resistor(a, b, r: 1u)
      R3 = resistor(a, b, r: 1u)
      R4 = resistor(b, gnd, r: 3G)
      measure v = mean(v(b)) expect 7.5 within 1n
      measure i = mean(R2.i) expect 1.25n within 0.0001%`,
  },
  {
    rule: 'an ideal flyback hands its current from winding to winding',
    circuit: `simulate(stop: 200u)
      V = vdc(bus, gnd, v: 100)
      M = coupled_inductors(bus, sw, gnd, s, l1: 400u, l2: 4u)
      Q = mosfet(sw, gnd, gate: square(freq: 100k, duty: 0.4))
      D = diode(s, out)
      B = vdc(out, gnd, v: 12)
      measure peak = max(D.i) expect 10 within 1u
      measure power = mean(B.v * B.i) expect 400u / 2 * 100k within 1u`,
  },
  {
    rule: 'the body diode shares a large reverse current with the channel',
    circuit: `simulate(stop: 1m)
      I = idc(d, gnd, i: 30)
      Q = mosfet(d, gnd, gate: 1, ron: 0.1, vf: 1)
      measure v = mean(Q.v) expect -2 within 1p`,
  },
])('$rule', ({ circuit }) => {
  expectToPass(circuit);
});

test('30 s of 20 kHz PWM lose no edge', () => {
  // One lost pulse in 600,000 would move the mean by 5e-7.
  expectToPass(`simulate(stop: 30)
    g = square(freq: 20k, duty: 0.3)
    V = vdc(bus, gnd, v: 10)
    Q = mosfet(bus, sw, gate: g)
    D = diode(gnd, sw)
    L = inductor(sw, out, l: 1m)
    R = resistor(out, gnd, r: 5)
    measure scheduled = mean(v(sw)) expect 3 within 1n
    measure located = mean(0.3 > triangle(freq: 20k)) expect 0.3 within 10n
    measure before = at(g, t: 29.999965 - 1n) expect 1 within 0
    measure after = at(g, t: 29.999965 + 1n) expect 0 within 0`);
});

test('a full cache of switch states is emptied, and the result stays', () => {
  const phases = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29].map(
    (prime, k) => `B${k} = switch(bus, x${k}, gate: square(freq: sqrt(${prime}) * 3k))
      R${k} = resistor(x${k}, out, r: ${k + 1})`,
  );
  const circuit = `simulate(stop: 20m)
    V = vdc(bus, gnd, v: 10)
    C = capacitor(out, gnd, c: 100u)
    R = resistor(out, gnd, r: 1)
    measure v = rms(v(out))
    ${phases.join('\n')}`;
  const roomy = run(circuit);
  const tight = run(circuit, { cacheBytes: 100_000 });
  expect(roomy.cost?.switchStatesBuilt).toBeLessThanOrEqual(2 ** 10);
  expect(tight.cost?.switchStatesBuilt).toBeGreaterThan(2 ** 11);
  expect(tight.cost?.memoryBytes).toBeLessThan(roomy.cost?.memoryBytes ?? 0);
  expect(tight.values.v).toBeCloseTo(roomy.values.v ?? 0, 10);
});

// Found among random networks. Each is passive, so it has an answer.
test.each([
  {
    hazard: 'two switch states disagree by rounding',
    circuit: `vdc1 = vdc(s0, gnd, v: 32)
      resistor2 = resistor(s0, a, r: 0.019)
      vsine3 = vsine(s1, b, amplitude: 450, freq: 7k)
      resistor4 = resistor(s1, gnd, r: 1.1)
      igbt6 = igbt(b, a, ron: 0.0038, gate: square(freq: 20k, duty: 0.9, delay: 50u), vf: 0.7, vce: 0.7)
      resistor8 = resistor(c, gnd, r: 440)
      resistor10 = resistor(d, b, r: 130000)
      thyristor11 = thyristor(d, a, ron: 0.72, gate: square(freq: 8k, duty: 0.6, delay: 70u), vf: 1.5)
      capacitor12 = capacitor(c, b, c: 7.6e-12)
      igbt14 = igbt(a, c, ron: 0, gate: square(freq: 7k, duty: 0.9, delay: 10u), vf: 0, vce: 0)`,
  },
  {
    hazard: 'two remembered switch states both nearly fit',
    circuit: `vsine1 = vsine(s0, gnd, amplitude: 83, freq: 3k)
      resistor2 = resistor(s0, e, r: 0.028)
      diode3 = diode(a, d, ron: 0.039, vf: 0)
      diode4 = diode(b, a, ron: 0, vf: 0.7)
      resistor5 = resistor(d, b, r: 47)
      diode6 = diode(b, e, ron: 0, vf: 0.7)
      inductor7 = inductor(gnd, b, l: 1.7e-7)
      capacitor9 = capacitor(gnd, a, c: 0.0000015)
      transformer12 = transformer(d, b, d, b, ns: 2.1)`,
  },
])('a network runs although $hazard', ({ circuit }) => {
  expect(run(`simulate(stop: 1m)\n${circuit}`).diagnostics).toEqual([]);
});
