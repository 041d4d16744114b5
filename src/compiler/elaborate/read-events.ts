import type { StatementOf } from '../../language/ast.ts';
import { warning } from '../../language/diagnostic.ts';
import type { Expression } from '../../language/expression.ts';
import { MAX_SAMPLING_HERTZ } from '../../language/limits.ts';
import { didYouMean, listOf } from '../../language/near-miss.ts';
import type { Setting, Signal } from '../design.ts';
import { FIRST_ENTRY, INTERRUPT_MODEL, type State, type Transition } from '../events.ts';
import type { Context } from './context.ts';
import { reportDuplicate } from './declare.ts';
import { statementsOf } from './directives.ts';
import { partsOf } from './holders.ts';
import { readType } from './number-type.ts';
import { resolveNumber } from './params.ts';
import { resolveSignal, type Site } from './resolve.ts';
import { type Holder, housing, outwards, type Scope, scopeOf } from './scope.ts';
import { type Declared, readOptions, readSettings } from './settings.ts';
import { nodesOf } from './value.ts';

/** Reads states, transitions, handlers and global variables. The params of their scopes must have their values. */

export const STATES_OPTIONS: readonly Declared[] = [
  { name: 'fs', type: 'number', unit: 'Hz', above: 0, max: MAX_SAMPLING_HERTZ, optional: true },
];
export const STATE_OPTIONS: readonly Declared[] = [{ name: 'reset', type: 'boolean', default: false }];
const WAIT: Declared = { name: 'after', type: 'number', unit: 's', above: 0 };

export function readVariable(site: Site, { name, span, value, type }: StatementOf<'variable'>): void {
  const initial = resolveNumber(site, value, `The initial value of \`${name.text}\``) ?? 0;
  const variable = { kind: 'global', name: site.statement, span, initial, ...readType(site.context, type) } as const;
  site.context.variables.set(variable.name, variable);
}

export function readSet(context: Context, scope: Scope, { variable: written, value, span }: StatementOf<'set'>): void {
  const home = scopeOf(scope, written.text);
  const definition = home?.definitions.get(written.text);
  const name = `${scope.prefix}${written.text}.set`;
  const signal = resolveSignal({ context, scope, statement: name }, value);
  if (home && definition?.kind === 'variable') {
    const variable = home.prefix + written.text;
    if (signal) context.sinks.push({ name, span, variable, value: signal, ...housing(scope) });
  } else if (definition?.kind !== 'broken') {
    const known = outwards(scope).flatMap(({ definitions }) =>
      [...definitions].flatMap(([other, { kind }]) => (kind === 'variable' ? [other] : [])),
    );
    const hint = didYouMean(written.text, known, `Declare it with \`global variable ${written.text} = 0\`.`);
    context.fail('not-a-variable', written.span, `\`${written.text}\` is not a global variable.`, hint);
  }
}

function readCondition(site: Site, written: Expression): Signal | undefined {
  const { context } = site;
  const condition = resolveSignal(site, written);
  // A machine further down has not been read yet.
  context.lateChecks.push(() => {
    const stray = (condition ? nodesOf(condition) : []).find((node) =>
      node.kind === 'variable'
        ? context.variables.get(node.name)?.kind === 'output'
        : ['named', 'output', 'voltage', 'time'].includes(node.kind),
    );
    if (!stray) return;
    const message = 'A condition reads only global variables, params and states, but this is a signal.';
    const hint =
      stray.kind === 'time'
        ? 'To leave a state after some time, write `goto State after 10m`.'
        : 'Declare `global variable X = 0`, write `set X = signal`, and test `X`.';
    context.fail('condition-not-global', stray.span, message, hint);
  });
  return condition;
}

function warnIfTunable({ context }: Site, what: string, setting: Setting | undefined): void {
  if (!setting?.tunable) return;
  const message = `The ${what} is worked into the code, so tuning the global param in the C will not change it.`;
  context.report(warning('not-tunable', setting.tunable.span, message, 'Use a plain `param` here.'));
}

function readTransition(site: Site, machine: Holder, statement: StatementOf<'goto'>): Transition | undefined {
  const { target, span, after, when } = statement;
  const wait = after && readSettings(site, [WAIT], new Map([[WAIT.name, after]]), span)?.get(WAIT.name);
  warnIfTunable(site, 'wait', wait);
  const condition = when && readCondition(site, when);
  const { definitions, prefix } = machine.inner;
  if (definitions.has(target.text)) {
    return { span, target: prefix + target.text, afterSeconds: wait?.value as number | undefined, condition };
  }
  const otherwise = `It has ${listOf([...definitions.keys()])}. To leave them all, put the \`goto\` in the state around them.`;
  const message = `\`${machine.name}\` has no state \`${target.text}\`.`;
  return site.context.fail(
    'unknown-state',
    target.span,
    message,
    didYouMean(target.text, definitions.keys(), otherwise),
  );
}

function readOutputs(context: Context, machine: Holder, { inner, statement }: Holder): void {
  for (const line of statementsOf(statement.body, 'assignment').filter(({ output }) => output)) {
    const { name: written, span } = line;
    if (machine.inner.definitions.has(written.text)) reportDuplicate(context, inner, written);
    const name = machine.inner.prefix + written.text;
    const known = context.variables.get(name);
    const { type = known?.kind === 'output' ? known.type : undefined } = readType(context, line.type);
    if (known?.kind === 'output' && known.type && known.type !== type) {
      const message = `\`${written.text}\` is ${type} here, but ${known.type} in another state.`;
      context.fail('output-types-differ', written.span, message, 'Give the type in one state; it holds for all.');
    }
    context.variables.set(name, { kind: 'output', name, span: known?.span ?? span, machine: machine.name, type });
    const site = { context, scope: inner, statement: inner.prefix + written.text };
    const value = resolveSignal(site, { kind: 'name', name: written.text, span: written.span });
    if (value) context.sinks.push({ name, span, variable: name, value, ...housing(inner) });
  }
}

function readState(context: Context, machine: Holder, holder: Holder): State {
  const { name, inner } = holder;
  const { args, body, isDefault, name: written } = holder.statement as StatementOf<'state'>;
  const { span } = written;
  const site = { context, scope: inner, statement: name };
  const resets = readOptions(site, 'state', span, STATE_OPTIONS, args)?.get('reset')?.value === true;
  const transitions = statementsOf(body, 'goto').flatMap((line) => readTransition(site, machine, line) ?? []);
  for (const flag of [name, inner.prefix + FIRST_ENTRY]) {
    context.variables.set(flag, { kind: 'status', name: flag, span, machine: machine.name });
  }
  const hiding = body.find((line) => 'name' in line && line.name?.text === FIRST_ENTRY);
  if (hiding) reportDuplicate(context, inner, { text: FIRST_ENTRY, span: hiding.span });
  readOutputs(context, machine, holder);
  const state: State = { kind: 'state', name, span, machine: machine.name, isDefault, resets, transitions };
  context.regions.set(name, state);
  return state;
}

function checkReach(context: Context, { name, statement }: Holder, states: readonly State[]): void {
  const [first, second] = states.filter(({ isDefault }) => isDefault);
  if (second) {
    const message = `\`${name}\` already has the default state \`${first?.name}\`.`;
    context.fail('default-state-twice', second.span, message, 'Remove one `default`.');
  }
  if (context.isIncomplete || second) return;
  if (!first) {
    const hint = 'Write `default state Name { … }` for the one to start in.';
    context.fail('no-default-state', statement.name.span, `\`${name}\` has no default state.`, hint);
    return;
  }
  const byName = new Map(states.map((state) => [state.name, state]));
  const reached = new Set([first.name]);
  for (const from of reached) for (const { target } of byName.get(from)?.transitions ?? []) reached.add(target);
  for (const state of states.filter((candidate) => !reached.has(candidate.name))) {
    const hint = `Add a \`goto\` to it in a state that \`${first.name}\` leads to.`;
    context.report(warning('state-unreachable', state.span, `\`${state.name}\` can never become active.`, hint));
  }
}

export function readMachine(site: Site, holder: Holder, statement: StatementOf<'states'>): void {
  const { context, scope } = site;
  const { name } = holder;
  const { span } = statement.name;
  const rate = readOptions(site, 'states', span, STATES_OPTIONS, statement.args)?.get('fs');
  warnIfTunable(site, 'rate', rate);
  const states = partsOf(holder).map((state) => readState(context, holder, state));
  checkReach(context, holder, states);
  context.variables.set(name, { kind: 'status', name, span, machine: name });
  context.machines.set(name, { name, span, rateHz: rate?.value as number | undefined, states, ...housing(scope) });
}

export function readHandler({ context, scope }: Site, statement: StatementOf<'handler'>): void {
  const interrupts = statement.interrupts.flatMap(({ text, span }) => {
    const definition = scope.definitions.get(text);
    const template = definition?.kind === 'placement' ? definition.placement.template : undefined;
    if (template?.kind === 'element' && template.schema.peripheral?.model === INTERRUPT_MODEL) return [text];
    if (definition?.kind === 'broken') return [];
    const hint = `Write \`${text} = interrupt(device: …)\`, or use a state to react to a signal.`;
    return context.fail('handler-source', span, `\`${text}\` is not an \`interrupt\` element.`, hint) ?? [];
  });
  const { text: name, span } = statement.name;
  context.regions.set(name, { kind: 'handler', name, span, interrupts });
}
