import { type Diagnostic, hasErrors } from '../language/diagnostic.ts';
import { MAX_ERRORS } from '../language/limits.ts';
import { chooseDomains } from './control/choose-domains.ts';
import { type Control, lowerControl } from './control/index.ts';
import { withWholeConstants } from './control/whole-constants.ts';
import type { Design } from './design.ts';
import { type CompileOptions, elaborate } from './elaborate/index.ts';
import { lowerPlant, type Plant } from './plant/index.ts';

export type { CompileOptions };

/** Ready to simulate or to generate C from. */
export interface Circuit {
  readonly design: Design;
  readonly control: Control;
  readonly plant: Plant;
}

export interface Compiled {
  readonly diagnostics: Diagnostic[];
  /** Absent if there is an error. */
  readonly circuit?: Circuit;
}

export function compile(source: string, options: CompileOptions = {}): Compiled {
  const { design: written, diagnostics: found } = elaborate(source, options);
  const diagnostics = [...found];
  const compiled = !written || hasErrors(diagnostics) ? { diagnostics } : lowerDesign(written, diagnostics);
  return { ...compiled, diagnostics: firstOfEachSeverity(compiled.diagnostics) };
}

function firstOfEachSeverity(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const counts = { error: 0, warning: 0, note: 0 };
  return diagnostics.filter(({ severity }) => ++counts[severity] <= MAX_ERRORS);
}

/** The stages after elaboration. They add to `diagnostics`. */
export function lowerDesign(written: Design, diagnostics: Diagnostic[] = []): Compiled {
  const design = chooseDomains(written);
  const control = lowerControl(design, diagnostics);
  if (hasErrors(diagnostics)) return { diagnostics };
  const plant = lowerPlant(withWholeConstants(design), control.boundary, diagnostics);
  return hasErrors(diagnostics) ? { diagnostics } : { diagnostics, circuit: { design, control, plant } };
}
