import { type Diagnostic, hasErrors } from '../language/diagnostic.ts';
import { locate, renderDiagnostic, type Sources } from '../language/render-diagnostic.ts';
import { EXIT } from './failure.ts';
import { printError, printOut } from './print.ts';

export function printDiagnostics(diagnostics: readonly Diagnostic[], sources: Sources): void {
  for (const diagnostic of diagnostics) printError(renderDiagnostic(diagnostic, sources));
}

/** One JSON object: the given fields, then `diagnostics`. */
export function printJson(fields: object, diagnostics: readonly Diagnostic[], sources: Sources): void {
  const located = diagnostics.map(({ span, ...diagnostic }) => ({ ...diagnostic, ...locate(span, sources) }));
  printOut(JSON.stringify({ ...fields, diagnostics: located }, undefined, 2));
}

export function exitStatusOf(diagnostics: readonly Diagnostic[]): number {
  // Only the compiler can tell that `--set` names no param, but the mistake is on the command line.
  if (diagnostics.some(({ code }) => code === 'unknown-param')) return EXIT.usage;
  return hasErrors(diagnostics) ? EXIT.fault : EXIT.fine;
}
