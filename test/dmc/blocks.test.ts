import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { expectSoundC } from '../control/bench.ts';
import { LAWS } from './laws.ts';
import { expectClose, play } from './play.ts';

test('each of the 29 blocks has a law', () => {
  const ids = [...builtInRegistry.keys()].filter((id) => id.startsWith('dmc_'));
  expect(ids).toHaveLength(29);
  expect(new Set(LAWS.map(({ id }) => id))).toEqual(new Set(ids));
});

/** Sums of 200 samples lose up to a count in each, and the speed filters keep only 21 bits. */
describe.each([
  { type: 'float', rounding: 2e-5 },
  { type: 'iq24', rounding: 3e-5 },
  { type: 'iq20', rounding: 5e-4 },
])('in $type', ({ type, rounding }) => {
  let played: ReturnType<typeof play> | undefined;
  const outcome = () => {
    played ??= play(`none(type: ${type})`, LAWS);
    return played;
  };

  test.each(LAWS.map((law, index) => ({ ...law, index })))('$id $title', ({ index, wanted, slack = 0 }) => {
    for (const [pin, actual] of Object.entries(outcome().results[index])) {
      const checked = [...actual.keys()].filter((k) => wanted[pin](k) !== undefined);
      expect(checked.length).toBeGreaterThan(0);
      expectClose(
        pin,
        checked.map((k) => actual[k]),
        checked.map(wanted[pin]),
        rounding + slack,
      );
    }
  });

  // The vectors cover the C in the other two types.
  if (type !== 'iq20') return;
  test('the compiled C gives the same bits', ({ skip }) => {
    expectSoundC(outcome().circuit, outcome().recording, skip);
  });
});

const diagnose = (target, call) => compile(`target ${target}\nx = zoh(t, fs: 10k)\nB = ${call}`).diagnostics;

test('in every IQ format a block compiles, or names the constant that does not fit', () => {
  const blocks = LAWS.map(({ id, params, inputs }, index) => {
    const wires = Object.keys(inputs).map((pin) => `${pin}: x`);
    const settings = Object.entries(params).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
    return `B${index} = ${id}(${[...wires, ...settings]})`;
  });
  for (let bits = 1; bits <= 30; bits++) {
    const { diagnostics } = compile(`target none(type: iq${bits})\nx = zoh(t, fs: 10k)\n${blocks.join('\n')}`);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    // The largest constant among the laws is PID_GRANDO's 100 Hz, which IQ24 is the last to hold.
    expect([...new Set(errors.map(({ code }) => code))]).toEqual(bits <= 24 ? [] : ['constant-overflow']);
    for (const { message } of errors) expect(message).toMatch(/^`B\d+\.\w+` = /);
  }
});

const SPEED = 'base_frequency: 5, cutoff_frequency: 20, base_rpm: 300';
const SMO = 'x, x, x, x, stator_resistance: 1m, stator_inductance: 1u, kslide: 0.5, kslf: 0.1';

// biome-ignore format: a table.
test.each([
  ['none(dmc: "4.0")', 'dmc_pi_pos(x, x)', /^error: .*only in versions 4\.1 and 4\.2/],
  ['none(dmc: "4.1")', 'dmc_pi_pos(x, x)', /^$/],
  ['none(dmc: "4.1")', 'dmc_pi_reg4(x, x)', /^error: .*only in version 4\.2/],
  ['none(dmc: "4.1")', 'dmc_pi_pos_reg4(x, x)', /^error: .*only in version 4\.2/],
  ['none(dmc: "4.0")', 'dmc_angle_math(x)', /^error: .*only in version 4\.2/],
  ['none(dmc: "4.1")', 'dmc_clarke(x, x, x)', /^error: The three-phase form.*only in version 4\.2/],
  ['none(dmc: "4.0")', 'dmc_clarke(x, x)', /^$/],
  ['none', 'dmc_clarke(x, x, input_phases: 3)', /^error: .*Connect `c`/],
  ['none', 'dmc_clarke(x, x, x, input_phases: 2)', /^error: .*disagrees/],
  ['none', 'dmc_pi(x, x, with_reset: true)', /^error: .*Connect `rst`/],
  ['none', 'dmc_pid_reg3(x, x, x, with_reset: false)', /^error: .*disagrees/],
  ['none', 'dmc_pi(x, x, max_output: -2)', /^error: `min_output` is above/],
  ['none', 'dmc_pi_reg4(x, x, kp: 0, ki: 0.1)', /^warning: .*for good.*dmc_pid_reg3/],
  ['none', 'dmc_pid_grando(x, x, kd: 1m, cutoff_frequency: 100)', /^warning: .*no differentiator.*dmc_pid_reg3/],
  ['none', 'dmc_pid_grando(x, x, kd: 1m, accept_quirk: true)', /^error: .*needs `cutoff_frequency`/],
  ['none(type: iq24)', 'dmc_pid_grando(x, x, cutoff_frequency: 128)', /^error: `B.c1` = 128 does not fit/],
  ['none\nglobal param Kp = 1', 'dmc_pi_reg4(x, x, kp: Kp)', /^$/],
  ['none', 'dmc_svgen_dpwm(x, x)', /^warning: .*inverts.*`dmc_svgen`/],
  ['none', 'dmc_svgen_mf(x, base_frequency: 50)', /^warning: .*inverts.*`dmc_svgen`/],
  ['none(type: iq15)', 'dmc_rmp_cntl(x)', /^warning: `B.increment` = 0.0000305 becomes 0/],
  ['none', 'dmc_comtn_trig(x, x, x, x, x, noise_window_delta: 0)', /^error: .*at least 1/],
  ['none', 'dmc_comtn_trig(x, x, x, x, x, noise_window_delta: 20)', /^error: The noise window is empty/],
  ['none(type: iq24)', `dmc_speed_fr(x, ${SPEED})`, /^error: .*less than 1024 times/],
  ['none', `dmc_speed_fr(x, ${SPEED})`, /^$/],
  ['none', 'dmc_speed_prd(x, sprocket_teeth: 25, base_rpm: 1800)', /^warning: .*over 1 % low/],
  ['none', 'dmc_speed_prd(x, sprocket_teeth: 500, base_rpm: 1800)', /^error: .*less than one tick/],
  ['none(type: iq24)', `dmc_smopos(${SMO}, base_current: 10, base_voltage: 100)`, /^error: `B.admittance` = .* does not fit/],
])('on %s, %s', (target, call, wanted) => {
  const found = diagnose(target, call).map(({ severity, message, hint }) => `${severity}: ${message} ${hint}`);
  expect(found.join('\n')).toMatch(wanted);
});
