/** The package's API: compile a circuit, then simulate it or generate its C. It needs neither the DOM nor Node. */

export { type Generated, type GenerateOptions, generate, type ProjectFile } from './codegen/index.ts';
export { generateSubcircuit, type SubcircuitChoice } from './codegen/subcircuit/index.ts';
export { type Discretized, type DiscretizeOptions, discretize } from './compiler/discretize/index.ts';
export { type CompileOptions, includedPaths } from './compiler/elaborate/index.ts';
export { type Circuit, type Compiled, compile } from './compiler/index.ts';
export type { ElementSchema } from './elements/schema.ts';
export type { TargetId } from './elements/target-ids.ts';
export { applyEdits } from './language/apply-edits.ts';
export { decodeText } from './language/decode-text.ts';
export type { Diagnostic, Fix, Severity, Span, TextEdit } from './language/diagnostic.ts';
export { renderDiagnostic, type Sources } from './language/render-diagnostic.ts';
export { decodeLink, encodeLink, type LinkContents, LinkError, type LinkOptions } from './link.ts';
export type { BodeRequest } from './simulator/analysis/bode/plan.ts';
export type { FrequencyResponse } from './simulator/analysis/bode/response.ts';
export { bode, simulate, startSimulation } from './simulator/embedded.ts';
export type { MeasureResult, Simulation, SimulationOptions, SimulationResult } from './simulator/result.ts';
