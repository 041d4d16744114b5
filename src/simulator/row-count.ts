import type { Circuit } from '../compiler/index.ts';
import { type Diagnostic, error } from '../language/diagnostic.ts';
import { MAX_EXPORTED_ROWS } from '../language/limits.ts';

export function checkRowCount({ design: { run } }: Circuit): Diagnostic | undefined {
  if (!run || run.stopSeconds / run.stepSeconds <= MAX_EXPORTED_ROWS) return undefined;
  const message = `The CSV would have more than ${MAX_EXPORTED_ROWS} rows.`;
  const hint = 'Raise `step`, which sets only the spacing of rows and not the accuracy.';
  return error('too-many-rows', run.span, message, hint);
}
