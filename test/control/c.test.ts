import { expect, test } from 'vitest';
import { generate } from '../../src/codegen/index.ts';
import { cOf, codesOf, expectSoundC, lower, run, seeded } from './bench.ts';

const PI_LOOP = `
global param Kp = 0.4
param Ki = 100
sensed = zoh(t, fs: 20k)
err = 2 - sensed
acc = integrator_z(Ki * err, method: backward_euler)
duty = Kp * err + acc
unused = 3 * acc
probe duty`;

test("the C uses the user's names, and holds nothing needless", () => {
  const [source, header] = generate(lower(PI_LOOP), { name: 'my loop' }).files;
  expect([source.path, header.path]).toEqual(['my_loop.c', 'my_loop.h']);
  expect(header.text).toContain('extern volatile float Kp;');
  expect(header.text).toContain('void my_loop_step(const my_loop_inputs *inputs, my_loop_outputs *outputs);');
  expect(source.text).toContain('volatile float Kp = 0.4f;');
  expect(source.text).toContain('const float err = 2.0f - sensed;');
  expect(source.text).toContain('acc_sum += Ki * err * acc_period;');
  expect(source.text).not.toMatch(/unused|previous|static inline/);
  expect(generate(lower(PI_LOOP), { name: 'my loop' }).files).toEqual([source, header]);
});

test('a long statement is folded', ({ skip }) => {
  const terms = Array.from({ length: 12 }, (_, k) => `max(x, ${k}.5) * x`);
  const circuit = lower(`target none(type: iq16)\nx = zoh(t, fs: 1k)\ny = ${terms.join(' - ')}\nprobe y`);
  expect(
    Math.max(
      ...cOf(circuit)
        .split('\n')
        .map((line) => line.length),
    ),
  ).toBeLessThanOrEqual(120);
  expectSoundC(circuit, run(circuit, 3, (_, sample) => sample).recording, skip);
});

test('IQ constants are raw integers, with the number beside them', () => {
  expect(cOf(lower(`target none(type: iq24)${PI_LOOP}`))).toContain('volatile iq24_t Kp = 6710886; /* 0.4 */');
});

test('rates go to the PWM interrupt, then the two timers, then the main loop', ({ skip }) => {
  const rates = ['20k', '30k', '1k', '100'].map((fs, k) => `n${k} = delay(n${k} + 1, fs: ${fs})`);
  const circuit = lower(
    `target f28335\n${rates.join('\n')}\nP = pwm1(n0 + zoh(n1, fs: 20k) + zoh(n3, fs: 20k), fs: 20k, source: 4, dead_time: 1u)\nprobe n2, zoh(n2, fs: 100)`,
  );
  const text = cOf(circuit);
  for (const line of [
    'PS_InitTimerClocks(1, 5000u);',
    'PS_SetTimerIntrVector(1, Task);',
    'PS_SetPwmVector(4, ePwmNoAdc, Task_1);',
    'PS_InitTimer(2, 1000u);',
    'PS_SetTimerIntrVector(2, Task_2);',
    '\nvoid Task_3(void)',
    'if (PS_GetSysTimer() - Task_3_clock >= 1500000u) {',
  ]) {
    expect(text).toContain(line);
  }
  expectSoundC(circuit, run(circuit, 700).recording, skip);
});

const AWKWARD =
  `int interrupt EALLOW IER BIT0 Task Initialize main int32_t INT32_MAX Uint16 PS_SysInit PWM_TWO_OUT _x __LINE__
  f32_abs wrap_add inputs outputs control_step linux EOF stdin NULL int_ a a_previous a_previous_2 fGbla k verify_word`.split(
    /\s+/,
  );
const AWKWARD_GLOBALS = ['y1', 'printf', 'time', 'errno', 'index', 'register', 'scanf', 'isnan', 'strtoimax'];

test.for(['none', 'none(type: iq16)', 'f28335'])(
  'names that C or TI has taken still give right C on %s',
  (target, { skip }) => {
    const globals = AWKWARD_GLOBALS.map((name) => `global param ${name} = 1`);
    const chain = AWKWARD.map(
      (name, k) => `${name} = delay(abs(${AWKWARD[k - 1] ?? AWKWARD_GLOBALS.join(' * ')}) + 1, fs: 1k)`,
    );
    const circuit = lower([`target ${target}`, ...globals, ...chain, `probe ${AWKWARD.join(', ')}`].join('\n'));
    const { values, recording } = run(circuit, 40);
    expect(values.verify_word.at(-1)).toBe(AWKWARD.length + 1);
    expectSoundC(circuit, recording, skip);
  },
);

test('a comment stays a comment', ({ skip }) => {
  const circuit = lower('y = zoh(t, fs: 1k)\nprobe y');
  const comment = 'a */ int x; /* b ??/\n#error no *\\\n/ c \u202e */*/';
  const design = { ...circuit.design, target: { ...circuit.design.target, comment } };
  expectSoundC({ ...circuit, design }, run(circuit, 1).recording, skip);
});

test.each([
  ['x = 2 * t\nprobe x', ['nothing-to-generate']],
  ['target f28335\ny = zoh(t, fs: 1k)\nprobe y', ['needs-adc']],
])('%j has no C', (source, codes) => {
  const generated = generate(lower(source));
  expect([codesOf(generated), generated.files]).toEqual([codes, []]);
});

function randomDiagram(random, size) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const lines = ['global param g = 0.7', 's0 = zoh(t, fs: 2k)', 'slow = zoh(s0, fs: 700)', 's1 = zoh(slow, fs: 2k)'];
  lines.push('global variable level = 0', 'set level = s0');
  for (let k = 2; k < size; k++) {
    const leaf = () => (random() < 0.75 ? `s${Math.floor(random() * k)}` : pick(['g', '2', '0.37', '(-1.5)', '3']));
    const term = (depth) =>
      depth === 0
        ? leaf()
        : pick([
            () => `(${term(depth - 1)} ${pick('+ - * / % < >= == != && || & | ^'.split(' '))} ${term(depth - 1)})`,
            () => `(${term(depth - 1)} ${pick(['+', '-', '*', '>'])} ${leaf()})`,
            () => `${pick(['-', '!', '~', 'abs', 'sign', 'floor', 'ceil', 'sin', 'tanh', 'atan'])}(${term(depth - 1)})`,
            () => `${pick(['min', 'max', 'atan2'])}(${term(depth - 1)}, ${leaf()})`,
            () => `(${term(depth - 1)} ? ${term(depth - 1)} : ${leaf()})`,
          ])();
    const type = pick(['', '', '', ', type: iq12', ', type: int', ', type: float']);
    const input = `s${k - 1} ${pick(['+', '*', '<'])} ${term(2)}`;
    const value = pick([
      input,
      input,
      `zoh(${input}${type})`,
      `delay(s${pick([k, size - 1])} - ${term(1)}, initial: 1, fs: 2k${type})`,
      `integrator_z(${input}, method: ${pick(['trapezoidal', 'backward_euler', 'forward_euler'])})`,
      `filter_z(${input}, b: [1, 2, 3, 4, 5, 6, 7], a: [30, -2, 1])`,
    ]);
    const machine = (name, depth) => {
      const states = [0, 1, 2].map((n) => {
        const inner = depth > 0 && random() < 0.4 ? [machine('Inner', depth - 1)] : [];
        const result =
          inner.length > 0 ? `Inner.y + ${leaf()}` : pick([value, input, `first_entry + delay(y + ${leaf()})`]);
        return [
          `${n === 0 ? 'default ' : ''}state S${n}(reset: ${random() < 0.5}) {`,
          ...inner,
          n === 0 || random() < 0.8 ? `output y = ${result}` : '',
          `goto S${pick([0, 1, 2])} when level ${pick(['<', '>'])} ${pick(['-3', '3'])}`,
          `goto S${(n + 1) % 3} ${pick(['after 2m', 'when level > 0', 'after 1m when level < 1'])}`,
          '}',
        ].join('\n');
      });
      return `states ${name} {\n${states.join('\n')}\n}`;
    };
    if (k % 8 === 0) lines.push(machine(`M${k}`, 2), `s${k} = M${k}.y`, `probe M${k}, M${k}.S0.y`);
    else lines.push(`s${k} = ${value}`);
    lines.push(`probe s${k}`);
  }
  return lines.join('\n');
}

const SEEDS = Number(process.env.RANDOM_DIAGRAMS ?? 3);

test.for(Array.from({ length: SEEDS }, (_, seed) => ['float', 'iq24'].map((type) => [seed + 1, type])).flat())(
  'random diagram %i in %s verifies',
  ([seed, type], { skip }) => {
    const random = seeded(seed * 7919);
    const circuit = lower(`target none(type: ${type})\n${randomDiagram(random, 40)}`);
    if (codesOf(circuit).includes('constant-not-finite')) skip('This seed divides a constant by zero.');
    expectSoundC(circuit, run(circuit, 200, () => 8 * random() - 4).recording, skip);
  },
);
