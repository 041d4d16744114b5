import { type Diagnostic, warning } from '../../language/diagnostic.ts';
import { formatEngineering } from '../../language/number.ts';
import type { Instance } from '../design.ts';

/** Conductances that meet at a state are added in 16 digits, so at this ratio the smaller keeps three. */
const WIDEST_RATIO = 1e13;

/** Whether the two ever meet depends on the switches, so any such pair is reported. */
export function checkResistanceSpread(parts: readonly Instance[], diagnostics: Diagnostic[]): void {
  const resistances = parts
    .flatMap(({ name, schema, params, span }) =>
      schema.params.flatMap(({ name: key, unit }) => {
        const { value, span: written = span } = params.get(key) ?? {};
        return unit === 'Ohm' && typeof value === 'number' && value > 0 ? [{ name, ohms: value, span: written }] : [];
      }),
    )
    .sort((a, b) => a.ohms - b.ohms);
  const [least, greatest] = [resistances[0], resistances.at(-1)];
  if (!least || !greatest || greatest.ohms <= WIDEST_RATIO * least.ohms) return;
  const [small, large] = [least, greatest].map(({ name, ohms }) => `${formatEngineering(ohms, 'Ohm')} of \`${name}\``);
  const message = `Beside the ${small}, rounding may spoil the current through the ${large}.`;
  const hint = 'Write 0 for a negligible resistance, which is exact, and leave out a negligible leak.';
  diagnostics.push(warning('resistance-spread', least.span, message, hint));
}
