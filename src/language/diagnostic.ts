/** UTF-16 offsets into the source; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** An included file's name; absent for the circuit itself. */
  readonly file?: string;
}

/** Stands for the circuit as a whole. */
export const NOWHERE: Span = { start: 0, end: 0 };

export type Severity = 'error' | 'warning' | 'note';

/** Puts `text` in the place of a span. An empty span inserts. */
export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** One action that the editor offers. Its edits do not overlap, and their spans are in the text as it was compiled. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

export interface Diagnostic {
  readonly severity: Severity;
  /** Stable, in kebab-case. */
  readonly code: string;
  readonly span: Span;
  /** The cause. */
  readonly message: string;
  /** The way out. */
  readonly hint: string;
  readonly fixes?: readonly Fix[];
}

const withSeverity =
  (severity: Severity) =>
  (code: string, span: Span, message: string, hint: string): Diagnostic => ({ severity, code, span, message, hint });

export const error = withSeverity('error');
export const warning = withSeverity('warning');
export const note = withSeverity('note');

/** Where the manual explains a code, from the site's root. */
export function routeOfCode(code: string): string {
  return `errors/#${code}`;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}
