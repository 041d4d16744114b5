import { unitSymbol } from '../src/elements/describe.ts';
import { formatEngineering } from '../src/language/number.ts';

const DEFAULT_DIGITS = 5;

export function formatQuantity(value: number, unit: string | undefined, digits = DEFAULT_DIGITS): string {
  // A duty or a count has no unit to carry a prefix: 0.5 and 4095, not 500m and 4.095k.
  if (!unit && Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5) return String(Number(value.toPrecision(digits)));
  return formatEngineering(value, unitSymbol(unit), digits);
}
