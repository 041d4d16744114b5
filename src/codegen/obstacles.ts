import type { Instance } from '../compiler/design.ts';
import { type Diagnostic, error, note, warning } from '../language/diagnostic.ts';
import type { Source } from './project.ts';

/** Why a circuit that simulates may have no C, or C that does less than the simulation. */

function wayToDiscrete({ name, schema }: Instance): string {
  if (schema.twin) {
    const command = `loopsmith discretize FILE --block ${name} --fs 20k`;
    return `A DSP works in samples. Convert it to \`${schema.twin.id}\` in the editor, or with \`${command}\`.`;
  }
  if (schema.params.some((parameter) => parameter.name === 'fs')) {
    return 'If it belongs to the control, sample its inputs with `zoh(…, fs: …)`, or give it `fs`.';
  }
  return 'Sample its input with `zoh(…, fs: …)` and use discrete blocks, such as `integrator_z` or `filter_z`.';
}

function isContinuousBlock({ schema, pins, inputs }: Instance): boolean {
  return schema.model !== undefined && pins.size === 0 && inputs.size > 0;
}

function continuousBlocks({ design, control }: Source): Diagnostic[] {
  const hasTasks = control.tasks.length > 0;
  const found = [...design.instances.values()].filter(isContinuousBlock).map((instance) => {
    const { name, span } = instance;
    const message = `\`${name}\` works in continuous time, so it has no C${hasTasks ? ' and counts as part of the plant' : ''}.`;
    return (hasTasks ? note : error)('continuous-block', span, message, wayToDiscrete(instance));
  });
  if (hasTasks || found.length > 0) return found;
  const message = 'There is no C to write: C comes from sampled blocks whose results drive something or are probed.';
  return [
    error('nothing-to-generate', design.target.span, message, 'Add sampled control, and connect or probe its output.'),
  ];
}

function pinlessConnections({ design, control }: Source): Diagnostic[] {
  const target = `On \`${design.target.id}\` the program`;
  return control.tasks.flatMap(({ inputs, outputs }) => [
    ...inputs.flatMap(({ variable, signal, reading, isClock }) => {
      if (!signal || reading || isClock) return [];
      const message = `${target} cannot read \`${variable.name}\`: it is continuous, and passes through no A/D converter.`;
      return error('needs-adc', signal.span, message, 'Connect it to an `adc` or a `digital_in`, and use that result.');
    }),
    ...outputs.flatMap(({ variable, drives }) => {
      const message = `${target} computes \`${variable.name}\`, but no pin carries it to the plant.`;
      const hint = 'Pass it through a hardware element such as `pwm1`, unless it only serves the simulation.';
      return drives ? [warning('needs-output', drives.span, message, hint)] : [];
    }),
  ]);
}

export function findObstacles(source: Source, isFirmware: boolean): Diagnostic[] {
  return [
    ...continuousBlocks(source),
    ...(isFirmware ? pinlessConnections(source) : []),
    ...source.control.peripherals.flatMap(({ cautions = [] }) => cautions),
  ];
}
