import type { Circuit } from '../compiler/index.ts';
import coreBase64 from '../generated/core-base64.ts';
import { bode as bodeOn } from './analysis/bode/index.ts';
import type { BodeRequest } from './analysis/bode/plan.ts';
import type { FrequencyResponse } from './analysis/bode/response.ts';
import { simulate as simulateOn, startSimulation as startOn } from './index.ts';
import type { Simulation, SimulationOptions, SimulationResult } from './result.ts';

/** The simulator with its core built in, for the package. The front ends load core.wasm themselves, which is quicker. */

let compiledCore: WebAssembly.Module | undefined;

function core(): WebAssembly.Module {
  compiledCore ??= new WebAssembly.Module(Uint8Array.from(atob(coreBase64), (byte) => byte.charCodeAt(0)));
  return compiledCore;
}

/** Runs to the end without a pause. */
export function simulate(circuit: Circuit, options?: SimulationOptions): SimulationResult {
  return simulateOn(circuit, core(), options);
}

/** A run that the caller advances, and so can pause or abandon. */
export function startSimulation(circuit: Circuit, options?: SimulationOptions): Simulation {
  return startOn(circuit, core(), options);
}

/** Measures a frequency response at the circuit's `inject` element. */
export function bode(request: BodeRequest): FrequencyResponse {
  return bodeOn(request, core());
}
