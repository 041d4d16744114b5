import { builtInRegistry } from '../../elements/registry.ts';
import type { Statement } from '../../language/ast.ts';
import { type Diagnostic, hasErrors } from '../../language/diagnostic.ts';
import { MAX_MEASURES, MAX_PROBES, MAX_SLIDERS } from '../../language/limits.ts';
import type { Design, Measure, Probe, Signal } from '../design.ts';
import { Abandoned, Context } from './context.ts';
import { declare, reportDuplicate } from './declare.ts';
import { type Run, readRun, readTarget, statementsOf } from './directives.ts';
import { readKnobs } from './knobs.ts';
import { readMeasure } from './measures.ts';
import { checkNets } from './nets.ts';
import type { CompileOptions } from './options.ts';
import { checkLimit, evaluateParams } from './params.ts';
import { fillScope, placePending } from './place.ts';
import { readSource } from './read-source.ts';
import { resolveSignal, type Site } from './resolve.ts';
import { createScope } from './scope.ts';
import { traceSignals, unitOf } from './wires.ts';

export type { CompileOptions } from './options.ts';
export { includedPaths } from './read-source.ts';

export interface Elaborated {
  /** Absent when there is an error. */
  readonly design?: Design;
  /** In the order of the source. */
  readonly diagnostics: Diagnostic[];
}

/** From text to a flat circuit in which every name is resolved and every setting checked. */
export function elaborate(source: string, options: CompileOptions = {}): Elaborated {
  const { statements, diagnostics: found, isUnreadable } = readSource(source, options.files ?? {});
  const context = new Context(options.registry ?? builtInRegistry);
  context.isIncomplete = hasErrors(found);
  let design: Design | undefined;
  try {
    if (!isUnreadable) design = buildDesign(context, source, statements, options);
  } catch (failure) {
    if (!(failure instanceof Abandoned)) throw failure;
  }
  const diagnostics = [...found, ...context.diagnostics].sort(inSourceOrder);
  return design && !hasErrors(diagnostics) ? { design, diagnostics } : { diagnostics };
}

function inSourceOrder({ span: a }: Diagnostic, { span: b }: Diagnostic): number {
  if (a.file === b.file) return a.start - b.start;
  return (a.file ?? '') < (b.file ?? '') ? -1 : 1;
}

function buildDesign(
  context: Context,
  source: string,
  statements: readonly Statement[],
  options: CompileOptions,
): Design | undefined {
  const scope = createScope({ prefix: '', ancestry: [] });
  const site = (statement: string): Site => ({ context, scope, statement, mayLookInside: true });
  declare(context, scope, statements);
  evaluateParams(context, scope, new Map(Object.entries(options.overrides ?? {})), options.deviation);
  const knobs = readKnobs(context, scope);
  for (const limit of statementsOf(statements, 'limit')) checkLimit(context, scope, limit);
  const target = readTarget({ context, scope, statement: 'target' }, statements, options.target);
  const run = readRun({ context, scope, statement: 'simulate' }, statements, options.stopSeconds);
  // The target line may be the one that could not be read.
  const targetId = context.isIncomplete && target?.id === 'none' ? undefined : target?.id;

  fillScope(context, scope);
  placePending(context, targetId);
  // Probes and measures come last, as they may look inside subcircuits. They may place elements of their own.
  const probes = readProbes(site('probe'), source, statements);
  const measures = readMeasures(site, statements, run);
  placePending(context, targetId);
  const probed = statementsOf(statements, 'probe').flatMap(({ values }) => values);
  const sliders = knobs.filter(({ range }) => range);
  context.limitCount(probed, MAX_PROBES, 'probes');
  context.limitCount(measures, MAX_MEASURES, 'measures');
  context.limitCount(sliders, MAX_SLIDERS, 'sliders');

  for (const check of context.lateChecks) check();
  traceSignals(context);
  if (!context.isIncomplete && !hasErrors(context.diagnostics)) checkNets(context);

  const withUnit = <Reading extends { readonly signal: Signal }>(reading: Reading): Reading => {
    const unit = unitOf(context, reading.signal);
    return unit === undefined ? reading : { ...reading, unit };
  };
  const { globals, instances, signals, subcircuits, machines, regions, variables, sinks } = context;
  const parts = { globals, instances, signals, subcircuits, machines, regions, variables, sinks };
  const readings = {
    knobs,
    injections: context.injections,
    probes: [...probes, ...plottedInputs(context).slice(0, Math.max(MAX_PROBES - probes.length, 0))].map(withUnit),
    compositeOutputs: context.compositeOutputs,
    measures: measures.map(withUnit),
  };
  return target && { target, ...(run && { run: run.settings }), ...parts, ...readings };
}

function plottedInputs({ instances }: Context): Probe[] {
  return [...instances.values()].flatMap(({ name, schema, inputs }) => {
    const signal = inputs.get(schema.peripheral?.plots ?? '');
    return signal ? [{ label: name, signal }] : [];
  });
}

function readProbes(site: Site, source: string, statements: readonly Statement[]): Probe[] {
  return statementsOf(statements, 'probe')
    .flatMap(({ values }) => values)
    .flatMap((written) => {
      const signal = resolveSignal(site, written);
      const label = source.slice(written.span.start, written.span.end).replace(/\s+/g, ' ');
      return signal ? [{ label, signal }] : [];
    });
}

function readMeasures(site: (name: string) => Site, statements: readonly Statement[], run: Run | undefined): Measure[] {
  const names = new Set<string>();
  return statementsOf(statements, 'measure').flatMap((statement) => {
    const here = site(statement.name.text);
    if (names.has(statement.name.text)) reportDuplicate(here.context, here.scope, statement.name);
    names.add(statement.name.text);
    return readMeasure(here, statement, run) ?? [];
  });
}
