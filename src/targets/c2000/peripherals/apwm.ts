import type { Instance, Signal } from '../../../compiler/design.ts';
import type { Expression } from '../../../compiler/ir/nodes.ts';
import { type Actions, CARRIER_ACTIONS, encodeActions } from '../../actions.ts';
import { onChip, readRegister, runtimeCall, writtenRegister } from '../../calls.ts';
import type { Device, Pacer } from '../../peripheral.ts';
import { describeHertz } from '../../quantities.ts';
import { planScale } from '../../scale.ts';
import { flagOf, numberOf, optionalNumberOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { directionField, levelField, muxField, Part } from '../part.ts';
import { scaledInput } from '../scaled-input.ts';
import { throughPie } from '../vectors.ts';
import { checkLink, isShifted, leadCounts } from './phase.ts';
import type { Generator } from './pwm.ts';

/** An eCAP module as a generator. In the core it is an ePWM module without dead band or trips. */

const PERIOD_CLOCKS = [2, 2 ** 30] as const;
/** As in PS_capture.c. */
const SYNC_LAG_CLOCKS = 2;

function periodOf(part: Part): number {
  const [least, most] = PERIOD_CLOCKS;
  const { clockHz } = part.board;
  const clocks = Math.round(clockHz / numberOf(part.instance, 'fs'));
  if (clocks >= least && clocks <= most) return clocks;
  const message = `That frequency needs a period of ${clocks} clocks, where ${least} to ${most} are possible.`;
  const hint = `Stay between ${describeHertz(clockHz / most)} and ${describeHertz(clockHz / least)}.`;
  part.fail(clocks < least ? 'pwm-period-too-short' : 'pwm-period-overflow', 'fs', message, hint);
  return least;
}

function pacerOf(pwm: Instance, unit: number, periodClocks: number): Pacer {
  const regs = `ECap${unit}Regs`;
  const enables = [{ name: `${regs}.ECEINT.bit.CTR_EQ_PRD`, value: 1, meaning: 'Each period ends with an interrupt.' }];
  return {
    rateHz: numberOf(pwm, 'fs'),
    periodClocks,
    firstRunClocks: (periodClocks - leadCounts(pwm, periodClocks)) % periodClocks,
    summary: `on the interrupt of ${pwm.name}`,
    ...throughPie({ name: `ECAP${unit}_INT`, group: 4, channel: unit, enables, flag: `${regs}.ECFLG.bit.INT` }),
    setUp: (task) => [runtimeCall('PS_SetCapPwmIntrVector', unit, task)],
    acknowledge: runtimeCall(`PS_ExitCapture${unit}Intr`),
  };
}

function setCounter(part: Part, unit: number, periodClocks: number, startsLow: boolean): void {
  const regs = `ECap${unit}Regs`;
  const shifts = isShifted(part.instance);
  part.set(`${regs}.ECCTL2.bit.CAP_APWM`, 1, 'It is a PWM generator.');
  part.set(
    `${regs}.ECCTL2.bit.APWMPOL`,
    startsLow,
    `The pin is ${startsLow ? 'low' : 'high'} below the compare value.`,
  );
  part.set(`${regs}.ECCTL2.bit.TSCTRSTOP`, 1, 'The counter runs.');
  part.set(`${regs}.CAP1`, periodClocks - 1, `A carrier of ${describeHertz(part.board.clockHz / periodClocks)}.`);
  part.set(`${regs}.ECCTL2.bit.SYNCI_EN`, shifts, shifts ? "The reference's zero loads CTRPHS." : 'It runs by itself.');
  if (!shifts) return;
  const lead = leadCounts(part.instance, periodClocks);
  part.set(
    `${regs}.CTRPHS`,
    (lead + SYNC_LAG_CLOCKS) % periodClocks,
    `A lead of ${lead} clocks, and the delay of the load.`,
  );
  part.call('PS_InitCapPwmPhaseCounts', unit, lead);
}

function planApwm(part: Part): Generator {
  const { instance: pwm, board } = part;
  const [unit, carrier, starts] = [numberOf(pwm, 'source'), wordOf(pwm, 'carrier'), flagOf(pwm, 'start')];
  const [fromTop, stopsHigh] = [carrier.endsWith('low'), wordOf(pwm, 'stop_action') === 'high'];
  const gpio = part.claimUnit(`ECAP${unit}`, 'a PWM generator')
    ? part.claimFunction(`ECAP${unit}`, 'pwm', 'pin', optionalNumberOf(pwm, 'pin'))
    : 0;
  if (!starts) part.set(muxField(gpio), 0, `Until the start, GPIO${gpio} is a plain output.`);
  const periodClocks = periodOf(part);
  part.call('PS_InitCapPwmCounts', unit, gpio, periodClocks, stopsHigh, fromTop);
  setCounter(part, unit, periodClocks, fromTop);

  const dither = writtenRegister('dither');
  const range = { low: numberOf(pwm, 'offset'), span: numberOf(pwm, 'vpp'), fullCounts: periodClocks, fromTop, dither };
  const scale = planScale(range, board.arithmetic(pwm));
  const initial = scale.inputOf(numberOf(pwm, 'initial'), 'initial');
  const [compare, command] = [
    writtenRegister(`${pwm.name}.in`, scale.countsOf(initial)),
    writtenRegister(`${pwm.name}.command`),
  ];
  const setRate = board.typedCall('PS_SetCapPwmRate');
  part.call(board.typedCall('PS_SetCapPwmPeakOffset', 'PS_SetCapPwmRangeIq'), unit, ...scale.range);
  part.call(setRate, unit, initial);
  part.set(`ECap${unit}Regs.CAP2`, scale.countsOf(initial), 'For `initial`; the task writes its shadow, CAP4.');
  if (starts) part.call('PS_StartCapPwm', unit);

  const device: Device = {
    model: 'pwm',
    periodCounts: periodClocks,
    turnCounts: periodClocks,
    clocksPerCount: 1,
    startCounts: leadCounts(pwm, periodClocks),
    startsHigh: leadCounts(pwm, periodClocks) < scale.countsOf(initial) !== fromTop,
    actionsA: encodeActions(CARRIER_ACTIONS[carrier] as Actions),
    actionsB: 0,
    deadCounts: 0,
    stopOutputs: Number(stopsHigh),
    isStopped: !starts,
    registers: [compare, compare, compare, command, readRegister(`${pwm.name}.OST`), dither],
    signals: [],
    isWatching: false,
    command,
  };
  part.output('out', { kind: 'gate', device, output: 'a' });
  const shadow = { variable: compare, observe: `ECap${unit}Regs.CAP4` };
  const { registers, simulate } = scaledInput(['APWM', unit], scale.type, shadow, scale.counts);
  const isHeld = `(${muxField(gpio)} == 0 && ${directionField(gpio)} && ${levelField(gpio)} == ${Number(stopsHigh)})`;
  const summary = `APWM ${unit} on GPIO${gpio} at ${describeHertz(board.clockHz / periodClocks)}, ${periodClocks} steps of duty`;
  return {
    peripheral: part.finish(summary, {
      devices: [device],
      pacers: [pacerOf(pwm, unit, periodClocks)],
      release: [runtimeCall('PS_CapPwmRun', unit)],
      writer: {
        rateHz: numberOf(pwm, 'fs'),
        inputs: [pwm.inputs.get('in') as Signal],
        types: [scale.type],
        write: (values) =>
          values.map((value: Expression) => onChip(runtimeCall(setRate, unit, value), ...simulate(value))),
        registers,
      },
    }),
    links: [{ name: `APWM ${unit}`, owner: pwm, periodClocks }],
    start: runtimeCall('PS_StartCapPwm', unit),
    stop: runtimeCall('PS_StopCapPwm', unit),
    switches: [
      { command, stopped: { variable: writtenRegister(`${pwm.name}.stopped`, Number(!starts)), observe: isHeld } },
    ],
  };
}

/** Their chain starts at PWM 1. */
export function planApwms(board: Board, pwms: readonly Generator[]): Generator[] {
  const parts = board.all('apwm').map((pwm) => new Part(pwm, board));
  const generators = parts.map(planApwm);
  const links = [...pwms, ...generators].flatMap((generator) => generator.links);
  for (const part of parts.filter(({ instance }) => isShifted(instance))) {
    const unit = numberOf(part.instance, 'source');
    checkLink(part, links, unit === 1 ? 'PWM 1' : `APWM ${unit - 1}`);
  }
  return generators;
}
