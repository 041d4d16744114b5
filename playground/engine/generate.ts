import { generate } from '../../src/codegen/index.ts';
import { generateSubcircuit } from '../../src/codegen/subcircuit/index.ts';
import { offerConversions } from '../../src/compiler/discretize/offers.ts';
import type { Circuit } from '../../src/compiler/index.ts';
import { error } from '../../src/language/diagnostic.ts';
import { errorText } from '../error-text.ts';
import type { GeneratedCode, RunJob } from './protocol.ts';

/** A defect in the C generator must not cost the user the simulation too. */
export function generateOrReport(circuit: Circuit, { project: { name, source }, subcircuit }: RunJob): GeneratedCode {
  try {
    const subcircuits = [...circuit.design.subcircuits.keys()];
    if (subcircuit) return { ...generateSubcircuit(circuit, subcircuit), subcircuits };
    const generated = generate(circuit, { name, withOrigins: true });
    return { ...generated, subcircuits, diagnostics: offerConversions(generated.diagnostics, source, circuit) };
  } catch (thrown) {
    const message = `The C generator failed: ${errorText(thrown)}`;
    const hint = 'This is a defect in Loopsmith. Please report it, with a link to the circuit.';
    return { files: [], diagnostics: [error('internal-error', { start: 0, end: 0 }, message, hint)] };
  }
}
