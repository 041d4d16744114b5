import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadRegistry } from '../../scripts/load-registry.ts';
import { replay } from '../../src/cli/host-compiler.ts';
import { generate } from '../../src/codegen/index.ts';
import { differenceError, generateWithHarness, Recording } from '../../src/codegen/verify/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { simulate } from '../../src/simulator/index.ts';
import { core, expectToPass } from '../support/simulate.ts';
import { C_COMPILER, need } from '../support/tools.ts';
import { codesOf, expectSoundC } from './bench.ts';

function record(source, options = {}) {
  const { circuit } = compile(source, options);
  const recording = new Recording(circuit.control.tasks);
  simulate(circuit, core, { onTaskRun: recording.onTaskRun });
  return { circuit, recording };
}

const CURRENT_LOOP = readFileSync('content/examples/buck-current-loop.loop', 'utf8');

test("the current loop's task turns the simulation's A/D codes into its PWM inputs, bit for bit", ({ skip }) => {
  const { circuit, recording } = record(CURRENT_LOOP);
  const [task] = circuit.control.tasks;
  expect(task.inputs.map(({ variable }) => variable.name)).toEqual(['ADC.a0']);
  expect(task.outputs.map(({ variable }) => variable.name)).toEqual(expect.arrayContaining(['PWM.in_value', 'PWM.in']));
  expect(recording.runCount).toBeGreaterThanOrEqual(400);
  expectSoundC(circuit, recording, skip);
});

test.for([
  // Floats near 0.4 are 2^-25 apart, far too little to move a compare count.
  ['a gain that is wrong in its last bit', 'Kp = 0.4f', `Kp = ${Math.fround(0.4) + 2 ** -25}f`, 'PWM.in_value', false],
  ['another range for the generator', '10.0f, 0.0f, 0.1f', '10.0f, 0.0f, 0.2f', 'PWM.in', false],
  ['another channel', 'PS_GetDcAdc(0)', 'PS_GetDcAdc(1)', 'PWM.in_value', true],
  ['another gain for the converter', 'eAdcCascade, 0, 2.0f', 'eAdcCascade, 0, 20.0f', 'PWM.in_value', true],
  ['a probe that is not set', 'fGbliL = iL;', '', 'iL', true],
])('verification finds %s', ([, right, wrong, signal, needsCurrent], { skip }) => {
  const { circuit, recording } = record(CURRENT_LOOP);
  // Each line holds a task's number and its A/D code.
  const sample = needsCurrent
    ? recording
        .stimulus()
        .split('\n')
        .findIndex((line) => line !== '0 0')
    : 0;
  const files = generateWithHarness(circuit).files.map((file) => ({ ...file, text: file.text.replace(right, wrong) }));
  const difference = replay(files, recording, need(C_COMPILER, skip));
  expect(difference).toMatchObject({ signal, sample, rateHz: 20e3 });
  expect(differenceError(difference, circuit).message).toContain(`\`${signal}\` differs first at sample ${sample}`);
});

test('a program that prints nothing does not pass', () => {
  expect(record(CURRENT_LOOP).recording.firstDifference('')).toMatchObject({ sample: 0, compiled: undefined });
});

const SLEW = `---
title: Slew limiter
description: Limits how fast a signal moves.
element:
  id: test_slew
  ports:
    - { name: in, kind: input, description: The goal. }
    - { name: out, kind: output, description: The limited signal. }
  params:
    - { name: rate, above: 0, description: The greatest change in a second. }
  symbol: { label: slew }
  behaviour:
    constants: { most: rate / fs }
    state: { out: 0 }
    step: out += clamp(in - out, -most, most);
---
`;

function registryWith(page) {
  const folder = mkdtempSync(join(tmpdir(), 'loopsmith-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'slew.mdx'), page);
  return new Map([...builtInRegistry, ...loadRegistry([folder])]);
}

test.for(['float', 'iq24'])('one MDX file adds a block that simulates and has C, in %s', (type, { skip }) => {
  const source = `target none(type: ${type})
    simulate(stop: 10m)
    y = test_slew(1, rate: 250, fs: 1k)
    measure second = at(y, t: 1.5m) expect 0.5 within 1n
    measure last = at(y, t: 9.5m) expect 1 within 1n`;
  const options = { registry: registryWith(SLEW) };
  expectToPass(source, options);
  const { circuit, recording } = record(source, options);
  expectSoundC(circuit, recording, skip);
});

test('faulty behaviour fails the registry build, with its file and field', () => {
  expect(() => registryWith(SLEW.replace('-most', '-least'))).toThrow(
    /slew\.mdx: element\.behaviour\.step: line 1: `least` is not declared/,
  );
});

const examples = readdirSync('content/elements/discrete').flatMap((page) => {
  const fences = readFileSync(`content/elements/discrete/${page}`, 'utf8').matchAll(/```loop\r?\n(.*?)```/gs);
  return [...fences].map(([, source]) => [page, source]);
});

test.for(examples)('the example of %s holds, and its C verifies', ([, source], { skip }) => {
  expectToPass(source);
  const { circuit, recording } = record(source);
  expectSoundC(circuit, recording, skip);
});

test.each([
  ['y = integrator_s(1 - y)\nprobe y', ['continuous-block']],
  ['y = integrator_s(zoh(1 - y, fs: 1k))\nprobe y', ['continuous-block']],
  ['target f28335\ny = integrator_s(zoh(1, fs: 1k))\nprobe y', ['continuous-block', 'needs-output']],
  ['target f28335\nP = pwm1(0.5, fs: 10k)', ['pwm-no-dead-time']],
])('asking for the C of %j says what it leaves out', (source, codes) => {
  expect(codesOf(generate(compile(source).circuit))).toEqual(codes);
});
