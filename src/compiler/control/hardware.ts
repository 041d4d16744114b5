import { type Diagnostic, error, note } from '../../language/diagnostic.ts';
import type { Chip, Peripheral } from '../../targets/peripheral.ts';
import type { Design, Instance } from '../design.ts';
import { leavesOf } from './domains.ts';
import { frozenWarning } from './frozen.ts';
import { isInterrupt } from './interrupts.ts';

function checkOutputsInUse(design: Design, peripherals: readonly Peripheral[], diagnostics: Diagnostic[]): void {
  const byName = new Map(peripherals.map(({ instance, outputs }) => [instance.name, outputs]));
  const roots = [
    ...[...design.instances.values()].flatMap(({ inputs }) => [...inputs.values()]),
    ...[...design.signals.values(), ...design.sinks].map(({ value }) => value),
    ...[...design.probes, ...design.measures].map(({ signal }) => signal),
  ];
  for (const leaf of roots.flatMap((root) => leavesOf(root))) {
    const output = leaf.kind === 'output' ? byName.get(leaf.instance)?.get(leaf.port) : undefined;
    if (output?.kind === 'unused') diagnostics.push(error('output-not-in-use', leaf.span, output.message, output.hint));
  }
}

/** For a setting that means nothing on the target. It is no error, so that one design can serve several. */
export function idleSetting({ params, span }: Instance, key: string, { target }: Design): Diagnostic {
  const message = `\`${key}\` has no effect on \`${target.id}\`.`;
  return note(
    'setting-ignored',
    params.get(key)?.span ?? span,
    message,
    'Leave it out, unless another target needs it.',
  );
}

/** Has the chip turn the design's hardware elements into register values. */
export function planHardware(design: Design, chip: Chip, diagnostics: Diagnostic[]): readonly Peripheral[] {
  const instances = [...design.instances.values()].filter(
    (instance) => instance.schema.peripheral && !isInterrupt(instance),
  );
  const lacking = instances.filter(({ schema }) => !chip.models.includes(schema.peripheral?.model as string));
  for (const { schema, span } of lacking) {
    const message = `Loopsmith has no model of \`${schema.id}\` for target \`${design.target.id}\`.`;
    diagnostics.push(
      error('target-unsupported', span, message, 'Use `target f28335`, or leave hardware elements out.'),
    );
  }
  if (lacking.length > 0) return [];

  for (const instance of instances) {
    for (const [name, setting] of instance.params) {
      if (setting.tunable) diagnostics.push(frozenWarning(instance, name, setting));
    }
    for (const { name, targets } of instance.schema.params) {
      const isIdle = targets && !targets.includes(design.target.id) && instance.params.get(name)?.span;
      if (isIdle) diagnostics.push(idleSetting(instance, name, design));
    }
  }
  const peripherals = chip.plan(instances, diagnostics);
  checkOutputsInUse(design, peripherals, diagnostics);
  return peripherals;
}
