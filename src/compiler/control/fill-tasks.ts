import { type Diagnostic, error, hasErrors } from '../../language/diagnostic.ts';
import type { Peripheral } from '../../targets/peripheral.ts';
import { typed } from '../arithmetic/convert.ts';
import { constantValue, type Value } from '../arithmetic/value.ts';
import type { Design, Instance, NumberTypeName, Signal } from '../design.ts';
import { assign, read } from '../ir/build.ts';
import type { Statement, Variable } from '../ir/nodes.ts';
import { typeNamed } from '../ir/types.ts';
import { variablesRead } from '../ir/walk.ts';
import { type Block, lowerBehaviour } from './behaviour.ts';
import { type BlockSetting, FieldError } from './block-scope.ts';
import type { Domains } from './domains.ts';
import { frozenWarning } from './frozen.ts';
import type { Observation } from './observations.ts';
import type { Sampled } from './rate-graph.ts';
import type { TaskDraft } from './task-draft.ts';
import type { Reader, Wiring } from './wiring.ts';

const NEWEST_DMC_VERSION = '4.2';

export interface Workshop {
  readonly design: Design;
  readonly domains: Domains;
  readonly wiring: Wiring;
  readonly taskOf: (owner: Sampled) => TaskDraft;
  readonly diagnostics: Diagnostic[];
}

const readerOf = (owner: Sampled & Pick<Reader, 'span'>, { taskOf }: Workshop): Reader => ({
  name: owner.name,
  span: owner.span,
  task: taskOf(owner),
});

function lowerInstance(instance: Instance, workshop: Workshop): Block | undefined {
  const { design, domains, wiring, diagnostics } = workshop;
  const { behaviour } = instance.schema;
  if (!behaviour) return undefined;
  const reader = readerOf(instance, workshop);
  const ownType = instance.params.get('type')?.value as NumberTypeName | undefined;
  const block: BlockSetting = {
    instance,
    behaviour,
    arithmetic: { ...wiring.arithmetic(instance, ownType && typeNamed(ownType)), dialect: 'c' },
    rateHz: reader.task.timing.rateHz,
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
    if (!(thrown instanceof FieldError)) throw thrown;
    diagnostics.push(error(thrown.code, instance.span, thrown.message, thrown.hint));
    return undefined;
  }
}

function connect(instance: Instance, block: Block, workshop: Workshop): void {
  const reader = readerOf(instance, workshop);
  const [inStep, inUpdate] = [variablesRead(block.step), variablesRead(block.update)];
  const declarations = (isNeeded: (variable: Variable) => boolean): Statement[] =>
    [...block.inputs].flatMap(([port, variable]): Statement[] => {
      if (!isNeeded(variable)) return [];
      const value = workshop.wiring.input(instance.inputs.get(port) as Signal, port, variable.type, reader);
      return [{ kind: 'declare', variable, value }];
    });
  reader.task.units.push({
    name: instance.name,
    span: instance.span,
    title: instance.schema.title,
    statements: [...declarations((input) => inStep.has(input)), ...block.step],
    update: [...declarations((input) => inUpdate.has(input) && !inStep.has(input)), ...block.update],
    makes: [...block.outputs.values()],
  });
}

function addSignals(workshop: Workshop): void {
  const { domains, wiring } = workshop;
  for (const signal of domains.signals.filter(({ value }) => domains.of(value) === 'sampled')) {
    const { name, span } = signal;
    const reader = readerOf(signal, workshop);
    const value = typed(wiring.valueOf(signal.value, reader), wiring.arithmetic(signal));
    const variable: Variable = { name, type: value.type, role: 'local' };
    reader.task.units.push({ name, span, statements: [{ kind: 'declare', variable, value }], makes: [variable] });
    wiring.offer({ kind: 'named', name, span }, variable, reader.task);
  }
}

function addWriter({ instance, writer }: Peripheral, workshop: Workshop): void {
  if (!writer) return;
  const reader = readerOf(instance, workshop);
  const values = writer.inputs.map((signal) => workshop.wiring.input(signal, 'in', writer.type, reader));
  reader.task.units.push({ name: instance.name, span: instance.span, statements: writer.write(values), makes: [] });
  reader.task.outputs.push(...writer.registers);
}

function addObservation(observation: Observation, { wiring, taskOf }: Workshop): Variable {
  const { name, signal, drives } = observation;
  const reader: Reader = { name, span: signal.span, task: taskOf(observation) };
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
  workshop: Workshop,
  peripherals: readonly Peripheral[],
  observations: readonly Observation[],
): ReadonlyMap<Observation, Variable> {
  const { design, wiring, taskOf, diagnostics } = workshop;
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
  return new Map(observations.map((observation) => [observation, addObservation(observation, workshop)]));
}
