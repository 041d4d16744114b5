import { expect, test } from 'vitest';
import { generate } from '../../src/codegen/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { hostProgram } from './host.ts';

/** A generator takes the fastest rate, the timers the next two, and the main loop the rest. */
const RATES = { fast: '20k', middle: '5k', slow: '1k', polled: '500', rare: '200' };
const DESIGN = `P = pwm1(5, fs: 20k, vpp: 10, output: a)
${Object.entries(RATES)
  .map(([name, rate]) => `${name} = delay(${name}, fs: ${rate}) + 1`)
  .join('\n')}
seen = zoh(fast, fs: 5k)
back = zoh(middle, fs: 20k) + zoh(slow, fs: 20k)
probe ${Object.keys(RATES)}, seen, back`;

/** `meanwhile` runs once, as a task is about to hold interrupts off again. Each look at the clock takes 10 µs. */
const HOOKS = `#define _DEBUG
static void (*meanwhile)(void), (*atEnd)(void);
static uint32_t clocks;
static void interruptOnce(void) { void (*once)(void) = meanwhile; meanwhile = 0; if (once) once(); }
static uint32_t look(void) {
  if (clocks >= PS_cpuKilohertz * 21) { atEnd(); exit(0); }
  return (clocks += PS_cpuKilohertz / 100) - 500000;
}
#define PS_DisableIntr() (interruptOnce(), PS_DisableIntr())
#define PS_GetSysTimer() look()`;
const SCENES = `
static void report(void) {
  ${[...Object.keys(RATES), 'seen'].map((name) => `SHOW("${name}", fGbl${name});`).join(' ')}
}
static void fastTask(void) { verify_pie_interrupt(3, 1); }
static void middleTask(void) { verify_cpu_interrupt(13); }
static void slowTask(void) { verify_cpu_interrupt(14); }
static void nest(void (*outer)(void), void (*inner)(void)) {
  Initialize(); PS_EnableIntr(); fastTask(); meanwhile = inner; outer(); report();
}`;

test.for(['f28335', 'f28035'])(
  'the tasks of the %s take turns by their rates',
  { timeout: 120_000 },
  (target, { skip }) => {
    const { circuit, diagnostics } = compile(`target ${target}(type: int)\n${DESIGN}`);
    expect(diagnostics).toEqual([]);
    const [{ text }] = generate(circuit).files;
    const runScene = hostProgram(
      target,
      `${HOOKS}\n${text}\n${SCENES}`,
      [
        'atEnd = report; firmware_main();',
        'nest(middleTask, fastTask);',
        'nest(slowTask, middleTask);',
        'nest(middleTask, slowTask);',
        'nest(middleTask, 0); slowTask(); report();',
      ],
      skip,
    );
    // 21 ms, in which the clock wraps, hold 10 whole periods of 2 ms and 4 of 5 ms.
    expect(runScene(0)).toEqual({ fast: 0, middle: 0, slow: 0, polled: 10, rare: 4, seen: 0 });
    // The interrupted task keeps the value that it began with.
    expect(runScene(1)).toEqual({ fast: 2, middle: 1, slow: 0, polled: 0, rare: 0, seen: 1 });
    expect(runScene(2)).toMatchObject({ middle: 1, slow: 1 });
    expect(runScene(3).fault).toMatch(/does not admit/);
    expect(runScene(4)).toMatchObject({ middle: 1, slow: 1 });
  },
);

test("no slower conversion shares the PIE group of the F2803x's fastest", () => {
  const { control } = compile(`target f28035
    A = adc(a0: 1, a1: 1, a2: 1, mode: start_stop_16)
    P = pwm1(zoh(A.d0, fs: 20k), fs: 20k, trigger_adc: a)
    probe zoh(A.d1, fs: 2k), zoh(A.d2, fs: 1k)`).circuit;
  expect(control.tasks.map(({ pacedBy }) => pacedBy.cpuLine)).toEqual([1, 10, 10]);
});
