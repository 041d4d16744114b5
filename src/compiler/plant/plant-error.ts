import type { Span } from '../../language/diagnostic.ts';

/** Abandons one statement. The innermost expression of the user's that it passes through gives it a span. */
export class PlantError extends Error {
  readonly code: string;
  readonly hint: string;
  span: Span | undefined;

  constructor(code: string, message: string, hint: string) {
    super(message);
    this.code = code;
    this.hint = hint;
  }
}
