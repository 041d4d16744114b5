import { type Diagnostic, hasErrors } from '../language/diagnostic.ts';
import { locate, renderDiagnostic, type Sources } from '../language/render-diagnostic.ts';
import { EXIT, entryLine } from './failure.ts';
import { printError, printOut } from './print.ts';

export function printDiagnostics(diagnostics: readonly Diagnostic[], sources: Sources): void {
  const linked = new Set<string>();
  for (const diagnostic of diagnostics) {
    printError(renderDiagnostic(diagnostic, sources));
    if (!linked.has(diagnostic.code)) printError(entryLine(diagnostic.code));
    linked.add(diagnostic.code);
  }
}

/** Diagnostics as JSON has them. */
export function locateAll(diagnostics: readonly Diagnostic[], sources: Sources): object[] {
  return diagnostics.map(({ span, ...diagnostic }) => ({ ...diagnostic, ...locate(span, sources) }));
}

/** One JSON object: the given fields, then `diagnostics`. */
export function printJson(fields: object, diagnostics: readonly Diagnostic[], sources: Sources): void {
  printOut(JSON.stringify({ ...fields, diagnostics: locateAll(diagnostics, sources) }, undefined, 2));
}

export function exitStatusOf(diagnostics: readonly Diagnostic[]): number {
  // Only the compiler can tell that `--set` names no param, or `--probe` no probe, but the mistake is on the command line.
  if (diagnostics.some(({ code }) => code === 'unknown-param' || code === 'unknown-probe')) return EXIT.usage;
  return hasErrors(diagnostics) ? EXIT.fault : EXIT.fine;
}
