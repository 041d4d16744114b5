import { describe, expect, test } from 'vitest';
import { replay } from '../../src/cli/host-compiler.ts';
import { generateSubcircuit, SUBCIRCUIT_FORMS } from '../../src/codegen/subcircuit/index.ts';
import { subcircuitTrial } from '../../src/codegen/verify/subcircuit.ts';
import { compile } from '../../src/compiler/index.ts';
import { simulate } from '../../src/simulator/index.ts';
import { core } from '../support/simulate.ts';
import { C_COMPILER, need } from '../support/tools.ts';
import { codesOf, expectSoundFiles } from './bench.ts';

const CURRENT_LOOP = `
global param Kp = 0.4
subcircuit Regulator(input in, input spare, input ref = 2) {
  err = ref - zoh(in, fs: 20k)
  output out = delay(Kp * err + integrator_z(100 * err, method: backward_euler))
  output version = 3
}
S1 = Regulator(plant, 0)
plant = integrator_s(1k * (S1.out - plant))`;

const TWO_RATES = `
subcircuit Cascade(input speed, input current) {
  demand = integrator_z(50 * (1 - zoh(speed, fs: 700)), method: backward_euler)
  output slow = demand
  output drive = zoh(demand, fs: 3k) - zoh(current, fs: 3k)
}
S1 = Cascade(sine(1, 40), sine(1, 170))
probe S1.drive`;

const DELAYED_FEEDBACK = `
subcircuit Memory(input x) { output y = delay(x) }
S1 = Memory(S1 / 2 + zoh(sine(1, 50), fs: 3k))`;

const WITH_STATES = `
subcircuit Gain(input x, param k) { output y = k * x }
subcircuit Hysteresis(input x) {
  global variable level = 0
  set level = x
  states M(fs: 3k) {
    default state Low { goto High when level > 0.5 }
    state High { goto Low when level < -0.5 }
  }
  output high = M.High
  output scaled = Gain(x, k: 3)
}
S1 = Hysteresis(sine(1, 150))`;

const NO_BLOCKS = 'subcircuit Twice(input x) { output y = 2 * x }\nS1 = Twice(zoh(sine(1, 50), fs: 3k))';

/** No input fits IQ24, and the counter is slower than the rest. */
const OWN_TYPES = `target none(type: iq24)
subcircuit Scale(input count, input power, input volts) {
  output next = count + 1
  output half = power / 2
  output unit = zoh(volts, type: iq16, fs: 3k) / 400
}
S1 = Scale(samples([1000, 2000], fs: 3k, type: int), samples([300], fs: 3k, type: iq10), sine(400, 50))`;

const SLOW_NEIGHBOUR = `
subcircuit Both(input x) {
  output fast = 3 * x
  output slow = zoh(x, fs: 700)
}
S1 = Both(zoh(sine(1, 50), fs: 3k))`;

function trialOf(source, form) {
  const diagnostics = [];
  const compiled = compile(`simulate(stop: 10m)\n${source}`);
  expect(codesOf(compiled)).toEqual([]);
  const trial = subcircuitTrial(compiled.circuit, { name: 'S1', form }, diagnostics);
  expect(diagnostics).toEqual([]);
  expect(simulate(trial.circuit, core, { onTaskRun: trial.onTaskRun }).diagnostics).toEqual([]);
  return trial;
}

describe.for(SUBCIRCUIT_FORMS)('the %s form', (form) => {
  test.for([
    ['a current loop', CURRENT_LOOP],
    ['a current loop in IQ20', `target none(type: iq20)${CURRENT_LOOP}`],
    ['two rates that the clock rounds', `target f28335${TWO_RATES}`],
    ['feedback through a delayed output', DELAYED_FEEDBACK],
    ['states and a nested subcircuit', WITH_STATES],
    ['a plain expression', NO_BLOCKS],
    ['inputs with types of their own', OWN_TYPES],
    ['an expression beside a slower block', SLOW_NEIGHBOUR],
  ])('of %s does what the subcircuit does in its circuit', ([, source], { skip }) => {
    const trial = trialOf(source, form);
    const recording = trial.recording();
    expect(recording.runCount).toBeGreaterThanOrEqual(30);
    expectSoundFiles(trial.files, recording, skip);
  });

  test('fails to verify once it is altered', ({ skip }) => {
    const trial = trialOf(CURRENT_LOOP, form);
    const files = trial.files.map((file) => ({ ...file, text: file.text.replace('0.4f', '0.41f') }));
    expect(replay(files, trial.recording(), need(C_COMPILER, skip))).toMatchObject({ signal: 'S1.out', sample: 1 });
  });
});

const generated = (source, name = 'S1') => generateSubcircuit(compile(source).circuit, { name, form: 'task' });

test('there is a function for each rate, with the ports in their order', () => {
  expect(generated(CURRENT_LOOP).files[1].text).toContain(
    'void TaskS1(float in, float spare, float ref, float *out, float *version);',
  );
  const { text } = generated(TWO_RATES).files[1];
  expect(text).toContain('/* Call at 3 kHz. */\nvoid TaskS1(float current, float *drive);');
  expect(text).toContain('/* Call at 700 Hz. */\nvoid TaskS1_1(float speed, float *slow);');
});

test('ports keep the types and rates that they have in the circuit', () => {
  expect(generated(OWN_TYPES).files[1].text).toContain(
    '/* power is IQ10, volts is IQ16, half is IQ10, unit is IQ16. */',
  );
  expect(generated(SLOW_NEIGHBOUR).files[1].text).toContain('/* Call at 3 kHz. */\nvoid TaskS1(float x, float *fast);');
});

test.each([
  ['output y = integrator_s(x)', 'S1', 'not-in-code'],
  ['output y = zoh(x + t, fs: 1k)', 'S1', 'subcircuit-reads-outside'],
  ['output y = zoh(g, fs: 1k)', 'S1', 'subcircuit-reads-outside'],
  ['y = zoh(x, fs: 1k)', 'S1', 'nothing-to-generate'],
  ['output y = 2 * x', 'S1', 'rate-unknown'],
  ['output y = x', 'Part', 'unknown-subcircuit'],
])('%j as %s is refused with %s', (body, name, code) => {
  const source = `global variable g = 0\nset g = zoh(t, fs: 2k)\nsubcircuit Part(input x) { ${body} }\nS1 = Part(t)`;
  expect(codesOf(generated(source, name))).toEqual([code]);
});
