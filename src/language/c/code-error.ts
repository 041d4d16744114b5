import type { Span } from '../diagnostic.ts';

/** Ends the reading of one piece of C. Whoever owns the piece turns it into a diagnostic. */
export class CodeError extends Error {
  readonly code: string;
  readonly hint: string;
  /** Within the piece. */
  span?: Span;

  constructor(code: string, message: string, hint: string, span?: Span) {
    super(message);
    this.code = code;
    this.hint = hint;
    this.span = span;
  }
}

/** Places an error that does not yet know where it is. */
export function located<Result>(span: Span, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof CodeError) thrown.span ??= span;
    throw thrown;
  }
}
