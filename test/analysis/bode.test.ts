import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generate } from '../../src/codegen/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { bode } from '../../src/simulator/analysis/bode/index.ts';
import { spaced } from '../../src/simulator/analysis/spacing.ts';
import { core, rowsOf } from '../support/simulate.ts';

const add = ([a, b], [c, d]) => [a + c, b + d];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (x, [c, d]) => times(x, [c / (c * c + d * d), -d / (c * c + d * d)]);
const real = (value) => [value, 0];
const exp = ([re, im]) => [Math.exp(re) * Math.cos(im), Math.exp(re) * Math.sin(im)];
const zAt = (hertz, fs) => exp([0, (2 * Math.PI * hertz) / fs]);

function expectResponse(source, request, model, db, degrees, codes = []) {
  const response = bode({ source, ...request }, core);
  expect(response.diagnostics.map(({ code }) => code)).toEqual(codes);
  expect(response.rows.map(({ hertz }) => hertz)).toEqual(request.hertz);
  for (const { hertz, gainDb, phaseDegrees } of response.rows) {
    const [re, im] = over(times(real(10 ** (gainDb / 20)), exp([0, (phaseDegrees * Math.PI) / 180])), model(hertz));
    expect(Math.abs(20 * Math.log10(Math.hypot(re, im))), `dB at ${hertz} Hz`).toBeLessThan(db);
    expect(Math.abs((Math.atan2(im, re) * 180) / Math.PI), `degrees at ${hertz} Hz`).toBeLessThan(degrees);
  }
  return response;
}

/** L = 0.2 / (z (z - 1)). */
const discrete = (error = 'inject(0.5 - y, amplitude: 0.05)', target = 'none', gain = 200) => `target ${target}
simulate(stop: 0.1)
e = ${error}
y = delay(integrator_z(${gain / 100} * e * 100, method: forward_euler, fs: 1k))
probe y`;
const discreteGain = (hertz) => over(real(0.2), times(zAt(hertz, 1000), add(zAt(hertz, 1000), real(-1))));
const closed = (gain) => over(gain, add(real(1), gain));
const hertz = spaced(1, 500, 9, true);

test.each(['none', 'none(type: iq22)'])('a discrete loop on %s has its closed form, up to half its rate', (target) => {
  expectResponse(discrete(undefined, target), { hertz }, discreteGain, 0.1, 1);
});

test('its margins are those of the closed form, however few the points', () => {
  const { phase, gain } = bode({ source: discrete(), hertz: [5, 110, 300] }, core).margins;
  // |L| = 0.1 / sin(θ/2) and the phase is -90° - 3θ/2. A crossing is located to 0.3 %.
  const angle = 2 * Math.asin(0.1);
  expect(phase.hertz).toBeCloseTo((1000 * angle) / (2 * Math.PI), 1);
  expect(phase.degrees).toBeCloseTo(90 - (270 * angle) / Math.PI, 1);
  expect(gain.db).toBeCloseTo(20 * Math.log10(5), 1);
});

test('a probe responds to the sine by the closed loop, and to the output by the open one', () => {
  expectResponse(discrete(), { hertz, probe: 'y' }, (f) => closed(discreteGain(f)), 0.1, 1);
  expectResponse(discrete(), { hertz, probe: 'y', per: 'out' }, discreteGain, 0.1, 1);
});

test('an injection at a constant reference is sampled with the loop, and adds no delay', () => {
  const source = discrete('inject(0.5, amplitude: 0.05) - y');
  expectResponse(source, { hertz, probe: 'y' }, (f) => closed(discreteGain(f)), 0.1, 1);
});

test('a continuous loop that is far slower than its run has its closed form', () => {
  const source = `simulate(stop: 5m)
    e = inject(1 - v(out), amplitude: 0.01)
    V1 = vcontrolled(in, gnd, integrator_s(50 * e))
    R1 = resistor(in, out, r: 1k)
    C1 = capacitor(out, gnd, c: 10u)`;
  const model = (f) => over(real(50), times([0, 2 * Math.PI * f], [1, 2 * Math.PI * f * 0.01]));
  expectResponse(source, { hertz: spaced(0.1, 1000, 5, true) }, model, 0.1, 1);
});

const buck = (amplitude) =>
  readFileSync('content/examples/buck-current-loop.loop', 'utf8').replace(
    'Kp * err + acc',
    `inject(Kp * err + acc, amplitude: ${amplitude})`,
  );

/**
 * The sampled-data model. A change of duty takes effect a period later and moves both edges, each of which is an
 * impulse of volt-seconds into i / v = (s + 1/RC) / (L (s - p)(s - p*)), sampled in the middle of the off time.
 */
function buckGain(f) {
  const [T, L, C, R, ron] = [50e-6, 1e-3, 47e-6, 5, 0.02];
  const damping = (1 / (R * C) + ron / L) / 2;
  const pole = [-damping, Math.sqrt((1 + ron / R) / (L * C) - damping ** 2)];
  const commanded = (2.0184 * (R + ron) + 0.5) / 20.5 + 4e-6 / T;
  const edges = [(T * (1 - commanded)) / 2 + 4e-6, (T * (1 + commanded)) / 2];
  const z = zAt(f, 1 / T);
  let plant = real(0);
  for (const p of [pole, [pole[0], -pole[1]]]) {
    const residue = over(add(p, real(1 / (R * C))), [0, 2 * p[1] * L]);
    for (const edge of edges) {
      const atNextSample = times(residue, exp(times(p, real(T - edge))));
      plant = add(plant, over(atNextSample, add(z, times(real(-1), exp(times(p, real(T)))))));
    }
  }
  const controller = add(real(0.4), over(times(real(1000 * T), z), add(z, real(-1))));
  return over(times(times(controller, plant), real((20.5 * T) / 2 / 10)), z);
}

test.each([0.2, 0.02])('the buck current loop has its sampled-data gain with an amplitude of %s', (amplitude) => {
  // At 4 kHz the smaller moves the current by one step of the converter.
  expectResponse(buck(amplitude), { hertz: spaced(20, 4000, 7, true) }, buckGain, 0.5, 3);
});

test('an amplitude that saturates the PWM is reported, and a smaller one used', () => {
  expectResponse(buck(12), { hertz: [2000] }, buckGain, 0.5, 3, ['loop-saturates']);
});

test.each([
  { rule: 'no injection point', source: discrete('0.5 - y'), codes: ['no-injection'] },
  { rule: 'two of them', source: discrete('inject(inject(0.5 - y, 0.1), 0.1)'), codes: ['which-injection'] },
  { rule: 'an open loop', source: discrete('inject(0, 0.1)'), codes: ['no-response'] },
  {
    rule: 'a loop held at a limit',
    source: discrete('inject(limiter(1 - 0.1 * sign(y), -2, 0), 0.1)'),
    codes: ['no-response'],
  },
  { rule: 'an integrator that winds up', source: discrete('1 + 0 * inject(y, 0.1)'), codes: ['no-steady-state'] },
  {
    rule: 'a limit cycle',
    source: discrete('inject(limiter(0.5 - y, -1, 1), 0.01)', 'none', 1500),
    codes: ['loop-oscillates'],
  },
  {
    rule: 'a gain that depends on the amplitude',
    source: discrete('inject(-y * abs(y) - y / 1k, 1)'),
    codes: ['loop-saturates'],
  },
  {
    rule: 'a response lost in noise',
    source: discrete('inject(zoh(noise(fs: 1k), fs: 1k) - y, 0.01)'),
    codes: ['point-unsettled'],
  },
])('$rule is reported', ({ source, codes }) => {
  const { diagnostics } = bode({ source, hertz: [100] }, core);
  expect(diagnostics.map(({ code }) => code)).toEqual(expect.arrayContaining(codes));
});

test('outside a measurement, an injection point changes neither the run nor the arithmetic of the C', () => {
  expect(rowsOf(buck(0.2))).toEqual(rowsOf(readFileSync('content/examples/buck-current-loop.loop', 'utf8')));
  const program = generate(compile(buck(0.123)).circuit, { name: 'buck' }).files[0].text;
  expect(program).not.toMatch(/0\.123|sin\w*\(/);
});

test('a resonance between two points keeps its phase and its gain margin', () => {
  const source = `simulate(stop: 0.1)
u = inject(integrator_s(120 * (5 - y)), amplitude: 0.01)
y = integrator_s(10k * (v(out) - y))
V = vcontrolled(in, gnd, u)
L = inductor(in, out, l: 100u)
C = capacitor(out, gnd, c: 100u)
R = resistor(out, gnd, r: 30)`;
  const { rows, margins } = bode({ source, hertz: [1000, 3000] }, core);
  // With x = ω/10k, L = 0.012 / (jx (1 + jx) (1 - x² + jx/30)), which is real where x² = 30/31.
  const square = 30 / 31;
  expect(margins.gain.db).toBeCloseTo(20 * Math.log10((square * (1 - square + 1 / 30)) / 0.012), 0);
  expect(rows[1].phaseDegrees).toBeLessThan(-270);
});
