import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { replay, withFiles } from '../../src/cli/host-compiler.ts';
import { generate } from '../../src/codegen/index.ts';
import { generateWithHarness, Recording } from '../../src/codegen/verify/index.ts';
import { controlModuleBytes } from '../../src/codegen/wasm/index.ts';
import { CONTROL_DATA_ADDRESS } from '../../src/compiler/boundary.ts';
import { chooseDomains } from '../../src/compiler/control/choose-domains.ts';
import { lowerControl } from '../../src/compiler/control/index.ts';
import { elaborate } from '../../src/compiler/elaborate/index.ts';
import { builtInRegistry } from '../../src/elements/registry.ts';
import { elementSchema } from '../../src/elements/schema.ts';
import { C_COMPILER, CLANG, need } from '../support/tools.ts';

/** Runs the control alone, so that a test can put any value on its inputs. */

export function block(id, inputs, outputs, behaviour, params = []) {
  const ports = (kind, names) =>
    (names.match(/\S+/g) ?? []).map((name) => ({
      name: name.replace('?', ''),
      kind,
      optional: name.endsWith('?'),
      description: '-',
    }));
  const schema = elementSchema.parse({
    id,
    symbol: { label: id },
    ports: [...ports('input', inputs), ...ports('output', outputs)],
    params: params.map((param) => ({ description: '-', ...param })),
    behaviour,
  });
  return { ...schema, title: id, description: '-', page: '' };
}

export function lower(source, ...blocks) {
  const registry = new Map([...builtInRegistry, ...blocks.map((schema) => [schema.id, schema])]);
  const { design: written, diagnostics: found } = elaborate(source, { registry });
  const design = written && chooseDomains(written);
  const diagnostics = [...found];
  return { design, diagnostics, control: design && lowerControl(design, diagnostics) };
}

export const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error');
export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
export const cOf = (circuit) => generate(circuit).files[0].text;

const ACCESS = { f32: 'Float32', i32: 'Int32', u32: 'Uint32' };

/** Runs until the fastest task has had `count` samples. `feed(name, sample)` gives each input's real value. */
export function run(circuit, count, feed = () => 0) {
  expect(errorsOf(circuit)).toEqual([]);
  const { tasks, boundary } = circuit.control;
  const memory = new WebAssembly.Memory({ initial: Math.ceil((CONTROL_DATA_ADDRESS + boundary.dataBytes) / 0x10000) });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(controlModuleBytes(circuit.control)), {
    env: { memory },
  });
  const view = new DataView(memory.buffer);
  const load = ({ address, storage }) => view[`get${ACCESS[storage]}`](address, true);
  const recording = new Recording(tasks);
  const values = {};
  const runs = tasks.map(() => 0);
  const dueOf = (index) => tasks[index].firstRunClocks + runs[index] * tasks[index].periodClocks;

  exports.init();
  for (;;) {
    const index = tasks.reduce((best, _, next) => (dueOf(next) < dueOf(best) ? next : best), 0);
    if (index === 0 && runs[0] === count) return { values, recording };
    const { entry, taps, traced } = boundary.tasks[index];
    const { inputs, outputs } = tasks[index];
    taps.slice(0, inputs.length).forEach(({ slot }, at) => {
      view[`set${ACCESS[slot.storage]}`](slot.address, feed(inputs[at].variable.name, runs[index]) / slot.scale, true);
    });
    try {
      exports[entry]();
    } catch (trap) {
      if (!(trap instanceof WebAssembly.RuntimeError) || !boundary.faultSlot) throw trap;
      return { values, recording, fault: boundary.faults[load(boundary.faultSlot) - 1] };
    }
    recording.onTaskRun(index, dueOf(index) / boundary.clockHz, traced.map(load));
    outputs.forEach(({ variable: { name } }, at) => {
      const slot = traced[inputs.length + at];
      values[name] ??= [];
      values[name].push(load(slot) * slot.scale);
    });
    runs[index]++;
  }
}

export const STRICT = ['-std=c99', '-Wall', '-Wextra', '-pedantic', '-Werror'];
/** Trapping needs no sanitizer library. */
export const SANITIZE = ['-fsanitize=undefined,float-cast-overflow', '-fsanitize-undefined-trap-on-error'];
export const SIXTEEN_BIT = ['--target=msp430', '-ffreestanding', '-fsyntax-only', '-D_DEBUG'];

function expectSilence(files, compiler, flags) {
  const source = files[0].path;
  const { stderr } = withFiles(files, (cwd) =>
    spawnSync(compiler, [...STRICT, ...flags, source], { cwd, encoding: 'utf8' }),
  );
  expect(stderr).toBe('');
}

/** The C builds without a warning, also for a 16-bit int; does nothing undefined; and repeats the recording. */
export function expectSoundC(circuit, recording, skip) {
  const { files, diagnostics } = generateWithHarness(circuit);
  expect(errorsOf({ diagnostics })).toEqual([]);
  expectSoundFiles(files, recording, skip);
}

export function expectSoundFiles(files, recording, skip) {
  const compiler = need(C_COMPILER, skip);
  expectSilence(files, compiler, ['-O1', '-c']);
  expect(replay(files, recording, compiler, SANITIZE)).toBeUndefined();
  expectSilence(files, need(CLANG, skip), SIXTEEN_BIT);
}

/** From 0 to 1, and the same on every run. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
