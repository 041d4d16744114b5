import { execFileSync } from 'node:child_process';
import { crc32 } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { encodeFrame, FrameReader } from '../../src/monitor/frames.ts';
import { decodeMessage, encodeCommand, samplesMissed } from '../../src/monitor/messages.ts';
import { bitsOfValue, FLOAT_FORMAT, valueOfBits } from '../../src/monitor/values.ts';
import { buildSciFirmware } from '../support/sci-firmware.ts';
import { run } from '../support/simulate.ts';
import { C_COMPILER, need } from '../support/tools.ts';
import { hostProgram } from './host.ts';

test("a frame is the payload and zlib's CRC-32, stuffed by COBS", () => {
  const check = Buffer.alloc(4);
  check.writeUInt32LE(crc32(Uint8Array.of(7, 0, 9)));
  expect([...encodeFrame([7, 0, 9])]).toEqual([0, 2, 7, 6, 9, ...check, 0]);
});

test.each([
  [1.5, FLOAT_FORMAT, 0x3fc00000],
  [-1, 24, 0xff000000],
  [128, 24, undefined],
  [1e39, FLOAT_FORMAT, undefined],
  [Number.NaN, 0, undefined],
])('%s in format %s has the bits %s', (value, format, bits) => expect(bitsOfValue(value, format)).toBe(bits));

test('a gap is counted across the wrap of the counter', () => {
  expect(samplesMissed(2 ** 24 - 2, { output: 0, counter: 3, bits: 0 })).toBe(5);
});

describe.each([
  { target: 'f28335', format: FLOAT_FORMAT, clockHz: 150e6 },
  { target: 'f28035', format: 24, clockHz: 60e6 },
])('the monitor on the $target', ({ target, format, clockHz }) => {
  const source = `target ${target}
    Link = sci_config(buffer: 32)
    Gain = sci_in(initial: 1.5, min: -2, max: 4)
    Free = sci_in()
    n = delay(n, type: int, fs: 10k) + 1
    Count = sci_out(n, step: 20)
    Twice = sci_out(2 * Gain, fs: 10k, step: 100)
    Flood = sci_out(n)`;
  let firmware: ReturnType<typeof buildSciFirmware>;
  afterAll(() => firmware?.remove());

  /** Each step is a command, raw bytes, or a number of characters to wait. */
  function talk(skip, ...steps) {
    firmware ??= buildSciFirmware(source, need(C_COMPILER, skip));
    const bytesOf = (step) =>
      step.kind ? encodeCommand(step) : step.length ? Uint8Array.from(step) : new Uint8Array(step);
    return execFileSync(firmware.program, { input: Buffer.concat(steps.map(bytesOf)) });
  }
  const heard = (bytes, kind) =>
    new FrameReader()
      .push(bytes)
      .map(decodeMessage)
      .filter((item) => item.kind === kind);
  const samplesIn = (bytes, output) =>
    heard(bytes, 'samples').flatMap(({ samples }) => samples.filter((sample) => sample.output === output));
  const set = (input, value) => ({ kind: 'set', input, bits: bitsOfValue(value, format) });
  const select = (mode, ...outputs) => ({ kind: 'select', mode, outputs });

  test('is silent until asked, and then lists its inputs and outputs', ({ skip }) => {
    expect(talk(skip, 200)).toHaveLength(0);
    const bytes = talk(skip, { kind: 'catalogue' }, 200);
    expect(heard(bytes, 'status')).toMatchObject([
      { version: 1, inputCount: 2, outputCount: 3, bufferSamples: 32, clockHz, mode: 'stopped', outputs: [] },
    ]);
    expect(heard(bytes, 'input')).toMatchObject([
      { index: 0, name: 'Gain', format, value: 1.5, min: -2, max: 4 },
      { index: 1, name: 'Free', value: 0 },
    ]);
    expect(heard(bytes, 'output')).toMatchObject([
      { name: 'Count', format: 0, step: 20, periodClocks: clockHz / 10e3 },
      { name: 'Twice', format, step: 100 },
      { name: 'Flood', step: 1 },
    ]);
  });

  test('streams one sample in `step` of what is selected, until it is stopped', ({ skip }) => {
    const bytes = talk(skip, select('continuous', 0), 1152, select('stopped'), 1000);
    const samples = samplesIn(bytes, 0);
    // A tenth of a second at 500 samples a second, and the time of a command.
    expect(Math.abs(samples.length - 50)).toBeLessThanOrEqual(1);
    expect(samples).toEqual(samples.map((_, k) => ({ output: 0, counter: k, bits: samples[0].bits + 20 * k })));
    expect(samplesIn(bytes, 1)).toEqual([]);
  });

  test('a new value reaches the task, and one beyond the limits or not finite is refused', ({ skip }) => {
    const tries = [set(0, -1.25), set(0, 4.5), set(0, -2.5), { kind: 'set', input: 0, bits: 0x7fc00000 }];
    const bytes = talk(skip, select('continuous', 1), 100, ...tries.flatMap((command) => [command, 100]), 300);
    expect(heard(bytes, 'input').map(({ value }) => value)).toEqual([-1.25, -1.25, -1.25, -1.25]);
    expect([...new Set(samplesIn(bytes, 1).map(({ bits }) => valueOfBits(bits, format)))]).toEqual([3, -2.5]);
  });

  test('an overloaded link carries its rated traffic, and its counters show each dropped sample', ({ skip }) => {
    const bytes = talk(skip, select('continuous', 2), 11520, { kind: 'status' }, 150);
    const samples = samplesIn(bytes, 2);
    for (const { counter, bits } of samples) expect(bits).toBe(samples[0].bits + counter);
    // A second of a link that carries 1280 of 10000. Up to a buffer's worth and a rest are still under way.
    expect(Math.abs(samples.length - 1280)).toBeLessThan(32);
    expect(Math.abs(heard(bytes, 'status').at(-1).overflowedSamples - 8720)).toBeLessThan(150);
  });

  test('a snapshot ignores `step`, fills the buffer without a gap, and starts again', ({ skip }) => {
    const bytes = talk(skip, select('snapshot', 0, 1), 1000);
    expect(heard(bytes, 'snapshot-end').slice(0, 2)).toMatchObject([1, 2].map((run) => ({ run, sampleCount: 32 })));
    const second = samplesIn(bytes, 0).slice(16, 32);
    expect(second).toEqual(second.map((_, k) => ({ output: 0, counter: k, bits: second[0].bits + k })));
  });

  test('no command with a byte lost or changed is obeyed, and the next sound one is', ({ skip }) => {
    const frame = [...encodeCommand(set(0, 3))];
    const inner = frame.slice(1, -1).map((_, k) => k + 1);
    const damaged = inner.flatMap((at) => [frame.toSpliced(at, 1), frame.with(at, frame[at] ^ 0x10)]);
    const bytes = talk(skip, ...damaged, Array(300).fill(0x55), set(9, 1), { kind: 'catalogue' }, 200);
    expect(heard(bytes, 'input')).toMatchObject([{ value: 1.5 }, { value: 0 }]);
    expect(heard(bytes, 'status')[0].rejectedFrames).toBeGreaterThanOrEqual(damaged.length + 2);
  });

  test('the reader loses only the frames that are hit', ({ skip }) => {
    const bytes = [...talk(skip, select('continuous', 0), 2000)];
    const reader = new FrameReader();
    const kept = reader.push(bytes.with(500, bytes[500] ^ 1).toSpliced(100, 1));
    const all = new FrameReader().push(bytes);
    expect(all).toEqual(expect.arrayContaining(kept));
    // Damage to a closing zero takes the next frame with it.
    expect(all.length - kept.length).toBeLessThanOrEqual(4);
    expect(reader.damagedFrames).toBeGreaterThanOrEqual(2);
  });

  test('the receiver works again after a break', ({ skip }) => {
    const scene = `PS_InitSci(1, 328, PS_PARITY_NONE); verify_sci_break(); verify_sci_give(1);
      SHOW("during", PS_SciReadByte() < 0); verify_sci_give(2); SHOW("after", PS_SciReadByte());`;
    expect(hostProgram(target, '', [scene], skip)()).toEqual({ during: 1, after: 2 });
  });
});

test.each([
  ['f28335', 150e6, 9600, 0.001],
  ['f28335', 150e6, 115200, 0.005],
  ['f28335', 150e6, 200000, 0.003],
  ['f28035', 60e6, 115200, 0.002],
  ['f28035', 60e6, 200000, 0.014],
])("%s at %s Hz makes %s baud by TI's formula, within what the best divisor allows", (target, clockHz, baud, error) => {
  const [{ registers }] = compile(`target ${target}\nLink = sci_config(baud: ${baud})`).circuit.control.peripherals;
  const field = (end) => registers.find(({ name }) => name.endsWith(end)).value;
  const lowSpeedHz = clockHz / (2 * field('LSPCLK') || 1);
  expect(lowSpeedHz).toBeLessThanOrEqual(75e6);
  expect(Math.abs(lowSpeedHz / (8 * (256 * field('HBAUD') + field('LBAUD') + 1)) / baud - 1)).toBeLessThan(error);
});

test('in simulation an input is a constant and an output a probe', () => {
  const { circuit, values } = run(`target f28035\nsimulate(stop: 1m)\nL = sci_config()\nK = sci_in(initial: -0.75)
    y = zoh(K, fs: 1k)\nWatched = sci_out(y)\nmeasure k = mean(y)`);
  expect(values.k).toBeCloseTo(-0.75, 9);
  expect(circuit.design.probes.map(({ label }) => label)).toEqual(['Watched']);
});

const LINK = 'L = sci_config()\n';
const HANDLER = 'D = digital_in(in0: square(freq: 1k), pin0: 1)\nI = interrupt(device: D)\nhandler H on I {\n';
test.each([
  ['error baud-error', 'f28035', 'L = sci_config(baud: 3M)'],
  ['warning baud-error', 'f28035', 'L = sci_config(baud: 921600)'],
  ['warning sci-traffic', 'f28335', `${LINK}O = sci_out(1, fs: 10k, step: 7)`],
  ['warning sci-traffic', 'f28335', 'L = sci_config(parity: odd)\nO = sci_out(1, fs: 10k, step: 8)'],
  ['', 'f28335', `${LINK}O = sci_out(1, fs: 10k, step: 8)`],
  ['error not-on-chip', 'f28035', 'L = sci_config(port: b)'],
  ['error not-on-chip', 'f28332', 'L = sci_config(port: c)'],
  ['error pin-function', 'f28335', 'L = sci_config(rx_pin: 7, tx_pin: 29)'],
  ['error resource-conflict', 'f28335', 'L = sci_config(rx_pin: 36)\nD = digital_out(in0: 1, pin0: 35, fs: 1k)'],
  ['error resource-conflict', 'f28335', `${LINK}M = sci_config(port: b)`],
  ['error pin-not-configured', 'f28335', `${LINK}B = hardware_config(sci: [28])`],
  ['error sci-no-config', 'f28335', 'K = sci_in()'],
  ['error sci-buffer', 'f28030', 'L = sci_config(buffer: 1024)'],
  ['error sci-range', 'f28335', `${LINK}K = sci_in(initial: 2, max: 1)`],
  ['error constant-overflow', 'f28035', `${LINK}K = sci_in(initial: 200)`],
  ['error sci-count', 'f28335', LINK + Array.from({ length: 128 }, (_, k) => `K${k} = sci_in()`).join('\n')],
  ['error sci-in-region', 'f28335', `${LINK}${HANDLER}O = sci_out(1)\n}`],
  ['error sci-in-region', 'f28335', `${LINK}${HANDLER}output n = delay(n) + 1\n}\nO = sci_out(H.n)`],
  ['', 'f28335', `${LINK}${HANDLER}output n = delay(n) + 1\n}\nO = sci_out(H.n, fs: 100)`],
  ['error sci-in-region', 'f28335', `${LINK}states M(fs: 1k) {\ndefault state A {\nO = sci_out(1)\n}\n}`],
])('rule %#: %s on the %s', (expected, target, text) => {
  const found = compile(`target ${target}\n${text}`).diagnostics.filter(({ severity }) => severity !== 'note');
  expect(found.map(({ severity, code }) => `${severity} ${code}`).join()).toBe(expected);
});
