import { CodeError } from '../../language/c/code-error.ts';
import type { Diagnostic } from '../../language/diagnostic.ts';
import { MAX_ARRAY_ELEMENTS_IN_ALL } from '../../language/limits.ts';
import type { Arithmetic } from '../arithmetic/value.ts';

/** The blocks of one compilation share their list of diagnostics, and so it stands for the compilation here. */
const reservedElements = new WeakMap<readonly Diagnostic[], number>();

/** Counts an array before it is filled, because a few lines can ask for gigabytes. */
export function reserveArray(length: number, { diagnostics, owner }: Arithmetic): void {
  const total = (reservedElements.get(diagnostics) ?? 0) + length;
  reservedElements.set(diagnostics, total);
  if (total <= MAX_ARRAY_ELEMENTS_IN_ALL) return;
  const message = `With those of \`${owner}\`, the control's arrays have more than ${MAX_ARRAY_ELEMENTS_IN_ALL} elements.`;
  throw new CodeError('array-length', message, 'Shorten the longest buffers and tables.');
}
