import { finish } from '../work.ts';
import { type BodeRequest, planBode } from './plan.ts';
import { measurePoint } from './point.ts';
import { refineMargins } from './refine.ts';
import { assembleResponse, type FrequencyResponse } from './response.ts';

/** Measures a frequency response in one go. The command line and the playground share its points among workers. */
export function bode(request: BodeRequest, core: WebAssembly.Module): FrequencyResponse {
  const { plan, diagnostics } = finish(planBode(request, core));
  if (!plan) return { rows: [], margins: {}, diagnostics };
  const points = request.hertz.map((hertz) => finish(measurePoint(plan, hertz, core)));
  const response = assembleResponse(plan, points, finish(refineMargins(plan, points, core)));
  return { ...response, diagnostics: [...diagnostics, ...response.diagnostics] };
}
