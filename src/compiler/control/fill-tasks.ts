import { type Diagnostic, error, hasErrors } from '../../language/diagnostic.ts';
import type { Chip, Peripheral } from '../../targets/peripheral.ts';
import { typed } from '../arithmetic/convert.ts';
import { constantValue, type Value } from '../arithmetic/value.ts';
import type { Design, Instance, NamedSignal, NumberTypeName, Signal } from '../design.ts';
import type { Housed, Sink } from '../events.ts';
import { assign, call, constant, read } from '../ir/build.ts';
import type { Expression, Statement, Variable } from '../ir/nodes.ts';
import { type Type, typeNamed } from '../ir/types.ts';
import { variablesRead } from '../ir/walk.ts';
import { type Block, lowerBehaviour } from './behaviour.ts';
import { type BlockSetting, FieldError } from './block-scope.ts';
import { type Domains, leavesOf } from './domains.ts';
import { frozenWarning } from './frozen.ts';
import { Machines } from './machines.ts';
import type { Observation } from './observations.ts';
import type { Sampled } from './rate-graph.ts';
import type { Regions } from './regions.ts';
import type { TaskDraft, Unit } from './task-draft.ts';
import { clocksSinceLastRun, samplesSoFar } from './task-time.ts';
import { UserCodeError } from './user-code.ts';
import type { Reader, Wiring } from './wiring.ts';

const NEWEST_DMC_VERSION = '4.2';

export interface Workshop {
  readonly design: Design;
  readonly chip: Chip;
  readonly domains: Domains;
  readonly regions: Regions;
  readonly machines: Machines;
  readonly wiring: Wiring;
  readonly taskOf: (owner: Sampled) => TaskDraft;
  readonly diagnostics: Diagnostic[];
}

const readerOf = (owner: Sampled & Pick<Reader, 'span'>, { taskOf }: Workshop, type?: NumberTypeName): Reader => ({
  name: owner.name,
  span: owner.span,
  task: taskOf(owner),
  format: type && typeNamed(type),
  uses: [],
});

function addUnit(
  part: Housed,
  { name, span, task, uses }: Reader,
  unit: Omit<Unit, 'name' | 'span'>,
  { machines }: Workshop,
): void {
  task.units.push({ name, span, uses, branches: machines.branchesOf(part), ...unit });
}

const typeOfBlock = ({ params }: Instance): NumberTypeName | undefined =>
  params.get('type')?.value as NumberTypeName | undefined;

function lowerInstance(instance: Instance, workshop: Workshop): Block | undefined {
  const { design, chip, domains, wiring, diagnostics } = workshop;
  const { behaviour } = instance.schema;
  if (!behaviour) return undefined;
  const reader = readerOf(instance, workshop, typeOfBlock(instance));
  const { task } = reader;
  const block: BlockSetting = {
    instance,
    behaviour,
    arithmetic: { ...wiring.arithmetic(instance, reader.format), dialect: 'c' },
    rateHz: task.timing.rateHz,
    interval: task.timing.handler && {
      clockHz: chip.clockHz,
      clocks: () => clocksSinceLastRun(task, chip, instance.span),
    },
    samples: () => samplesSoFar(task),
    dmcVersion: Number(design.target.dmc ?? NEWEST_DMC_VERSION),
    tunable: (signal) => wiring.valueOf(signal, reader),
    onFrozen: (name, setting) => diagnostics.push(frozenWarning(instance, name, setting)),
  };
  const rate = instance.params.get('fs');
  if (rate?.tunable) block.onFrozen('fs', rate);
  const constantInput = (port: string): Value | undefined => {
    const signal = instance.inputs.get(port);
    const value = signal && domains.of(signal) === 'constant' ? wiring.valueOf(signal, reader) : undefined;
    return value && constantValue(value) !== undefined ? value : undefined;
  };
  try {
    return lowerBehaviour(block, constantInput);
  } catch (thrown) {
    if (!(thrown instanceof FieldError || thrown instanceof UserCodeError)) throw thrown;
    const span = (thrown instanceof UserCodeError && thrown.span) || instance.span;
    diagnostics.push(error(thrown.code, span, thrown.message, thrown.hint));
    return undefined;
  }
}

function connect(instance: Instance, block: Block, workshop: Workshop): void {
  const reader = readerOf(instance, workshop, typeOfBlock(instance));
  const [inStep, inUpdate] = [variablesRead(block.step), variablesRead(block.update)];
  const declarations = (isNeeded: (variable: Variable) => boolean): Statement[] =>
    [...block.inputs].flatMap(([port, variable]): Statement[] => {
      if (!isNeeded(variable)) return [];
      const value = workshop.wiring.input(instance.inputs.get(port) as Signal, port, variable.type, reader);
      return [{ kind: 'declare', variable, value }];
    });
  const unit = {
    title: instance.schema.title,
    statements: [...declarations((input) => inStep.has(input)), ...block.step],
    update: [...declarations((input) => inUpdate.has(input) && !inStep.has(input)), ...block.update],
    makes: [...block.outputs.values()],
  };
  addUnit(instance, reader, unit, workshop);
}

/** What a signal of a composite reads, directly or through the composite's other signals. */
function labelsWithin(name: string, prefix: string, workshop: Workshop): (string | undefined)[] {
  return leavesOf((workshop.design.signals.get(name) as NamedSignal).value).flatMap((leaf) => [
    workshop.domains.labelOf(leaf),
    ...(leaf.kind === 'named' && leaf.name.startsWith(prefix) ? labelsWithin(leaf.name, prefix, workshop) : []),
  ]);
}

/** Nothing unless the signal is an output of a composite that the target computes in its own way. */
function fromKernel(reader: Reader, workshop: Workshop): Expression | undefined {
  const { design, chip, domains, wiring } = workshop;
  const output = design.compositeOutputs.get(reader.name);
  const kernel = output && chip.compositeKernels?.[output.id];
  if (!kernel || wiring.arithmetic(reader).real !== 'float') return undefined;
  // An input that this output does not depend on may come later, or even from the output.
  const needed = labelsWithin(reader.name, reader.name.slice(0, reader.name.lastIndexOf('.') + 1), workshop);
  const inputs = output.inputs.map((signal) =>
    domains.of(signal) === 'constant' || needed.includes(domains.labelOf(signal))
      ? wiring.input(signal, 'in', 'float', reader)
      : constant('float', 0),
  );
  return call(kernel, 'float', constant('i32', output.index), ...inputs);
}

function addSignals(workshop: Workshop): void {
  const { domains, wiring } = workshop;
  for (const signal of domains.sampledSignals) {
    const { name, span } = signal;
    const reader = readerOf(signal, workshop, signal.type);
    const value = reader.format
      ? wiring.input(signal.value, 'in', reader.format, reader)
      : (fromKernel(reader, workshop) ?? typed(wiring.valueOf(signal.value, reader), wiring.arithmetic(signal)));
    const variable: Variable = { name, type: value.type, role: 'local' };
    addUnit(signal, reader, { statements: [{ kind: 'declare', variable, value }], makes: [variable] }, workshop);
    wiring.offer({ kind: 'named', name, span }, variable, reader.task);
  }
}

function addWriter({ instance, writer }: Peripheral, workshop: Workshop): void {
  if (!writer) return;
  const reader = readerOf(instance, workshop);
  const { domains, wiring } = workshop;
  const arithmetic = wiring.arithmetic(reader);
  const values = writer.inputs.map((signal, k) => {
    const type = writer.types[k] ?? (domains.of(signal) === 'continuous' ? arithmetic.real : undefined);
    return type ? wiring.input(signal, 'in', type, reader) : typed(wiring.valueOf(signal, reader), arithmetic);
  });
  addUnit(instance, reader, { statements: writer.write(values), makes: [] }, workshop);
  reader.task.outputs.push(...writer.registers);
  for (const reading of writer.samples ?? []) {
    const { register: variable, signal, converter } = reading;
    reader.task.inputs.push({ variable, signal, converter, reading });
  }
}

/** Each holds its value through the states that do not give it one. */
function offerJoinedOutputs({ design, regions, wiring, taskOf }: Workshop): ReadonlyMap<string, Variable> {
  const joined = new Map<string, Variable>();
  for (const declared of design.variables.values()) {
    if (declared.kind !== 'output') continue;
    const { name, span, machine } = declared;
    const type: Type = declared.type ? typeNamed(declared.type) : wiring.arithmetic(declared).real;
    const variable: Variable = { name, type, role: 'state' };
    joined.set(name, variable);
    wiring.offer({ kind: 'variable', name, span }, variable, taskOf(regions.machine(machine)));
  }
  return joined;
}

function addSink(sink: Sink, joined: Variable | undefined, workshop: Workshop): void {
  const { design, wiring } = workshop;
  const declared = design.variables.get(sink.variable);
  const reader = readerOf(sink, workshop, declared?.kind === 'status' ? undefined : declared?.type);
  const valueAs = ({ type }: Variable): Expression => wiring.input(sink.value, 'in', type, reader);
  if (joined) {
    // The state's own signal of that name is the place to break a loop.
    addUnit(
      sink,
      { ...reader, uses: [] },
      { statements: [assign(joined, valueAs(joined))], makes: [joined] },
      workshop,
    );
    return;
  }
  const view = wiring.global(sink.variable, reader.task);
  const value = valueAs(view.before);
  const statements = workshop.regions.rootOf(sink) ? view.setSometimes(value) : view.setAlways(value);
  addUnit(sink, reader, { statements, makes: [view.latest] }, workshop);
}

function addObservation(observation: Observation, { wiring, taskOf }: Workshop): Variable {
  const { name, signal, drives } = observation;
  const reader: Reader = { name, span: signal.span, task: taskOf(observation), seesLatest: true };
  let value = typed(wiring.valueOf(signal, reader), wiring.arithmetic(reader));
  // A release build leaves the reports out, and what they compute must not go missing with them.
  if (value.kind !== 'read') {
    const variable: Variable = { name, type: value.type, role: 'local' };
    reader.task.units.push({ ...reader, statements: [{ kind: 'declare', variable, value }], makes: [variable] });
    value = read(variable);
  }
  const variable: Variable = { name, type: value.type, role: 'output' };
  reader.task.report.push(assign(variable, value));
  reader.task.outputs.push({ variable, drives });
  return variable;
}

/** Lowers everything sampled into the drafts of its tasks. Gives the variable that holds each observation. */
export function fillTasks(
  setting: Omit<Workshop, 'machines'>,
  peripherals: readonly Peripheral[],
  observations: readonly Observation[],
): ReadonlyMap<Observation, Variable> {
  const workshop = { ...setting, machines: new Machines(setting) };
  const { design, wiring, taskOf, diagnostics } = workshop;
  const joined = offerJoinedOutputs(workshop);
  // Blocks come first: the types of their outputs decide those of the expressions between them.
  const blocks = new Map<Instance, Block>();
  for (const instance of design.instances.values()) {
    const block = lowerInstance(instance, workshop);
    if (block) blocks.set(instance, block);
    for (const [port, variable] of block?.outputs ?? []) {
      wiring.offer({ kind: 'output', instance: instance.name, port, span: instance.span }, variable, taskOf(instance));
    }
  }
  if (hasErrors(diagnostics)) return new Map();
  addSignals(workshop);
  for (const [instance, block] of blocks) connect(instance, block, workshop);
  for (const peripheral of peripherals) addWriter(peripheral, workshop);
  for (const sink of design.sinks) addSink(sink, joined.get(sink.variable), workshop);
  workshop.machines.finish();
  return new Map(observations.map((observation) => [observation, addObservation(observation, workshop)]));
}
