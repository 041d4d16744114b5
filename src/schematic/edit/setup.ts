import { readSheet } from '../read/index.ts';
import { textOf } from '../read/syntax.ts';
import type { Sheet } from '../sheet.ts';
import { checkValue } from './parts.ts';
import { adding, edited, insertion } from './text.ts';

/** The two settings of a circuit that belong to no part. */

function find({ source }: Sheet) {
  const top = readSheet(source);
  const run = top.statements.find((statement) => statement.kind === 'simulate');
  const stop = run?.args.find(({ key }, index) => (key ? key.text.toLowerCase() === 'stop' : index === 0))?.value;
  return { top, run, stop, target: top.statements.find((statement) => statement.kind === 'target') };
}

export function readSetup(sheet: Sheet): { stop: string; target: string } {
  const { stop, target } = find(sheet);
  return { stop: stop ? textOf(sheet.source, stop) : '', target: target?.id.text.toLowerCase() ?? 'none' };
}

export function setStopTime(sheet: Sheet, text: string): Sheet {
  checkValue(text);
  const { top, run, stop } = find(sheet);
  if (stop) return edited(sheet, [{ span: stop.span, text }]);
  if (!run) return edited(sheet, [adding(top, [`simulate(stop: ${text})`], ['target'])]);
  const start = sheet.source.indexOf('(', run.span.start) + 1;
  return edited(sheet, [insertion(start, `stop: ${text}${run.args.length > 0 ? ', ' : ''}`)]);
}

export function setTarget(sheet: Sheet, id: string): Sheet {
  const { top, target } = find(sheet);
  return edited(sheet, [target ? { span: target.id.span, text: id } : adding(top, [`target ${id}`], ['simulate'])]);
}
