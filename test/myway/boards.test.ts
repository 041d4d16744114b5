import { describe, expect, test } from 'vitest';
import { replay } from '../../src/cli/host-compiler.ts';
import { generate } from '../../src/codegen/index.ts';
import { generateWithHarness, Recording } from '../../src/codegen/verify/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { simulate } from '../../src/simulator/index.ts';
import { HOOKS } from '../../src/targets/myway/hooks.ts';
import { STRICT } from '../control/bench.ts';
import { allExamples } from '../support/examples.ts';
import { core, expectToPass, run } from '../support/simulate.ts';
import { C_COMPILER, need } from '../support/tools.ts';

const [PRO, EXPERT] = ['pe_pro', 'pe_expert3'].map((id) => `target ${id}\nsimulate(stop: 2m)\n`);
const pwm = (settings = '', name = 'P') =>
  `${name} = pwm3(0.5, 0.5, 0.5, vpp: 1, fs: 10k, ${settings})\n`.replace(', )', ')');
const handler = (name, settings) =>
  `${name}i = interrupt(${settings})\nhandler ${name} on ${name}i {\n output n = delay(n) + 1\n}\nprobe ${name}.n\n`;
const input = (pin, name = 'D') => `${name} = digital_in(in0: t > 1m, pin0: ${pin})\n`;
const ENCODER = 'E = encoder(t > 1m, t > 1.5m)\n';
const TRIGGERED = 'A = adc(a0: 1, mode: start_stop_16)\n';

describe('each restriction of the manual is a diagnostic', () => {
  test.each([
    ['a carrier below 1145 Hz', `${PRO}P = pwm3(0, 0, 0, fs: 1144)`, 'error pwm-period-overflow'],
    ['1145 Hz itself', `${PRO}P = pwm3(0, 0, 0, fs: 1145)`, ''],
    ['a fraction of a hertz', `${PRO}P = pwm3(0, 0, 0, fs: 2000.5)`, 'error pwm-fractional-hertz'],
    ['a dead time above 24 µs', PRO + pwm('dead_time: 25u'), 'error pwm-dead-time-overflow'],
    ['a dead time of a period', EXPERT + pwm('dead_time: 100u'), 'error pwm-dead-time-too-long'],
    ['a sawtooth', PRO + pwm('carrier: sawtooth_low'), 'error not-on-chip'],
    ['a frequency scale', EXPERT + pwm('frequency_scale: 2'), 'error not-on-chip'],
    ['one generator twice', PRO + pwm() + pwm('', 'Q'), 'error resource-conflict'],
    ['one generator on two boards', EXPERT + pwm() + pwm('board: 1', 'Q'), ''],
    ['a board number on the PE-Pro', PRO + pwm('board: 1'), 'note setting-ignored'],
    ['a board number on a C2000', `target f28335\n${pwm('board: 1')}`, 'note setting-ignored'],
    ['a vector longer than 1', `${PRO}P = pwm3_sv(1.1, 0, fs: 10k)`, 'warning pwm-input-range'],
    ['an angle above 4π', `${EXPERT}P = pwm3_sv(1, 13, fs: 10k)`, 'warning pwm-input-range'],
    ['a command above 1', `${EXPERT}P = pwm3(2, 0, 0, fs: 10k)`, 'note pwm-input-range, warning pwm-input-range'],
    [
      'two triggers',
      PRO + TRIGGERED + pwm('trigger_adc: ab') + pwm('trigger_adc: ab, source: 2', 'Q'),
      'error adc-trigger-twice',
    ],
    [
      'a triggered channel at another rate',
      `${PRO}${TRIGGERED}${pwm('trigger_adc: ab')}probe zoh(A.d0, fs: 1k)`,
      'error adc-rate',
    ],
    ['a trigger that nothing waits for', PRO + pwm('trigger_adc: ab'), 'warning adc-trigger-unused'],
    ['start-stop without a generator', PRO + TRIGGERED, 'error adc-not-triggered'],
    ['a range and a gain', `${PRO}A = adc(a0: 1, a0_gain: 2, a0_range: 3)`, 'error adc-range-and-gain'],
    ['group B on a PEV board', `${EXPERT}A = adc(b0: 1)`, 'error not-on-chip'],
    ['an A/D mode on a PEV board', `${EXPERT}A = adc(a0: 1, a0_mode: ac)`, 'note setting-ignored'],
    [
      'the trip zone of the other generator',
      `${PRO}T = trip_zone(tz2: 1)\n${pwm('trip2: one_shot')}`,
      'error not-on-chip',
    ],
    ['a cycle-by-cycle trip', PRO + pwm('trip1: cycle'), 'error not-on-chip'],
    ['a trip without its input', PRO + pwm('trip1: one_shot'), 'error trip-not-connected'],
    ['a third trip zone', `${PRO}T = trip_zone(tz3: 1)`, 'error not-on-chip'],
    ['a trip on the PE-Expert3', EXPERT + pwm('trip1: one_shot'), 'error not-on-chip'],
    ['a trip interrupt without a trip', PRO + pwm() + handler('H', 'device: P'), 'error interrupt-source'],
    ['Din 15 as trip and input', `${PRO}T = trip_zone(tz2: 1)\n${input(15)}`, 'error resource-conflict'],
    ['Din 1 as encoder and input', PRO + ENCODER + input(1), 'error resource-conflict'],
    ['Din 2 beside an encoder without Z', PRO + ENCODER + input(2), ''],
    ['a second encoder', PRO + ENCODER + ENCODER.replace('E', 'F'), 'error resource-conflict'],
    ['a strobe', `${EXPERT}E = encoder(0, 0, strobe: 1)`, 'error not-on-chip'],
    ['Din 16', PRO + input(16), 'error not-on-chip'],
    ['an interrupt on Din 9', PRO + input(9) + handler('H', 'device: D'), 'error interrupt-source'],
    ['an interrupt on Din 13', PRO + input(13) + handler('H', 'device: D'), ''],
    [
      'an interrupt that is read too',
      `${PRO}${input(3)}${handler('H', 'device: D')}probe zoh(D.d0, fs: 1k)`,
      'error output-not-in-use',
    ],
    ['APWM 1', `${PRO}P = apwm(0.5, fs: 1k)`, 'error not-on-chip'],
    ['an APWM that triggers', `${PRO}P = apwm(0.5, source: 5, fs: 1k, trigger_adc: a)`, 'error unknown-key'],
    ['an APWM with a phase', `${PRO}P = apwm(0.5, source: 5, fs: 1k, phase: 10)`, 'error not-on-chip'],
    [
      'Dout 9 as APWM and output',
      `${PRO}P = apwm(0.5, source: 6, fs: 1k)\nO = digital_out(1, pin0: 9, fs: 1k)`,
      'error resource-conflict',
    ],
    ['an interrupt beside Din 6', EXPERT + input(7) + handler('H', 'device: D'), 'error interrupt-source'],
    ['a falling edge on Din 6', EXPERT + input(6) + handler('H', 'device: D, edge: falling'), 'error interrupt-source'],
    [
      'a second handler',
      `${EXPERT}${input(6)}C = capture(t > 1m, timer_mode: absolute)\n${handler('H', 'device: D')}${handler('G', 'device: C')}`,
      'error interrupt-shared',
    ],
    ['a fifth capture', `${EXPERT}C = capture(0, source: 5)`, 'error not-on-chip'],
    ['a capture of falling edges', `${EXPERT}C = capture(0, edge: falling)`, 'error not-on-chip'],
    ['a capture of no encoder', `${EXPERT}C = capture(0, counts: encoder)`, 'error wrong-device'],
    [
      'Din 0 as capture and input',
      `${EXPERT}C = capture(0, timer_mode: absolute)\n${input(0)}`,
      'error resource-conflict',
    ],
    ['Din 5 as counter and input', `${EXPERT}C = counter(0, 0, mode: up_down)\n${input(5)}`, 'error resource-conflict'],
    [
      'hardware in a subcircuit',
      `${EXPERT}subcircuit S(input x) {\n${pwm()}output y = x\n}\nX = S(1)`,
      'error hardware-not-top-level',
    ],
    [
      'a stop in a subcircuit',
      `${EXPERT}${pwm()}subcircuit S(input x) {\nOff = stop_pwm(x, fs: 10k)\noutput y = x\n}\nX = S(1)`,
      '',
    ],
    ['LEDs with PE-View8', 'target pe_expert3(pe_view: 8)\nL = led(1, fs: 1k)', 'note led-ignored'],
    ['a D/A converter on the PE-Expert3', `${EXPERT}D = dac(1, fs: 1k)`, 'error not-on-target'],
    ['a timer of 2.5 µs', `${PRO}probe zoh(1, fs: 400k)`, 'warning rate-rounded'],
  ])('%s', (_, source, expected) => {
    const { diagnostics } = compile(source.includes('simulate') ? source : `${source}\nsimulate(stop: 1m)`);
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`).join(', ')).toBe(expected);
  });

  test.each([
    [PRO, 3.1],
    [EXPERT, -5.1],
  ])('an A/D input out of range is clamped with a warning: %j', (target, volts) => {
    const { diagnostics } = run(`${target}A = adc(a0: ${volts})\nprobe zoh(A.d0, fs: 1k)`);
    expect(diagnostics.map(({ message }) => message).join()).toMatch(/A\.a0/);
  });
});

const RATES = [5, 2, 1].map((k) => `x${k} = delay(x${k}, fs: ${k}k) + 1\nprobe x${k}\n`).join('');
const START_STOP = `Off = stop_pwm(samples(values: [0, 1, 0], fs: 2k), pwm: P)
On = start_pwm(samples(values: [0, 0, 1, 0], fs: 2k), pwm: P)\n`;

/** All that the pages' examples leave out. */
const BUSY = {
  pe_pro: `${PRO}A = adc(a0: 1k * t, b3: 0.5, b3_mode: ac, mode: start_stop_16)
T = trip_zone(tz2: t < 0.2m || t > 0.3m)
P = pwm3(A.d0 / 3, A.d11, 0.5, fs: 10k, source: 2, dead_time: 1u, trip2: one_shot, trigger_adc: ab, trigger_position: 0.3)
Q = pwm3_sv(0.5, 1, fs: 20k, dead_time: 1u, start: false)
F = apwm(0.25, source: 6, fs: 4k)
FOff = stop_pwm(samples(values: [0, 0, 1], fs: 4k), pwm: F)
QOff = stop_pwm(0, pwm: Q, fs: 20k)
${START_STOP}${RATES}D = digital_in(in0: square(freq: 2k, duty: 0.5, delay: 0.1m), pin0: 8, in1: t > 1m, pin1: 9)
O = digital_out(zoh(D.d1, fs: 1k), pin0: 15)
I = interrupt(device: D, edge: both)
handler H on I {
  output seen = A.d0
  output gap = c_block(code: "y1 = delt;")
}
probe H.seen, H.gap
measure tripped = min(P.up * P.un, from: 0.21m, to: 0.99m) expect 1 within 0
measure again = mean(P.wp, from: 1.1m) expect 0.51 within 0.001
measure waiting = min(Q.up * Q.un, from: 1u) expect 1 within 0
measure gap = at(H.gap, t: 2m) expect 250u within 7n`,
  pe_expert3: `${EXPERT}angle = sawtooth_z(freq: 1k, high: 20, fs: 10k) - 10
X = abc_to_alphabeta(cos(angle), cos(angle - 2 * pi / 3), cos(angle + 2 * pi / 3))
Y = ac_to_alphabeta(cos(angle), cos(angle + 2 * pi / 3))
Z = alphabeta_to_dq(X.alpha, Y.beta, angle)
P = pwm3(X.beta, Y.alpha, 0.5, fs: 10k, dead_time: 1u, board: 2)
Q = pwm3_sub(0.1, 0.2, 0.3, fs: 20k, dead_time: 1u, source: 2)
${START_STOP}${RATES}C = counter(square(freq: 10k, duty: 0.5, delay: 20u), t > 1.5m)
K = capture(t > 1m, source: 4, timer_mode: absolute)
E = encoder(t > 0.1m, t > 0.2m, z: t > 0.5m)
I = interrupt(device: K)
J = interrupt(device: E)
handler H on I, J {
  output n = delay(n) + 1
}
measure d = mean(Z.d) expect sqrt(1.5) within 10u
measure q = max(abs(Z.q)) expect 0 within 10u
measure stopped = max(P.wp + P.wn, from: 0.51m, to: 0.99m) expect 0 within 0
measure duty = mean(P.wp, from: 1.1m) expect 0.74 within 0.001
measure count = at(zoh(C, fs: 10k), t: 1.95m) expect 15 - 4 within 0
measure events = at(H.n, t: 2m) expect 2 within 0`,
};

function trial(source) {
  const { circuit } = compile(source);
  const recording = new Recording(circuit.control.tasks);
  simulate(circuit, core, { onTaskRun: recording.onTaskRun });
  return { files: generateWithHarness(circuit).files, recording };
}

const textOf = (source) => generate(compile(source).circuit).files[0].text;

describe.each(Object.entries(BUSY))('a busy %s', (_, source) => {
  test('simulates as the manual says', () => {
    expectToPass(source);
  });

  test('verifies', { timeout: 60_000 }, ({ skip }) => {
    const { files, recording } = trial(source);
    expect(replay(files, recording, need(C_COMPILER, skip), [...STRICT, '-O0'])).toBeUndefined();
  });

  test('gives the timers to the fastest rates without a carrier, and the rest to the main loop', () => {
    expect(textOf(source).match(/\d kHz, (on timer \d|from the main loop)/g)).toEqual([
      '5 kHz, on timer 0',
      '2 kHz, on timer 1',
      '1 kHz, from the main loop',
    ]);
  });
});

describe('the stand-in', () => {
  test.for([
    ['pe_pro', 'int_ack();', '', /int_ack/],
    ['pe_pro', 'while (ad_in_st() != 0) {}', '', /before its conversion ends/],
    ['pe_expert3', 'wait(microseconds);', '', /within half a period/],
    ['pe_expert3', 'inverter, hertz, dead_ns); }', 'inverter, hertz, 0); }', /must leave.*pev_inverter_init/],
  ])('catches a fault in the adapter of %s: %s', { timeout: 60_000 }, ([id, from, to, complaint], { skip }) => {
    const { files, recording } = trial(BUSY[id]);
    const spoilt = files.map((file) =>
      file.path === 'PE_board.c' ? { ...file, text: file.text.replaceAll(from, to) } : file,
    );
    expect(() => replay(spoilt, recording, need(C_COMPILER, skip), ['-O0'])).toThrow(complaint);
  });
});

describe('hooks', () => {
  const source = `${PRO}${ENCODER}probe zoh(E, fs: 1k)`;

  test('are listed, and no others', () => {
    const { diagnostics, files } = generate(compile(source).circuit);
    const needed = ['PE_HookInitEncoder', 'PE_HookReadEncoder'];
    expect(diagnostics.map(({ message }) => /PE_Hook\w+/.exec(message)?.[0])).toEqual(needed);
    expect(files.find(({ path }) => path === 'PE_hooks.h').text.match(/PE_Hook\w+/g)).toEqual(needed);
  });

  test('keep the project from linking', { timeout: 60_000 }, ({ skip }) => {
    const { files, recording } = trial(source);
    const without = files.filter(({ path }) => path !== 'verify.hooks.c');
    expect(() => replay(without, recording, need(C_COMPILER, skip), ['-O0'])).toThrow(/did not build.*(ld|link)/);
  });

  test('are all used by some example or by the busy circuits', () => {
    const sources = allExamples()
      .map((example) => example.source)
      .filter((text) => /^target pe_/m.test(text));
    const texts = [...sources, ...Object.values(BUSY)].map(textOf).join();
    expect(Object.keys(HOOKS).filter((name) => !texts.includes(name))).toEqual([]);
  });
});

test('the PE-Pro can trigger its converter at the very end of the period', () => {
  const lines = `${TRIGGERED.replace('a0: 1', 'a0: 1k * t')}${pwm('trigger_adc: ab, trigger_position: 1')}`;
  const { values } = run(`${PRO}${lines}measure y = at(A.d0, t: 0.55m)`);
  // Within a step of the converter.
  expect(Math.abs(values.y - 0.5)).toBeLessThan(3 / 4096);
});

test("PE-View8 leaves the LEDs' call out of the adapter", () => {
  const { files } = generate(compile('target pe_expert3(pe_view: 8)\nprobe zoh(1, fs: 1k)').circuit);
  expect(files.find(({ path }) => path === 'PE_board.h').text).toContain('#define PE_VIEW 8');
});

test('only the PE-Expert3 takes its mathematics from the library', () => {
  const body = 'probe sin(sawtooth_z(freq: 50, fs: 1k))';
  expect([PRO, EXPERT].map((target) => textOf(target + body).includes('PE_MathSin'))).toEqual([false, true]);
});

test("the overview has the program's tasks and connectors, and claims no clock or register", () => {
  const { circuit } = compile(`${EXPERT}${pwm('board: 1')}${input(3)}probe zoh(D.d0, fs: 1k)`);
  const { tasks, pins, ...rest } = generate(circuit).overview;
  expect(tasks.map(({ rate }) => rate)).toEqual(['10 kHz', '1 kHz']);
  expect(tasks[1].runs).toBe('on timer 0');
  expect(pins.map(({ pin, owner }) => `${owner}: ${pin}`).sort()).toEqual([
    'D: Din 3 of board 0',
    'P: inverter 0 of board 1',
  ]);
  expect(rest).toEqual({ chipPins: [], registers: [] });
});

test("a library transform's output may feed an input that it does not depend on", () => {
  // alpha = sqrt(3 / 2) a, and beta = a / sqrt(2) + sqrt(2) b.
  expectToPass(`${EXPERT}T = ab_to_alphabeta(zoh(3, fs: 10k), half)
    half = T.alpha / 2
    measure beta = max(T.beta) expect 3 / sqrt(2) + 3 * sqrt(3) / 2 within 2u`);
});
