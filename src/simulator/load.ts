import { CONTROL_DATA_ADDRESS, type Slot } from '../compiler/boundary.ts';
import type { RunSettings } from '../compiler/design.ts';
import type { Circuit } from '../compiler/index.ts';
import type { Plant, Terms } from '../compiler/plant/plant.ts';
import { ACTIONS, type Core, LOGICS, STATISTICS, STORAGES } from './core.ts';
import type { Linkage } from './linkage.ts';
import { attachDevices } from './load-devices.ts';
import type { SimulationOptions } from './result.ts';

const DEFAULT_CACHE_BYTES = 96 << 20;

/** Describes a circuit to a fresh core. */
export function load(linkage: Linkage, circuit: Circuit, run: RunSettings, options: SimulationOptions): void {
  const { core } = linkage;
  const { clockHz, dataBytes } = circuit.control.boundary;
  const cacheBytes = options.cacheBytes ?? DEFAULT_CACHE_BYTES;
  core.begin(CONTROL_DATA_ADDRESS, CONTROL_DATA_ADDRESS + dataBytes, clockHz, run.stopSeconds, cacheBytes);
  describeEquations(core, circuit.plant);
  describeOutputs(linkage, circuit.plant);
  core.startSolver();
  attachObservers(core, circuit);
  attachSources(core, circuit.plant);
  linkage.initialiseControl();
  attachControl(linkage, circuit);
  if (options.onTaskRun) core.traceTasks();
  if (options.dithers) core.ditherQuantisers();
  if (options.resumeFrom) linkage.restore(options.resumeFrom);
  attachRecorders(core, run, options);
}

function addTerms(core: Core, terms: Terms, isLeak = false): void {
  for (const [variable, coefficient] of terms) core.addTerm(variable, coefficient, isLeak);
}

function describeEquations(core: Core, plant: Plant): void {
  const { nodeCount, unknownCount, stateCount, movingCount, initial, bitCount } = plant;
  core.setSizes(nodeCount, unknownCount, stateCount, movingCount, initial.length, bitCount);
  initial.forEach((value, column) => {
    core.setInitial(column, value);
    if (plant.variables[unknownCount + stateCount + column]?.role === 'flux') core.addFluxState(column);
  });
  for (const condition of plant.conditions) {
    const { logic, left, right } = { left: 0, right: 0, ...condition };
    core.addCondition(LOGICS.indexOf(logic), left, right);
  }
  for (const { condition, terms, leak } of plant.equations) {
    addTerms(core, terms);
    addTerms(core, leak, true);
    core.addEquation(condition);
  }
  for (const { condition, margin, logical, firesAtZero, rank, action, target } of plant.guards) {
    addTerms(core, margin);
    core.addGuard(condition, logical, firesAtZero, rank, ACTIONS.indexOf(action), target);
  }
  for (const slope of plant.sourceSlopes) {
    addTerms(core, slope);
    core.addSourceSlope();
  }
}

function describeOutputs(linkage: Linkage, { signals, feedback }: Plant): void {
  const { core } = linkage;
  /** Returns the index of the first. */
  const addOutputs = (outputs: readonly Terms[]): number =>
    outputs.map((terms) => {
      addTerms(core, terms);
      return core.addOutput();
    })[0] ?? 0;

  for (const signal of signals) {
    const outputs = 'terms' in signal ? [signal.terms] : signal.function.arguments;
    core.addSignal(
      addOutputs(outputs),
      outputs.length,
      'terms' in signal ? 0 : linkage.indexOfFunction(signal.function),
    );
  }
  if (!feedback) return;
  const { firstValueColumn, firstCurvatureColumn, function: source } = feedback;
  const functionIndex = linkage.indexOfFunction(source);
  const firstOutput = addOutputs(source.arguments);
  core.setFeedback(
    source.results.length,
    firstValueColumn,
    firstCurvatureColumn,
    functionIndex,
    firstOutput,
    source.arguments.length,
  );
}

function attachSources(core: Core, { waves, noises }: Plant): void {
  for (const { bit = -1, valueColumn = -1, slopeColumn = -1, periodSeconds, firstRepeated, pieces } of waves) {
    core.addWave(bit, valueColumn, slopeColumn, periodSeconds, firstRepeated);
    for (const { startSeconds, value, slope } of pieces) core.addWavePiece(startSeconds, value, slope);
  }
  for (const { column, periodSeconds, seed } of noises) core.addNoise(column, periodSeconds, seed);
}

function attachControl(linkage: Linkage, circuit: Circuit): void {
  const { control, plant } = circuit;
  const { core } = linkage;
  const addSlot = ({ address, storage, scale }: Slot): number =>
    core.addSlot(address, STORAGES.indexOf(storage), scale);

  attachDevices(core, circuit, addSlot);

  let tapId = 0;
  control.boundary.tasks.forEach((task, id) => {
    const periodClocks = task.events ? 0 : task.periodClocks;
    core.addTask(id, linkage.indexOfTask(task.entry), periodClocks, task.firstRunClocks, task.latencyClocks);
    for (const device of task.events ?? []) core.addTaskEvent(device);
    for (const device of task.devicesRead) core.addTaskDevice(device, false);
    for (const device of task.devicesWritten) core.addTaskDevice(device, true);
    task.taps.forEach(({ slot, converter }, index) => {
      const { bits = 0, lowVolts = 0, highVolts = 0 } = converter ?? {};
      core.addTap(tapId++, plant.taps[id]?.[index] ?? 0, addSlot(slot), bits, lowVolts, highVolts);
    });
    for (const held of plant.held) {
      if (held.task === id) core.addHeld(addSlot(held.slot), held.column, held.drivesPlant);
    }
    for (const slot of task.traced) core.addTraced(addSlot(slot));
  });
}

function attachObservers(core: Core, { design, plant }: Circuit): void {
  design.measures.forEach(({ statistic, fromSeconds, toSeconds }, index) => {
    core.addMeasure(plant.measures[index] ?? 0, STATISTICS.indexOf(statistic), fromSeconds, toSeconds);
  });
  for (const signal of plant.probes) core.addProbe(signal);
}

/** These only look, so they can join a run at a checkpoint and change nothing in it. */
function attachRecorders(core: Core, run: RunSettings, { plot, onRows, rows, averages }: SimulationOptions): void {
  if (plot) core.recordProbes(plot.buckets, plot.fromSeconds ?? 0, plot.toSeconds ?? run.stopSeconds);
  if (onRows) core.exportRows(rows?.fromSeconds ?? 0, rows?.stepSeconds ?? run.stepSeconds, rows?.count ?? Infinity);
  if (averages) core.averageProbes(averages.fromSeconds, averages.stepSeconds, averages.count);
  core.startObservers();
}
