/** The library: compile a circuit, then simulate it or generate its C. It needs neither the DOM nor Node. */

export { generate } from './codegen/index.ts';
export { generateSubcircuit, SUBCIRCUIT_FORMS, type SubcircuitChoice } from './codegen/subcircuit/index.ts';
export type { Design } from './compiler/design.ts';
export { type Discretized, type DiscretizeOptions, discretize } from './compiler/discretize/index.ts';
export { type CompileOptions, includedPaths } from './compiler/elaborate/index.ts';
export { type Circuit, compile } from './compiler/index.ts';
export { csvHeader, csvRows } from './csv.ts';
export { builtInRegistry } from './elements/registry.ts';
export type { ElementSchema, Registry } from './elements/schema.ts';
export { TARGET_IDS, type TargetId } from './elements/target-ids.ts';
export { applyEdits } from './language/apply-edits.ts';
export { decodeText } from './language/decode-text.ts';
export {
  type Diagnostic,
  type Fix,
  hasErrors,
  type Severity,
  type Span,
  type TextEdit,
} from './language/diagnostic.ts';
export { formatEngineering } from './language/number.ts';
export { locate, renderDiagnostic, type Sources } from './language/render-diagnostic.ts';
export { decodeLink, encodeLink, type LinkContents, LinkError, type LinkOptions } from './link.ts';
export { bode } from './simulator/analysis/bode/index.ts';
export type { BodeRequest } from './simulator/analysis/bode/plan.ts';
export type { FrequencyResponse } from './simulator/analysis/bode/response.ts';
export { fitFormats } from './simulator/fit-formats.ts';
export { simulate, startSimulation } from './simulator/index.ts';
export type { Range } from './simulator/ranges.ts';
export type { MeasureResult, Simulation, SimulationOptions, SimulationResult } from './simulator/result.ts';
