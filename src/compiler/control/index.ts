import { type Diagnostic, hasErrors } from '../../language/diagnostic.ts';
import { chipOf } from '../../targets/chips.ts';
import type { Chip, Pin } from '../../targets/peripheral.ts';
import type { Design } from '../design.ts';
import { typeNamed } from '../ir/types.ts';
import { findDomains } from './domains.ts';
import { checkRegions, checkVariables } from './event-rules.ts';
import { fillTasks } from './fill-tasks.ts';
import { Gauges } from './gauges.ts';
import { planHardware } from './hardware.ts';
import { idleTypes } from './idle-types.ts';
import { planInterrupts } from './interrupts.ts';
import { layOut } from './layout.ts';
import { findObserved } from './observations.ts';
import type { Control, Task } from './program.ts';
import { findRates, type Pace, type Sampled } from './rate-graph.ts';
import { Regions } from './regions.ts';
import { schedule } from './schedule.ts';
import { withLastingValues } from './switching.ts';
import { startHandler, startTask, type TaskDraft } from './task-draft.ts';
import { tidy } from './tidy.ts';
import { Wiring } from './wiring.ts';

export type { Control } from './program.ts';

function finish(
  { timing, readings, units, transitions, copies: _, ...parts }: TaskDraft,
  diagnostics: Diagnostic[],
): Task {
  const body = withLastingValues(schedule(units, transitions, diagnostics), [...parts.publish, ...parts.report]);
  return { ...timing, ...parts, entry: '', body: [...readings, ...body] };
}

/** Each stage needs the one before it to have succeeded. */
function runStages(design: Design, chip: Chip, diagnostics: Diagnostic[]): Control | undefined {
  const peripherals = planHardware(design, chip, diagnostics);
  if (hasErrors(diagnostics)) return undefined;

  const domains = findDomains(design, peripherals);
  const regions = new Regions(design);
  const handlers = planInterrupts(design, peripherals, diagnostics);
  diagnostics.push(...checkRegions(design, domains, regions), ...idleTypes(design, domains));
  if (hasErrors(diagnostics)) return undefined;

  const { observations, pins } = findObserved(design, domains, peripherals);
  const rates = findRates(design, domains, regions, peripherals, observations, diagnostics);
  if (hasErrors(diagnostics)) return undefined;

  const drafts = new Map<Pace, TaskDraft>();
  for (const [handler, sources] of handlers) drafts.set(handler, startHandler({ name: handler.name, sources }));
  for (const [owner, rateHz] of rates) {
    if (typeof rateHz !== 'number') continue;
    const { span } = 'span' in owner ? owner : owner.signal;
    if (!drafts.has(rateHz)) drafts.set(rateHz, startTask(rateHz, span, chip, peripherals, diagnostics));
  }
  const taskOf = (owner: Sampled): TaskDraft => drafts.get(rates.get(owner) as Pace) as TaskDraft;
  diagnostics.push(...checkVariables(design, domains, regions, taskOf));
  const wiring = new Wiring(design, domains, typeNamed(design.target.type ?? chip.defaultType), diagnostics);
  const observed = fillTasks(
    { design, chip, domains, regions, wiring, taskOf, diagnostics },
    peripherals,
    observations,
  );
  const gauges = new Gauges(design);
  for (const draft of drafts.values()) gauges.fit(draft);
  const scheduled = [...drafts.values()].map((draft) => finish(draft, diagnostics));
  if (hasErrors(diagnostics)) return undefined;

  const tasks = tidy(scheduled)
    .sort((a, b) => b.rateHz - a.rateHz)
    .map((task, index) => ({ ...task, entry: `task${index}` }));
  const held = new Map(
    [...observed].flatMap(([{ nodes }, variable]) => nodes.map((node) => [node, variable] as const)),
  );
  const driven = new Map(pins.map((pin) => [pin, domains.hardwareOutput(pin) as Pin]));
  const timings = new Map([...rates.keys()].map((owner) => [owner.name, taskOf(owner).timing]));
  const timed = peripherals.map((item) => ({ ...item, ...item.onceTimed?.((owner) => taskOf(owner).timing.rateHz) }));
  if (hasErrors(diagnostics)) return undefined;
  return { ...layOut(tasks, timed, { held, pins: driven }, chip.clockHz), timings, types: wiring.types() };
}

/** Lowers the sampled part of a design. After an error the result is empty. */
export function lowerControl(design: Design, diagnostics: Diagnostic[]): Control {
  const chip = chipOf(design);
  const found: Diagnostic[] = [];
  const control = runStages(design, chip, found);
  // A constant or a setting is reported wherever it is used.
  const distinct = new Map(found.map((item) => [`${item.span.start} ${item.message}`, item]));
  for (const diagnostic of distinct.values()) diagnostics.push(diagnostic);
  return (
    control ?? {
      ...layOut([], [], { held: new Map(), pins: new Map() }, chip.clockHz),
      timings: new Map(),
      types: new Map(),
    }
  );
}
