import type { StatementOf } from '../../language/ast.ts';
import type { Expression } from '../../language/expression.ts';
import type { Knob, KnobRange } from '../design.ts';
import type { Context } from './context.ts';
import { resolveNumber } from './params.ts';
import type { Site } from './resolve.ts';
import { type Scope, spanIn } from './scope.ts';
import { type Declared, readOptions } from './settings.ts';

/** A param's `range`, which gives it a slider, and its tolerance, which a Monte Carlo sweep draws from. */

export const RANGE: readonly Declared[] = [
  { name: 'from', type: 'number' },
  { name: 'to', type: 'number' },
  { name: 'step', type: 'number', above: 0, optional: true },
  { name: 'scale', type: 'enum', options: ['linear', 'log'], default: 'linear' },
];

/** The circuit's own numeric params, in the order of the text. They must have their values. */
export function readKnobs(context: Context, scope: Scope): Knob[] {
  return [...scope.definitions].flatMap(([name, definition]) => {
    const value = scope.values.get(name);
    if (definition.kind !== 'param' || value?.kind !== 'signal' || value.signal.kind !== 'param') return [];
    const { statement } = definition;
    const site = { context, scope, statement: name };
    const range = readRange(site, statement);
    const unit = literalOf(statement.value)?.unit;
    const knob = { name, value: value.signal.value, span: statement.value.span, hasTolerance: !!statement.tolerance };
    return [{ ...knob, ...(unit && { unit }), ...(range && { range }) }];
  });
}

/** False, with a report, if the statement has a range or a tolerance where neither can work. */
export function checkKnob({ context, scope }: Site, statement: StatementOf<'param'>, isNumber: boolean): boolean {
  if (!(statement.range || statement.tolerance) || (isNumber && scope.prefix === '')) return true;
  const [what, hint] = isNumber
    ? ['inside a subcircuit', 'Declare it outside, and pass it in.']
    : ['that is not a number', 'Remove the `range` or `within`.'];
  context.fail('bad-range', spanIn(scope, statement), `A param ${what} cannot have a range or a tolerance.`, hint);
  return false;
}

/** How far a param may stray from `nominal`, either way. */
export function readTolerance(site: Site, { tolerance }: StatementOf<'param'>, nominal: number): number {
  const bound = tolerance && resolveNumber(site, tolerance.bound, 'The tolerance');
  if (!tolerance || bound === undefined) return 0;
  if (bound < 0)
    site.context.fail('out-of-range', tolerance.bound.span, 'A tolerance cannot be negative.', 'Remove the sign.');
  return tolerance.percent ? (Math.abs(nominal) * bound) / 100 : bound;
}

function literalOf(written: Expression): Extract<Expression, { kind: 'number' }> | undefined {
  const unsigned = written.kind === 'unary' && '+-'.includes(written.operator) ? written.operand : written;
  return unsigned.kind === 'number' ? unsigned : undefined;
}

function readRange(site: Site, { range, value }: StatementOf<'param'>): KnobRange | undefined {
  const options = range && readOptions(site, 'range', range.span, RANGE, range.args);
  if (!range || !options) return undefined;
  const fail = (message: string, hint: string): undefined => site.context.fail('bad-range', range.span, message, hint);
  const [from = 0, to = 0, step] = ['from', 'to', 'step'].map((key) => options.get(key)?.value as number | undefined);
  const isLogarithmic = options.get('scale')?.value === 'log';
  if (!literalOf(value)) {
    return fail(
      'A slider rewrites the value, so that must be a plain number.',
      'Put the range on a param that it uses.',
    );
  }
  if (from >= to) return fail(`This range runs from ${from} to ${to}.`, 'Put the lower end first.');
  if (isLogarithmic && from <= 0) return fail('A logarithmic range must start above 0.', 'Raise its lower end.');
  if (step !== undefined && isLogarithmic) return fail('A logarithmic range has no even steps.', 'Remove `step`.');
  if (step !== undefined && step > to - from) return fail('The step is wider than the range.', 'Make it smaller.');
  return { from, to, isLogarithmic, ...(step !== undefined && { step }) };
}
