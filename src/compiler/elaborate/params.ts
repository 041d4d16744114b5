import type { StatementOf } from '../../language/ast.ts';
import type { Span } from '../../language/diagnostic.ts';
import { NOWHERE } from '../../language/diagnostic.ts';
import { type Expression, namesIn } from '../../language/expression.ts';
import { MAX_EXPRESSION_DEPTH } from '../../language/limits.ts';
import { didYouMean } from '../../language/near-miss.ts';
import type { Context } from './context.ts';
import { dependencyOrder, describeCycle } from './dependency-order.ts';
import { checkKnob, readTolerance } from './knobs.ts';
import { readType } from './number-type.ts';
import type { Override } from './options.ts';
import { unitPitfall } from './pitfalls.ts';
import { asNumber, resolveSignal, resolveValue, type Site } from './resolve.ts';
import { type Scope, spanIn } from './scope.ts';
import { evaluate, isTunable, nodesOf, type Value } from './value.ts';

const asTyped = (override: Override): Exclude<Override, number> =>
  typeof override === 'number' ? { value: override } : override;

function overridden(
  site: Site,
  statement: StatementOf<'param'>,
  written: Value | undefined,
  override: Override,
): Value {
  const { value, ...literal } = asTyped(override);
  const { span } = statement.value;
  const wanted = written?.kind === 'signal' ? written.literal?.unit : undefined;
  const pitfall = wanted && unitPitfall({ unit: literal.unit }, statement.name.text, wanted, span);
  if (pitfall) site.context.report(pitfall);
  return { kind: 'signal', signal: { kind: 'constant', span, value }, ...(!pitfall && { literal }) };
}

/** Gives each `param` of a scope its value. */
export function evaluateParams(
  context: Context,
  scope: Scope,
  overrides: ReadonlyMap<string, Override> = new Map(),
  deviation?: (name: string) => number,
): void {
  const params = new Map<string, StatementOf<'param'>>();
  for (const [name, definition] of scope.definitions) {
    if (definition.kind === 'param') params.set(name, definition.statement);
  }
  for (const [name, override] of overrides) {
    const { value } = asTyped(override);
    if (!params.has(name)) {
      const hint = didYouMean(name, params.keys(), `Declare it with \`param ${name} = …\`.`);
      context.fail('unknown-param', NOWHERE, `There is no param \`${name}\` to set.`, hint);
    } else if (!Number.isFinite(value)) {
      context.fail('not-finite', NOWHERE, `\`${name}\` is set to ${value}.`, 'Set it to a finite number.');
    }
  }

  const needs = (name: string): string[] => {
    const statement = params.get(name);
    const parts = statement ? [statement.value, ...(statement.tolerance ? [statement.tolerance.bound] : [])] : [];
    return parts.flatMap((part) => namesIn(part)).filter((used) => params.has(used));
  };
  const order = dependencyOrder(params.keys(), needs, (cycle) => {
    const span = scope.anchor ?? params.get(cycle[0])?.name.span ?? NOWHERE;
    context.fail('param-cycle', span, describeCycle(cycle, 'depends on'), 'Give one of them a plain number.');
  });
  for (const name of order) {
    const statement = params.get(name);
    if (!statement) continue;
    const site = { context, scope, statement: scope.prefix + name };
    const written = resolveValue(site, statement.value);
    const override = overrides.get(name);
    const value = override === undefined ? written : overridden(site, statement, written, override);
    scope.values.set(name, value && evaluateParam(site, statement, value, deviation));
  }
}

function evaluateParam(
  site: Site,
  statement: StatementOf<'param'>,
  value: Value,
  deviation?: (name: string) => number,
): Value | undefined {
  const { context, scope, statement: name } = site;
  const { global, type } = statement;
  const span = spanIn(scope, statement);
  if (!checkKnob(site, statement, value.kind === 'signal')) return undefined;
  if (value.kind !== 'signal') {
    if (!global) return value;
    return context.fail('wrong-type', span, 'A global param must be a number.', 'Remove the word `global`.');
  }
  const nominal = asNumber(site, value.signal, `The param \`${statement.name.text}\``);
  if (nominal === undefined) return undefined;
  const tolerance = readTolerance(site, statement, nominal);
  const number = tolerance > 0 && deviation ? nominal + tolerance * deviation(name) : nominal;
  // The user cannot see a composite element's own params, so they must follow the settings that they come from.
  if (scope.anchor) return passParam(context, name, value, span);
  if (global) context.globals.push({ name, span, value: number, ...readType(context, type) });
  else if (type)
    context.fail(
      'wrong-type',
      type.span,
      'A param takes the type of whatever it meets.',
      'Remove the type, or write `global param`.',
    );
  return { ...value, signal: { kind: 'param', span, name, value: number, global } };
}

/** A constant as a subcircuit's body sees it: one named leaf, unless it must follow a global param. */
export function passParam(context: Context, name: string, value: Value, span: Span): Value | undefined {
  if (value.kind !== 'signal' || value.signal.kind === 'param') return value;
  if (!isTunable(value.signal)) {
    const number = evaluate(value.signal);
    return number === undefined
      ? undefined
      : { ...value, signal: { kind: 'param', span, name, value: number, global: false } };
  }
  // The expression is copied to each use, and could double at every level.
  if (nodesOf(value.signal).length <= MAX_EXPRESSION_DEPTH) return value;
  const message = `\`${name}\` follows a global param through more than ${MAX_EXPRESSION_DEPTH} terms.`;
  return context.fail('nested-too-deeply', span, message, 'Make the result a global param of its own.');
}

export function resolveNumber(site: Site, expression: Expression, what: string): number | undefined {
  return asNumber(site, resolveSignal(site, expression), what);
}

/** A parameter file's `LIMIT`. */
export function checkLimit(context: Context, scope: Scope, { name, low, high, span }: StatementOf<'limit'>): void {
  const site = { context, scope, statement: name.text };
  const value = resolveNumber(site, { kind: 'name', name: name.text, span: name.span }, 'What `LIMIT` bounds');
  const [least, most] = [low, high].map((bound) => resolveNumber(site, bound, 'A bound'));
  if (value === undefined || least === undefined || most === undefined || (value >= least && value <= most)) return;
  const message = `\`${name.text}\` is ${value}, outside its limits of ${least} to ${most}.`;
  context.fail('out-of-range', span, message, 'Change the value, or widen the limits.');
}
