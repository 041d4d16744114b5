import { runtimeCall, wholeReading } from '../../calls.ts';
import type { Peripheral } from '../../peripheral.ts';
import { generatorOf, planCommand } from '../../start-stop.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';
import type { Generator } from './pwm.ts';

/** The elements that start a generator, stop it, or read its trip state. */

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
