import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withFiles } from '../../src/cli/host-compiler.ts';
import { generateWithHarness, Recording } from '../../src/codegen/verify/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { CBatch } from '../support/c-batch.ts';
import { run } from '../support/simulate.ts';
import { C_COMPILER, CLANG, need } from '../support/tools.ts';

const DRIVE = `
Clock = dsp_clock()
ADC   = adc(a0: 1.5 + sine(amplitude: 1, freq: 700), mode: start_stop_16)
duty  = zoh(ADC.d0, fs: 20k) / 3.3
TZ    = trip_zone(tz1: t < 620u || t > 640u)
Three = pwm3(duty, 1 - duty, duty * duty, fs: 20k, dead_time: 1u, trigger_adc: a)
One   = pwm1(duty, source: 4, fs: 20k, dead_time: 1u, trip1: one_shot)
Shift = pwm1_phase(duty, 90 * duty, source: 5, fs: 20k, dead_time: 1u)
Two   = pwm2(duty, 0.3 * duty, source: 6, fs: 20k)
tick  = delay(tick, type: int, fs: 20k) + 1
Go    = start_pwm(tick == 25, pwm: One)
Halt  = stop_pwm(tick == 32, pwm: One)
Fault = interrupt(device: One)
handler Trips on Fault {
  State = trip_zone_state(pwm: One)
  output n = delay(n) + State
}

Motor = speed_source(shaft, 2 * pi * 1k)
Disc  = shaft_encoder(shaft, lines: 4, angle0: -1)
Enc   = encoder(Disc.a, Disc.b, z: Disc.z, strobe: square(freq: 1.5k, duty: 0.1, delay: 410u))
Home  = encoder_position(encoder: Enc, position: current)
Mark  = interrupt(device: Enc)
handler Marks on Mark {
  Cause = encoder_state(encoder: Enc)
  output strobes = delay(strobes) + Cause
}

Cap  = capture(square(freq: 3k, duty: 0.3, delay: 10u), pin: 24, edge: both)
Edge = interrupt(device: Cap, edge: both)
handler Width on Edge {
  Rose = capture_state(capture: Cap)
  output high = Rose ? delay(high) : Cap / 1000
}
probe Trips.n, Marks.strobes, Width.high, zoh(Enc.count, fs: 5k), zoh(Home, fs: 5k)`;

/** The F2803x has one eCAP and one eQEP, so their other uses need a second design. */
const LINKS = `
Board = hardware_config(digital_in: [30], digital_out: [31], pwm: [24], encoder: [20, 21], sci: [28, 29], spi: [16, 17, 18, 19, 32])
Count = counter(square(freq: 7k, duty: 0.5, delay: 20u), t < 1.2m)
DIN   = digital_in(in0: square(freq: 2k, duty: 0.5, delay: 110u), pin0: 30)
DOUT  = digital_out(in0: !zoh(DIN.d0, fs: 10k), pin0: 31)
Edge  = interrupt(device: DIN, channel: 0)
handler Edges on Edge {
  output n = delay(n) + 1
}
Link  = sci_config()
Gain  = sci_in(initial: 0.2, min: 0, max: 1)
Bus   = spi_config(select_pins: [32])
Conv  = spi_device(select: 0, speed: 5M, word_bits: 16)
Sink  = spi_device(select: 1, speed: 5M, word_bits: 16)
Volts = spi_in(2 + sine(amplitude: 1, freq: 1.3k), device: Conv, receive: "0x0", data_bits: "y = x0[11..0]", range: 4, fs: 10k)
Echo  = spi_out(Volts, device: Sink, send: "0x1000", data_bits: "y = x0[11..0]", range: 4)
Fan   = apwm(Gain * Volts, pin: 24, fs: 10k)
Shown = sci_out(Gain * Volts, step: 10)
probe Edges.n, zoh(Count, fs: 10k)`;

const COMPARATORS = `
DAC  = comparator_dac(in1: duty, range1: 1)
Comp = comparator_in(a1: 1.5k * t, b1: DAC.out1)
Pin  = comparator_out(pin1: 42)
probe Pin.out1`;

function sourcesFor(target, type) {
  const designs = [DRIVE + (target === 'f28035' ? COMPARATORS : ''), LINKS];
  return designs.map((text) => `target ${target}(type: ${type})\nsimulate(stop: 2m)${text}`);
}

function recorded(source, index) {
  const { circuit, diagnostics } = compile(source);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const recording = new Recording(circuit.control.tasks);
  const ran = new Set();
  const onTaskRun = (task, ...rest) => {
    ran.add(circuit.control.tasks[task]);
    recording.onTaskRun(task, ...rest);
  };
  run(source, { onTaskRun });
  return { label: `design ${index}`, circuit, recording, ran, files: generateWithHarness(circuit).files };
}

describe.each([
  ['f28335', 'float'],
  ['f28035', 'iq24'],
])('%s', (target, type) => {
  test('the designs use every hardware element, and tasks that run exchange values with them', () => {
    const projects = sourcesFor(target, type).map(recorded);
    const used = projects.flatMap(({ circuit }) =>
      [...circuit.design.instances.values()].map(({ schema }) => schema.id),
    );
    const hardware = [...builtInRegistry.values()].filter(
      ({ peripheral, targets }) => peripheral && targets.includes(target),
    );
    expect(hardware.length).toBeGreaterThan(20);
    expect(hardware.map(({ id }) => id).filter((id) => !used.includes(id))).toEqual([]);

    for (const { circuit, ran } of projects) {
      const { tasks, peripherals } = circuit.control;
      expect(ran.size).toBe(tasks.length);
      const exchanged = new Set(
        tasks.flatMap(({ inputs, outputs }) => [...inputs, ...outputs].map(({ variable }) => variable)),
      );
      const isIdle = ({ instance, outputs, writer }) => {
        // A configuration element's outputs only count faults of the link.
        const readings = instance.schema.id.endsWith('_config')
          ? []
          : [...outputs.values()].filter(({ kind }) => kind === 'reading');
        const registers = [
          ...readings.map(({ register }) => register),
          ...(writer?.registers ?? []).map(({ variable }) => variable),
        ];
        return registers.length > 0 && !registers.some((register) => exchanged.has(register));
      };
      expect(peripherals.filter(isIdle).map(({ instance }) => instance.name)).toEqual([]);
    }
  });

  test('their C, handlers included, verifies under the sanitizer and suits a 16-bit int', { timeout: 300_000 }, ({
    skip,
  }) => {
    const projects = sourcesFor(target, type).map(recorded);
    const batch = new CBatch(projects, need(C_COMPILER, skip));
    try {
      expect(batch.complaints).toBe('');
      for (const [index, { recording }] of projects.entries()) {
        expect(batch.replay(index, recording)).toEqual({ status: 0, signal: null, difference: undefined });
      }
      expect(batch.complaintsAtSixteenBits(need(CLANG, skip))).toBe('');
    } finally {
      batch.remove();
    }
  });

  test('in fixed point, neither the programs nor the runtime compile to any floating point', { timeout: 300_000 }, ({
    skip,
  }) => {
    const projects = sourcesFor(target, 'iq24').map((source) => generateWithHarness(compile(source).circuit).files);
    const programs = projects.map(([{ text }], k) => ({ path: `program${k}.c`, text }));
    const files = [...programs, ...projects[0].slice(1)];
    const sources = files.map(({ path }) => path).filter((path) => /^(PS_|program).*\.c$/.test(path));
    const flags = ['--target=msp430', '-ffreestanding', '-D_DEBUG', '-S', '-emit-llvm', ...sources];
    const clang = need(CLANG, skip);
    const code = withFiles(files, (cwd) => {
      expect(spawnSync(clang, flags, { cwd, encoding: 'utf8' }).stderr).toBe('');
      return sources.map((path) => readFileSync(join(cwd, path.replace(/c$/, 'll')), 'utf8')).join('\n');
    });
    expect(code).toMatch(/define .*@PS_SetPwmRateIq/);
    expect(code.match(/.*\b(float|double)\b.*/g)).toBeNull();
  });
});
