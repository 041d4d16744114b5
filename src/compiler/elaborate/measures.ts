import type { ExpectClause, StatementOf } from '../../language/ast.ts';
import { note, type Span, warning } from '../../language/diagnostic.ts';
import { didYouMean, listOf } from '../../language/near-miss.ts';
import { formatEngineering } from '../../language/number.ts';
import type { Expectation, Measure, Setting, Statistic } from '../design.ts';
import type { Context } from './context.ts';
import type { Run } from './directives.ts';
import { resolveNumber } from './params.ts';
import { resolveSignal, type Site } from './resolve.ts';
import { type Declared, readOptions } from './settings.ts';

export const STATISTICS: readonly Statistic[] = ['mean', 'rms', 'min', 'max', 'pp', 'at'];

export const INSTANT: readonly Declared[] = [{ name: 't', type: 'number', unit: 's', min: 0 }];
export const WINDOW: readonly Declared[] = [
  { name: 'from', type: 'number', unit: 's', min: 0, default: 0 },
  { name: 'to', type: 'number', unit: 's', above: 0, optional: true },
];

/** `3 * 0.1` is a hair over 0.3, and is still the end of a run that long. */
const ROUNDING = 1e-12;

/** Without a run a measure is checked, but has no window and is left out. */
export function readMeasure(site: Site, statement: StatementOf<'measure'>, run: Run | undefined): Measure | undefined {
  const { context } = site;
  const { name, value: call, span, expect } = statement;
  const expectation = expect && readExpectation(site, expect);
  const callee = call.kind === 'call' ? call.callee.text : '';
  const statistic = STATISTICS.find((known) => known === callee.toLowerCase());
  if (call.kind !== 'call' || !statistic) {
    const hint = didYouMean(callee, STATISTICS, 'Put any arithmetic inside it, as in `mean(v(out) * R1.i)`.');
    return context.fail('unknown-statistic', call.span, `A measure is one of ${listOf(STATISTICS, 'or')}.`, hint);
  }
  // With keys required, `max(a, 0)` cannot be taken for a window that starts at 0.
  const [subject, ...times] = call.args;
  if (!subject || subject.key || (statistic !== 'at' && times.some(({ key }) => !key))) {
    const form = statistic === 'at' ? 'at(signal, t: 5m)' : `${statistic}(signal, from: 1m, to: 2m)`;
    const message = `\`${statistic}\` measures one signal, which comes first; times follow with their keys.`;
    return context.fail('argument-count', call.span, message, `Write \`${form}\`.`);
  }
  const signal = resolveSignal(site, subject.value);
  const options = readOptions(site, statistic, call.callee.span, statistic === 'at' ? INSTANT : WINDOW, times);
  const window = options && run && fitWindow(context, name.text, options, run, call.span);
  return (
    signal && window && { name: name.text, span, statistic, signal, ...window, ...(expectation && { expectation }) }
  );
}

function fitWindow(
  context: Context,
  name: string,
  options: ReadonlyMap<string, Setting>,
  { settings: { stopSeconds }, writtenStopSeconds }: Run,
  span: Span,
): Pick<Measure, 'fromSeconds' | 'toSeconds'> | undefined {
  const seconds = (key: string): number | undefined => options.get(key)?.value as number | undefined;
  const format = (time: number): string => formatEngineering(time, 's');
  const instant = seconds('t');
  const from = instant ?? seconds('from') ?? 0;
  const to = instant ?? seconds('to');
  if (instant === undefined && to !== undefined && from >= to) {
    const message = `The window of \`${name}\` starts at ${format(from)} and ends at ${format(to)}.`;
    return context.fail('empty-window', span, message, 'Make `from` earlier than `to`.');
  }
  const fits = (stop: number): boolean =>
    (to === undefined || to <= stop * (1 + ROUNDING)) && (instant !== undefined || from < stop * (1 - ROUNDING));
  if (fits(stopSeconds)) {
    return { fromSeconds: Math.min(from, stopSeconds), toSeconds: Math.min(to ?? stopSeconds, stopSeconds) };
  }
  const cause = `${to === undefined ? 'starts at' : 'needs'} ${format(to ?? from)}, but the run stops at ${format(stopSeconds)}.`;
  if (!fits(writtenStopSeconds)) {
    return context.fail('window-outside-run', span, `\`${name}\` ${cause}`, 'Measure earlier, or raise `stop`.');
  }
  context.report(note('measure-left-out', span, `\`${name}\` is left out: it ${cause}`, 'Run for longer to get it.'));
  return undefined;
}

function readExpectation(site: Site, clause: ExpectClause): Expectation | undefined {
  const { span, percent } = clause;
  const value = resolveNumber(site, clause.value, 'The expected value');
  const bound = resolveNumber(site, clause.tolerance, 'The tolerance');
  if (value === undefined || bound === undefined) return undefined;
  if (bound < 0) {
    return site.context.fail(
      'out-of-range',
      clause.tolerance.span,
      'A tolerance cannot be negative.',
      'Remove the sign.',
    );
  }
  if (percent && value === 0 && bound > 0) {
    const hint = 'Give an absolute bound, such as `within 1m`.';
    site.context.report(warning('percent-of-zero', span, 'Any percentage of 0 is 0, so only an exact 0 passes.', hint));
  }
  return { value, tolerance: percent ? (Math.abs(value) * bound) / 100 : bound, span };
}
