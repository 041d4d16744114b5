import type { Span } from '../../language/diagnostic.ts';
import { visitStatements } from '../ir/walk.ts';
import type { Control } from './program.ts';

export interface RateSpan {
  readonly span: Span;
  readonly hertz: number;
}

/** The rate at which each block and signal of the text runs. */
export function rateSpans({ tasks }: Control): RateSpan[] {
  const rates: RateSpan[] = [];
  for (const { body, nominalHz } of tasks) {
    visitStatements(body, ({ origin }) => {
      if (origin && !origin.file) rates.push({ span: origin, hertz: nominalHz });
    });
  }
  return rates;
}
