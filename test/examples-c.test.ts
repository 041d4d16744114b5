import { afterAll, expect, test } from 'vitest';
import { generateWithHarness, Recording } from '../src/codegen/verify/index.ts';
import { elaborate } from '../src/compiler/elaborate/index.ts';
import { lowerDesign } from '../src/compiler/index.ts';
import { startSimulation } from '../src/simulator/index.ts';
import { chipOf } from '../src/targets/chips.ts';
import { errorsOf } from './control/bench.ts';
import { CBatch } from './support/c-batch.ts';
import { allExamples } from './support/examples.ts';
import { core } from './support/simulate.ts';
import { C_COMPILER, CLANG, need } from './support/tools.ts';

/** What `verify` does, for every example that has sampled control: in its own type, and in float or IQ besides. */

const FORMATS = ['iq24', 'iq20', 'iq16', 'iq12', 'iq8'];
/** Bounds the cost of the few examples that run for seconds. */
const MOST_RUNS = 20_000;

/** Each variant that gives no C, with the codes of the errors that say why. */
const WITHOUT_C = {};

/** The first of the types that compiles, or else the errors of the last. */
function inFirstOf(design, [type, ...coarser]) {
  const compiled = lowerDesign({ ...design, target: { ...design.target, type } });
  return compiled.circuit || coarser.length === 0 ? compiled : inFirstOf(design, coarser);
}

function variantsOf({ name, source, files }) {
  const { design } = elaborate(source, { files });
  const own = design && lowerDesign(design);
  // An example that does not compile fails in examples.test.ts.
  if (!own?.circuit?.control.tasks.length) return [];
  const isFloat = (design.target.type ?? chipOf(design).defaultType) === 'float';
  const other = inFirstOf(design, isFloat ? FORMATS : ['float']);
  return [
    { label: name, ...own },
    { label: `${name} in ${isFloat ? 'IQ' : 'float'}`, ...other },
  ].map((variant) => ({ ...variant, files: [], ...(variant.circuit && generateWithHarness(variant.circuit)) }));
}

function record(circuit) {
  const recording = new Recording(circuit.control.tasks);
  const simulation = startSimulation(circuit, core, { onTaskRun: recording.onTaskRun });
  while (recording.runCount < MOST_RUNS && simulation.advance());
  expect(recording.runCount).toBeGreaterThan(0);
  return recording;
}

const variants = allExamples().flatMap(variantsOf);
const projects = variants.filter(({ files }) => files.length > 0);

let batch: CBatch | undefined;
function built(skip) {
  batch ??= new CBatch(projects, need(C_COMPILER, skip));
  return batch;
}
afterAll(() => batch?.remove());

test('an example with sampled control gives C, unless a reason is listed', () => {
  const reasonOf = (variant) => [...new Set(errorsOf(variant).map(({ code }) => code))].join();
  const refused = variants.filter(({ files }) => files.length === 0);
  expect(Object.fromEntries(refused.map((variant) => [variant.label, reasonOf(variant)]))).toEqual(WITHOUT_C);
});

test('the C of every example builds without a warning', { timeout: 300_000 }, ({ skip }) => {
  expect(built(skip).complaints).toBe('');
});

test('the C of every example is also right where int has 16 bits', ({ skip }) => {
  expect(built(skip).complaintsAtSixteenBits(need(CLANG, skip))).toBe('');
});

test.for(projects)('the C of $label equals the simulation and does nothing undefined', (project, { skip }) => {
  const outcome = built(skip).replay(projects.indexOf(project), record(project.circuit));
  expect(outcome).toEqual({ status: 0, signal: null, difference: undefined });
});

test("a replay of another project's recording is caught", ({ skip }) => {
  const [inFloat, inIq] = ['', ' in IQ'].map((type) =>
    projects.findIndex(({ label }) => label === `elements/discrete/delay.mdx #1${type}`),
  );
  expect(built(skip).replay(inIq, record(projects[inFloat].circuit)).difference).toMatchObject({ sample: 0 });
});
