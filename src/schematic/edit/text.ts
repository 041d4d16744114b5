import { applyEdits } from '../../language/apply-edits.ts';
import type { Statement } from '../../language/ast.ts';
import type { Span, TextEdit } from '../../language/diagnostic.ts';
import { readSheet } from '../read/index.ts';
import { keyOfArgument } from '../read/syntax.ts';
import type { Call, Part, Sheet, Template } from '../sheet.ts';

/** The small changes of text that every edit is made of. An edit takes a sheet and returns the next one. */

/** An edit that cannot be made. Its message says why, and what to do instead. */
export class EditRefused extends Error {}

export const edited = ({ source, path }: Pick<Sheet, 'source' | 'path'>, edits: readonly TextEdit[]): Sheet =>
  edits.length === 0 ? readSheet(source, path) : readSheet(applyEdits(source, edits), path);

export const insertion = (at: number, text: string): TextEdit => ({ span: { start: at, end: at }, text });

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** A stretch of the text, with those of the edits that lie in it. Of edits that nest, the first outermost counts. */
export function rewritten(source: string, span: Span, edits: readonly TextEdit[]): string {
  const own = edits.filter((edit) => contains(span, edit.span));
  return applyEdits(source.slice(0, span.end), outermost(own)).slice(span.start);
}

export const outermost = (edits: readonly TextEdit[]): TextEdit[] =>
  edits.filter(({ span }, index) =>
    edits.every((other, at) => !contains(other.span, span) || (at >= index && contains(span, other.span))),
  );

export function partOf(sheet: Sheet, id: string): Part {
  const part = sheet.parts.find((candidate) => candidate.id === id);
  if (!part) throw new EditRefused(`\`${id}\` is no longer in the circuit.`);
  return part;
}

export const statementOf = (sheet: Sheet, part: Part): Statement | undefined =>
  sheet.statements.find(({ span }) => contains(span, part.span));

const lineStart = (source: string, offset: number): number =>
  offset === 0 ? 0 : source.lastIndexOf('\n', offset - 1) + 1;

function lineEnd(source: string, offset: number): number {
  const index = source.indexOf('\n', offset);
  return index < 0 ? source.length : index;
}

/** Takes the line too if nothing else is on it. A comment beside it stays. */
export function removal(source: string, { start, end }: Span): TextEdit {
  const [from, to] = [lineStart(source, start), lineEnd(source, end)];
  const isAlone = `${source.slice(from, start)}${source.slice(end, to)}`.trim() === '';
  if (isAlone) return { span: { start: from, end: Math.min(to + 1, source.length) }, text: '' };
  return { span: { start, end: end + (/^[ \t]*/.exec(source.slice(end, to))?.[0].length ?? 0) }, text: '' };
}

/** New lines at the end of a level. */
export function appending(
  { source, span, path }: Pick<Sheet, 'source' | 'span' | 'path'>,
  lines: readonly string[],
): TextEdit {
  const indent = '  '.repeat(path.length);
  const text = lines.map((line) => `${indent}${line}\n`).join('');
  const from = lineStart(source, span.end);
  const endsWithBreak = from >= span.start && source.slice(from, span.end).trim() === '';
  return endsWithBreak ? insertion(from, text) : insertion(span.end, `\n${text}${indent.slice(2)}`);
}

/** New lines after the level's last statement of one of these kinds, or else at its end. */
export function adding(sheet: Sheet, lines: readonly string[], kinds: readonly string[] = ['assignment']): TextEdit {
  const { source, statements, span } = sheet;
  const last = statements.findLast(({ kind }) => kinds.includes(kind));
  const end = last && lineEnd(source, last.span.end);
  if (!last || end === undefined || end > span.end || !/^\s*(\/\/.*)?$/s.test(source.slice(last.span.end, end))) {
    return appending(sheet, lines);
  }
  const indent = /^[ \t]*/.exec(source.slice(lineStart(source, last.span.start)))?.[0] ?? '';
  return insertion(end, lines.map((line) => `\n${indent}${line}`).join(''));
}

/** Removes some items of a list with their commas, and nothing else: comments among them stay. */
export function removingItems(
  source: string,
  items: readonly Span[],
  isRemoved: (index: number) => boolean,
): TextEdit[] {
  const lastKept = items.findLastIndex((_, index) => !isRemoved(index));
  return items.flatMap((span, index): TextEdit[] => {
    const next = items[index + 1];
    const gap = source.slice(
      span.end,
      next?.start ?? span.end + (/^\s*,/.exec(source.slice(span.end))?.[0].length ?? 0),
    );
    const losesComma = isRemoved(index) || (index === lastKept && next !== undefined);
    if (!losesComma) return [];
    const rest = /\/[/*]/.test(gap)
      ? gap.replace(/\/\/.*|\/\*[\s\S]*?\*\/|,/g, (match) => (match === ',' ? '' : match))
      : '';
    return [{ span: { start: isRemoved(index) ? span.start : span.end, end: span.end + gap.length }, text: rest }];
  });
}

/** Gives one argument of a call a new text, or removes it. */
export function settingArgument(source: string, part: Part, key: string, text: string | undefined): TextEdit[] {
  const [template, call] = [part.template as Template, part.expression as Call];
  const keys = call.args.map((_, index) => keyOfArgument(template, call, index)?.name);
  const index = keys.indexOf(key);
  const given = call.args[index];
  if (text === undefined) {
    const spans = call.args.map((argument) => ({
      start: (argument.key ?? argument.value).span.start,
      end: argument.value.span.end,
    }));
    // Those after it lose their places, so they need their keys.
    const keying = call.args.flatMap((argument, later) =>
      given && later > index && !argument.key ? [insertion(argument.value.span.start, `${keys[later]}: `)] : [],
    );
    return [...removingItems(source, spans, (at) => at === index), ...keying];
  }
  if (given) return [{ span: given.value.span, text }];
  const position = template.keys.findIndex(({ name }) => name === key);
  const positional = call.args.filter((argument) => !argument.key);
  const isPlain = position === positional.length && (template.keys[position]?.kind === 'pin' || key === 'in');
  const argument = isPlain ? text : `${key}: ${text}`;
  const rank = (name: string | undefined): number => template.keys.findIndex((known) => known.name === name);
  const before = call.args.findLast((earlier, at) => !earlier.key || (!isPlain && rank(keys[at]) < position));
  if (before) return [insertion(before.value.span.end, `, ${argument}`)];
  return [insertion(source.indexOf('(', call.callee.span.end) + 1, call.args.length > 0 ? `${argument}, ` : argument)];
}

/** Every word of the file counts as taken, so a new name can neither hide another nor differ from it only in case. */
export function nameMaker(source: string): (stem: string) => string {
  const taken = new Set(source.toLowerCase().match(/\w+/g));
  return (stem) => {
    const base = /\d$/.test(stem) ? `${stem}_` : stem;
    let count = 1;
    while (taken.has(`${base}${count}`.toLowerCase())) count++;
    taken.add(`${base}${count}`.toLowerCase());
    return `${base}${count}`;
  };
}

export function checkName(name: string): void {
  if (/^[A-Za-z_]\w*$/.test(name) && !/^(true|false)$/i.test(name)) return;
  throw new EditRefused(`\`${name}\` is not a name. Use letters, digits and \`_\`, and start with a letter.`);
}
