import type { Signal } from '../compiler/design.ts';
import { PWM_COMMANDS } from '../compiler/devices.ts';
import { assign, constant } from '../compiler/ir/build.ts';
import type { RuntimeCall, Statement, Variable } from '../compiler/ir/nodes.ts';
import type { BasePart } from './base-part.ts';
import { onChip } from './calls.ts';
import type { Peripheral, Written } from './peripheral.ts';
import { optionalNumberOf } from './settings.ts';

/** A generator, as `start_pwm` and `stop_pwm` see it on any target. */
export interface Startable {
  readonly peripheral: Peripheral;
  readonly start: RuntimeCall;
  readonly stop: RuntimeCall;
  /** One for each module. */
  readonly switches: readonly { readonly command: Variable; readonly stopped: Written }[];
  readonly trip?: { readonly hasOneShot: boolean };
}

export function generatorOf<Generator extends Startable>(
  part: BasePart,
  generators: readonly Generator[],
): Generator | undefined {
  const instance = part.referent(
    'pwm',
    generators.map(({ peripheral }) => peripheral.instance),
    'PWM generator',
  );
  return generators.find(({ peripheral }) => peripheral.instance === instance);
}

export function planCommand(part: BasePart, generator: Startable, verb: keyof typeof PWM_COMMANDS): Peripheral {
  const { instance } = part;
  const { name } = generator.peripheral.instance;
  const input = instance.inputs.get('in') as Signal;
  if (verb === 'start' && generator.trip?.hasOneShot && input.kind === 'constant' && input.value > 0) {
    const message = `\`${instance.name}\` starts \`${name}\` in every sample that it runs in, which clears a one-shot trip at once.`;
    part.caution('trip-defeated', 'in', message, 'Give it a pulse, such as the first sample of a state.');
  }
  const command: Statement = onChip(
    generator[verb],
    ...generator.switches.flatMap(({ command: register, stopped }) => [
      assign(register, constant('i32', PWM_COMMANDS[verb])),
      assign(stopped.variable, constant('i32', Number(verb === 'stop'))),
    ]),
  );
  return part.finish(`${verb}s ${name}`, {
    writer: {
      rateHz: optionalNumberOf(instance, 'fs'),
      inputs: [input],
      types: ['bool'],
      write: (values) =>
        values.map((test) =>
          test.kind === 'constant' && test.value ? command : { kind: 'if', test, ifTrue: [command], ifFalse: [] },
        ),
      registers: generator.switches.map(({ stopped }) => stopped),
    },
  });
}
