import { type Diagnostic, error, type Span } from '../../language/diagnostic.ts';
import { MAX_PLANT_COLUMNS, MAX_PLANT_PARTS, MAX_PLANT_UNKNOWNS } from '../../language/limits.ts';
import type { Boundary } from '../boundary.ts';
import type { Design, Signal } from '../design.ts';
import { assemble, type Observed } from './assemble.ts';
import { constant, keyOf } from './form.ts';
import { Lowering } from './lowering.ts';
import { checkShafts } from './nets.ts';
import type { Owner, Plant } from './plant.ts';
import { PlantError } from './plant-error.ts';
import { checkResistanceSpread } from './resistance-spread.ts';

export type { Plant } from './plant.ts';

/** Everything that runs in continuous time, as one switched linear system with nonlinear feedback terms. */
export function lowerPlant(design: Design, boundary: Boundary, diagnostics: Diagnostic[]): Plant {
  const lowering = new Lowering(design, boundary);
  const { system, algebra } = lowering;

  const attempt = <T>(owner: Owner, work: () => T): T | undefined => {
    try {
      return system.within(owner, work);
    } catch (thrown) {
      diagnostics.push(diagnosticOf(thrown, owner.span));
      return undefined;
    }
  };

  const parts = [...design.instances.values()].filter(({ schema }) => schema.model);
  checkShafts(parts, diagnostics);
  // Writing out the equations of a vast network only to count them would take minutes.
  const excess = parts[MAX_PLANT_PARTS];
  if (excess) diagnostics.push(tooLarge(parts.length, MAX_PLANT_PARTS, 'parts', excess.span));
  else for (const part of parts) attempt(part, () => lowering.model(part.name).addEquations());

  const observed: Observed[] = [];
  const observe = (name: string, signal: Signal): number => {
    const owner = { name, span: signal.span };
    const form = attempt(owner, () => algebra.form(lowering.lower(signal))) ?? constant(0);
    return system.shared(`observed ${keyOf(form)}`, () => observed.push({ owner, form }) - 1);
  };
  const probes = design.probes.map(({ label, signal }) => observe(label, signal));
  const measures = design.measures.map(({ name, signal }) => observe(name, signal));
  const taps = boundary.tasks.map((task) =>
    task.taps.map((tap) => observe(tap.converter?.label ?? 'a sampled input', tap.signal)),
  );
  const deviceSignals = boundary.devices.map(({ signals }) => signals.map((signal) => observe('an input pin', signal)));

  lowering.nets.finish(diagnostics);
  const plant = { ...assemble(lowering, observed), probes, measures, taps, deviceSignals };
  if (plant.stateCount > 0) checkResistanceSpread(parts, diagnostics);
  checkSize(plant, parts.at(-1)?.span ?? design.target.span, diagnostics);
  return plant;
}

function diagnosticOf(thrown: unknown, span: Span): Diagnostic {
  if (thrown instanceof PlantError) return error(thrown.code, thrown.span ?? span, thrown.message, thrown.hint);
  if (!(thrown instanceof RangeError)) throw thrown;
  const message = 'This depends on a chain of continuous signals that is too long to follow.';
  return error('plant-too-large', span, message, 'Merge steps of the chain, or sample it with `zoh`.');
}

function checkSize(plant: Plant, span: Span, diagnostics: Diagnostic[]): void {
  const sizes = [
    [plant.unknownCount, MAX_PLANT_UNKNOWNS, 'voltages and currents'],
    [plant.initial.length, MAX_PLANT_COLUMNS, 'states, sources and held signals'],
  ] as const;
  for (const [count, limit, what] of sizes) {
    if (count > limit) diagnostics.push(tooLarge(count, limit, what, span));
  }
}

function tooLarge(count: number, limit: number, what: string, span: Span): Diagnostic {
  const message = `The power stage has ${count} ${what}; the solver takes ${limit}.`;
  return error('plant-too-large', span, message, 'Lump parts that act as one, or simulate it in pieces.');
}
