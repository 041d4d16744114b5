import { afterAll, describe, expect, test } from 'vitest';
import { generate } from '../../src/codegen/index.ts';
import { generateWithHarness, Recording } from '../../src/codegen/verify/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { CBatch } from '../support/c-batch.ts';
import { run } from '../support/simulate.ts';
import { C_COMPILER, need } from '../support/tools.ts';
import { hostProgram } from './host.ts';

const TWELVE = 'data_bits: "y = x1[3..0]x2[7..0]"';
const WAVE = 'sine(amplitude: 1.9, freq: 1.3k)';
const input = (name, rest) => `${name} = spi_in(2 + ${WAVE}, ${TWELVE}, range: 4, fs: 10k, ${rest})`;

/** Each is checked at the registers, word by word, on both families. */
const DESIGNS = {
  'no interrupt, with a sync pin and a start command': `Bus = spi_config(simo_pin: 16)
    D = spi_device(speed: 2M, clock: falling, sync_pin: 30, sync_edge: rising, gap: 1u, init: "0x01,0x02; 0xFF")
    ${input('A', 'start: "0x80", receive: "0x01,0x02,0x03", initial: 1')}
    B = spi_in(${WAVE}, receive: "0x0,0x0", data_bits: "x1[7]x0[6..0]x1[3..2]", range: 4, mode: ac, scale: -3, fs: 10k)
    probe A, B`,
  'interrupts in series, beside another rate': `Bus = spi_config(select_pins: [20, 33])
    D = spi_device(speed: 8M, select: 2, interrupt_timing: series, interrupt_pin: 25, sequence: "B, A")
    ${input('A', 'device: D, start: "0x81", receive: "0x0,0x0,0x0"')}
    ${input('B', 'device: D, start: "0x82", receive: "0x0,0x0,0x0"')}
    E = spi_device(speed: 1M, select: 1, word_bits: 12, clock: falling_delayed)
    F = spi_device(speed: 5M, select: 3, word_bits: 16, clock: rising, sync_pin: 30)
    P = spi_out(A - B / 2, device: F, send: "0xFFFF", data_bits: "y=x0[15..0]", range: 4)
    Q = spi_out(zoh(zoh(A, fs: 10k), fs: 2k) - 2, device: E, send: "0x800", data_bits: "y=x0[9..0]", range: 3, mode: ac)`,
  'one interrupt after a sync edge, and one long reply for two inputs': `Bus = spi_config()
    D = spi_device(speed: 12M, sync_pin: 30, interrupt_timing: once, interrupt_pin: 25, interrupt_edge: rising)
    A = spi_in(2 + ${WAVE}, receive: "${Array(20).fill('0x0')}", range: 4, fs: 10k,
      data_bits: "y = {x3[7..0]x4[7..0]x5[7..0]}, B = x19[7..0]")
    B = spi_in(100 + 40 * ${WAVE}, scale: 0, fs: 10k)
    probe A, B`,
  'a shared sync command, and a code as it is': `Bus = spi_config()
    D = spi_device(speed: 5M)
    n = delay(n, type: int, fs: 10k) + 500
    A = spi_out(n - 1000, send: "0x12,0x70,0x00", ${TWELVE}, sync: "0x40", scale: 0)
    B = spi_out(sine_z(freq: 1k, amplitude: 3, fs: 10k), send: "0x13,0x00,0x00", ${TWELVE}, sync: "0x40", range: 5, scale: 2)`,
};
const designs = [
  ...['f28335', 'f28035'].flatMap((target) =>
    Object.entries(DESIGNS).map(([title, text]) => ({ title, target, text })),
  ),
  { title: 'SPI-B', target: 'f28035', text: Object.values(DESIGNS)[0].replace('simo_pin: 16', 'port: b') },
];

describe('verify', () => {
  let built: { batch: CBatch; recordings: Recording[] };
  afterAll(() => built?.batch.remove());

  function build(compiler) {
    const recorded = designs.map(({ title, target, text }) => {
      const source = `target ${target}\nsimulate(stop: 2m)\n${text}`;
      const { circuit, diagnostics } = compile(source);
      expect(diagnostics, title).toEqual([]);
      const recording = new Recording(circuit.control.tasks);
      run(source, { onTaskRun: recording.onTaskRun });
      return { label: title, recording, files: generateWithHarness(circuit).files };
    });
    return { batch: new CBatch(recorded, compiler), recordings: recorded.map(({ recording }) => recording) };
  }

  test.for(designs)('$title on the $target', { timeout: 120_000 }, (design, { skip }) => {
    built ??= build(need(C_COMPILER, skip));
    const index = designs.indexOf(design);
    expect(built.batch.complaints).toBe('');
    expect(built.recordings[index].runCount).toBeGreaterThanOrEqual(20);
    expect(built.batch.replay(index, built.recordings[index])).toEqual({
      status: 0,
      signal: null,
      difference: undefined,
    });
  });
});

const programOf = (target, text) =>
  generate(compile(`target ${target}\nBus = spi_config()\n${text}`).circuit).files[0].text;

describe.each([
  { target: 'f28335', clockHz: 150e6 },
  { target: 'f28035', clockHz: 60e6 },
])('at the registers of the $target', ({ target, clockHz }) => {
  /** A model of a device in SPI mode 0 with words of 8 bits, told from the test and not from the plan. */
  const device = (rate, words) =>
    `verify_spi_bus(1, 19); verify_spi_device(0, 0x07, 0x0E, ${rate}, -1, 0, 1, 0);
    ${words.map(([word, flags]) => `verify_spi_word(${word}, 0, ${flags});`).join(' ')} Initialize(); PS_EnableIntr();`;
  // Both clocks can make 3.75 MHz, and TI's usual divisor of 4 is among the ways.
  const rate = clockHz / 4 / 3.75e6 - 1;
  const sample = 'verify_cpu_interrupt(13);';

  test("the manual's 0x8AF goes out as 0x12, 0x78, 0xAF", ({ skip }) => {
    const program = programOf(
      target,
      `D = spi_device(speed: 3.75M)\nA = spi_out(2223, send: "0x12,0x7F,0x55", ${TWELVE}, scale: 0, fs: 1k)`,
    );
    const scene = `${device(rate, [
      [0x12, 1],
      [0x78, 0],
      [0xaf, 0],
    ])} ${sample} verify_spi_finish();
      SHOW("last", verify_spi_sent(0, 2)); SHOW("lospcp", SysCtrlRegs.LOSPCP.all);`;
    expect(hostProgram(target, program, [scene], skip)()).toEqual({ last: 0xaf, lospcp: 2 });
  });

  test('the reply 0x12, 0x78, 0xAF is 0x8AF, and a missing interrupt or a busy bus is counted', ({ skip }) => {
    const program = programOf(
      target,
      `D = spi_device(speed: 3.75M, interrupt_timing: series, interrupt_pin: 25)
      A = spi_in(0, start: "0x80", receive: "0x1,0x2,0x3", ${TWELVE}, scale: 0, initial: 7, fs: 1k)`,
    );
    const read = [
      [0x80, 1],
      [1, 5],
      [2, 0],
      [3, 0],
    ];
    const replies = (first) =>
      [0x12, 0x78, 0xaf].map((word, k) => `verify_spi_reply(0, ${first + k}, 0xFF, ${word});`).join(' ');
    const end = 'verify_spi_finish(); SHOW("code", PS_GetSpiCode(0)); SHOW("overruns", PS_GetSpiOverruns());';
    const scenes = [
      `${device(rate, read)} ${replies(1)} ${sample} ${end}`,
      `${device(rate, [[0x80, 1], ...read])} ${replies(2)} ${sample} verify_spi_transfer(); SHOW("held", PS_GetSpiCode(0)); ${sample} ${end}`,
      `${device(rate, read)} ${replies(1)} ${sample} ${sample} ${end}`,
      `${device(rate, [[0x81, 1]])} ${sample} ${end}`,
    ];
    const play = hostProgram(target, program, scenes, skip);
    expect(play(0)).toEqual({ code: 0x8af, overruns: 0 });
    expect(play(1)).toEqual({ held: 7, code: 0x8af, overruns: 1 });
    expect(play(2)).toEqual({ code: 0x8af, overruns: 1 });
    expect(play(3).fault).toContain('is sent the wrong word');
  });
});

const stepsOf = (device, ...elements) =>
  [
    ...programOf('f28335', `D = spi_device(speed: 5M, ${device})\n${elements.join('\n')}`).matchAll(
      /PS_SPI_(SYNC|AWAIT),|\/\* (\w\.\w+) \*\//g,
    ),
  ]
    .map(([, step, command]) => step ?? command)
    .join(' ');
const PAIR = ['A', 'B'].map((name) => input(name, 'start: "0x1", receive: "0x0,0x0,0x0"'));

test.each([
  ['sync_pin: 30', 'A.start SYNC A.receive B.start SYNC B.receive'],
  ['interrupt_timing: series, interrupt_pin: 1, sequence: "B,A"', 'B.start AWAIT B.receive A.start AWAIT A.receive'],
  ['interrupt_timing: once, interrupt_pin: 1, sync_pin: 30', 'A.start B.start SYNC AWAIT A.receive B.receive'],
])('with %s the order is %s', (device, order) => expect(stepsOf(device, ...PAIR)).toBe(order));

test.each(['f28335', 'f28035'])('on the %s, codes follow the range, and an input is one sample old', (target) => {
  const eight = 'data_bits: "x0[7..0]", range: 4, fs: 1k';
  const { values } = run(`target ${target}\nsimulate(stop: 2m)\nBus = spi_config(select_pins: [20])
    I = spi_device(speed: 1M)\nO = spi_device(speed: 1M, select: 1)
    A = spi_in(-1.01 + 1k * t, device: I, receive: "0x0", ${eight}, mode: ac, scale: 2, initial: 3)
    P = spi_out(-0.51, device: O, send: "0x0", ${eight}, mode: ac, scale: 2)
    Q = spi_out(9, device: O, send: "0x0", ${eight})
    R = spi_out(-9, device: O, send: "0x0", ${eight})
    measure first = at(A, t: 0.5m)\nmeasure second = at(A, t: 1.5m)
    measure p = max(P, from: 1m)\nmeasure q = max(Q)\nmeasure r = min(R)`);
  // A step is 1/64 V.
  expect(values).toEqual({ first: 3, second: (2 * -65) / 64, p: -66 / 64, q: 255 / 64, r: 0 });
});

const ONE = 'Bus = spi_config()\nD = spi_device(speed: 1M)\n';
const out = (rest, name = 'A') => `${name} = spi_out(1, range: 4, ${rest})\n`;
const GOOD = 'send: "0x0", data_bits: "x0[7..0]"';
const formula = (text) => ONE + out(`send: "0x0,0x0", data_bits: "${text}", fs: 1k`);
const waiting = (device, rest = 'start: "0x1", ') =>
  `Bus = spi_config()\nD = spi_device(speed: 5M, ${device})\n${input('A', `${rest}receive: "0x0,0x0,0x0"`)}\n`;
const HANDLER = 'G = digital_in(in0: square(freq: 1k), pin0: 1)\nI = interrupt(device: G)\nhandler H on I {\n';

test.each([
  ['spi-no-config', 'D = spi_device(speed: 1M)'],
  ['resource-conflict', `${ONE}More = spi_config()`],
  ['not-on-chip', 'Bus = spi_config(port: b)'],
  ['pin-function', 'Bus = spi_config(clock_pin: 1)'],
  ['resource-conflict', 'Bus = spi_config(select_pins: [19])'],
  ['resource-conflict', 'Bus = spi_config(clock_pin: 56)\nL = digital_out(in0: 1, pin0: 57, fs: 1k)'],
  ['pin-not-configured', 'Bus = spi_config()\nB = hardware_config(spi: [16, 17, 18])'],
  ['spi-select', 'Bus = spi_config(select_pins: [1, 2, 3, 4, 5])'],
  ['spi-select', 'Bus = spi_config(select_pins: [1])\nD = spi_device(speed: 1M, select: 2)'],
  ['resource-conflict', `${ONE}E = spi_device(speed: 1M)`],
  ['spi-speed', 'Bus = spi_config()\nD = spi_device(speed: 80k)'],
  ['wrong-device', ONE + out(`${GOOD}, fs: 1k, device: Bus`)],
  ['spi-command', ONE + out('send: "12", fs: 1k')],
  ['spi-command', ONE + out('send: "0x100", fs: 1k')],
  ['spi-command', ONE + out(`send: "${Array(33).fill('0x0')}", fs: 1k`)],
  ['spi-formula', ONE + out('send: "0x0", fs: 1k')],
  ...['y = x0', 'x2[7..0]', 'x0[8..0]', 'x0[0..7]', 'x0[7..3]x0[3..0]', 'y=x0[7..0],y=x1[7..0]'].map((text) => [
    'spi-formula',
    formula(text),
  ]),
  ['spi-formula', ONE + out('send: "0x0,0x0,0x0,0x0", data_bits: "x0[7..0]x1[7..0]x2[7..0]x3[7..0]", fs: 1k')],
  ['spi-element', formula('Z = x0[7..0]')],
  ['spi-element', waiting('sequence: "A, A"')],
  ['spi-element', waiting('gap: 0') + out(`${GOOD}, fs: 10k`, 'B')],
  ['spi-range', `${ONE}A = spi_out(1, ${GOOD}, fs: 1k)`],
  ['spi-range', waiting('gap: 0', 'initial: 5, ')],
  ['spi-interrupt', waiting('interrupt_timing: once')],
  ['spi-interrupt', waiting('interrupt_pin: 1')],
  ['spi-interrupt', waiting('interrupt_timing: once, interrupt_pin: 1', '')],
  ['interrupt-source', waiting('interrupt_timing: once, interrupt_pin: 70')],
  ['adc-rate', `${waiting('gap: 0')}probe zoh(A, fs: 1k)`],
  ['spi-rate', ONE + out(`${GOOD}, fs: 1k`) + out(`${GOOD}, fs: 2k`, 'B')],
  ['spi-traffic', ONE + out(`${GOOD}, fs: 125k`)],
  ['spi-in-region', `${ONE}${HANDLER}${out(GOOD)}}`],
  ['spi-in-region', `${ONE}${HANDLER}output n = delay(n) + 1\n}\nA = spi_out(H.n, ${GOOD}, scale: 0)`],
])('rule %#: %s', (code, text) => {
  const errors = compile(`target f28335\n${text}`).diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.map((found) => found.code)).toEqual([code]);
});

test('a slow device that can make a fast one miss a sample draws a warning', () => {
  const { diagnostics } = compile(`target f28335\nBus = spi_config(select_pins: [20])
    D = spi_device(speed: 5M)\nE = spi_device(speed: 200k, select: 1)
    ${out(`${GOOD}, device: D, fs: 50k`)}${out(`${GOOD}, device: E, fs: 1k`, 'B')}`);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'spi-traffic' }]);
});
