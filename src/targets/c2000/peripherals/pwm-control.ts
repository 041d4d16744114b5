import type { Signal } from '../../../compiler/design.ts';
import { PWM_COMMANDS } from '../../../compiler/devices.ts';
import { assign, constant } from '../../../compiler/ir/build.ts';
import type { Statement } from '../../../compiler/ir/nodes.ts';
import { onChip, runtimeCall, wholeReading } from '../../calls.ts';
import type { Peripheral } from '../../peripheral.ts';
import { optionalNumberOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';
import type { Generator } from './pwm.ts';

/** The elements that start a generator, stop it, or read its trip state. */

function generatorOf(part: Part, generators: readonly Generator[]): Generator | undefined {
  const instance = part.referent(
    'pwm',
    generators.map(({ peripheral }) => peripheral.instance),
    'PWM generator',
  );
  return generators.find(({ peripheral }) => peripheral.instance === instance);
}

function planCommand(part: Part, generator: Generator, verb: keyof typeof PWM_COMMANDS): Peripheral {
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

function planTripState(part: Part, { trip, peripheral }: Generator): Peripheral {
  const { name } = peripheral.instance;
  if (trip) {
    const feed = (value: string): string => `EPwm${trip.module}Regs.TZFLG.bit.OST = ${value};`;
    part.output('out', wholeReading(trip.flag, runtimeCall(`PS_IsPwm${trip.module}OneShotTZ`), feed));
  } else {
    part.fail('wrong-device', 'pwm', `\`${name}\` is an APWM generator, which has no trip zone.`, 'Use a `pwm1`.');
  }
  return part.finish(`the one-shot latch of ${name}`);
}

export function planPwmControls(board: Board, generators: readonly Generator[]): Peripheral[] {
  const each = (model: string, plan: (part: Part, generator: Generator) => Peripheral): Peripheral[] =>
    board.all(model).flatMap((instance) => {
      const part = new Part(instance, board);
      const generator = generatorOf(part, generators);
      return generator ? plan(part, generator) : [];
    });
  return [
    ...each('start_pwm', (part, generator) => planCommand(part, generator, 'start')),
    ...each('stop_pwm', (part, generator) => planCommand(part, generator, 'stop')),
    ...each('trip_zone_state', planTripState),
  ];
}
