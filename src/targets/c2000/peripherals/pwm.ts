import type { Instance } from '../../../compiler/design.ts';
import type { Variable } from '../../../compiler/ir/nodes.ts';
import { runtimeCall, writtenRegister } from '../../calls.ts';
import type { Writer } from '../../peripheral.ts';
import { describeHertz, describeSeconds } from '../../quantities.ts';
import { flagOf, numberOf } from '../../settings.ts';
import type { Startable } from '../../start-stop.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';
import type { AdcGroup } from './adc-groups.ts';
import { checkLink, isShifted, type Link } from './phase.ts';
import { drivenOutputs, type ModuleSetting, planModule, type Update } from './pwm-module.ts';
import { planPacer } from './pwm-pacer.ts';
import { planTimeBase, type TimeBase } from './time-base.ts';
import { firstModuleOf, GENERATOR_MODELS, hasTriangle, isTwoPhase } from './trigger-module.ts';
import type { TripLevels } from './trip-inputs.ts';
import { planTrips, tripInterrupt } from './trips.ts';

/** A generator, as the elements that start it, stop it or take their phase from it see it. */
export interface Generator extends Startable {
  readonly links: readonly Link[];
  /** Absent without a trip zone. */
  readonly trip?: { readonly module: number; readonly flag: Variable; readonly hasOneShot: boolean };
}

type Layout = readonly Pick<ModuleSetting, 'inputs' | 'outputs'>[];

const ONE_PHASE: Layout = [{ inputs: ['in'], outputs: ['a', 'b'] }];
/** The ports of each module, by `peripheral.model`. */
const LAYOUTS: Readonly<Record<string, Layout>> = {
  pwm1: ONE_PHASE,
  pwm1_phase: ONE_PHASE,
  pwm2: [{ inputs: ['in_a', 'in_b'], outputs: ['a', 'b'] }],
  pwm3: ['u', 'v', 'w'].map((leg) => ({ inputs: [leg], outputs: [`${leg}p`, `${leg}n`] })),
};

/** With only these, the order of a task and the start of the next period is all that timing can change. */
const PLAIN_MODELS = ['pwm1', 'pwm2', 'pwm3', 'adc', 'dsp_clock', 'hardware_config'];

const periodClocksOf = ({ periodCounts, clocksPerCount }: TimeBase): number => periodCounts * clocksPerCount;

function writerOf(pwm: Instance, updates: readonly Update[]): Writer {
  return {
    rateHz: numberOf(pwm, 'fs'),
    inputs: updates.flatMap(({ inputs }) => inputs),
    types: updates.flatMap(({ inputs, type }) => inputs.map(() => type)),
    registers: updates.flatMap(({ registers }) => registers),
    write: (values) => {
      const waiting = [...values];
      return updates.map(({ inputs, write }) => write(waiting.splice(0, inputs.length)));
    },
  };
}

function summaryOf({ instance, board }: Part, modules: readonly number[], base: TimeBase): string {
  const carrier = describeHertz(board.clockHz / periodClocksOf(base));
  const dead = describeSeconds((base.deadCounts * base.clocksPerCount) / board.clockHz);
  const ending = isTwoPhase(instance) ? `mode ${numberOf(instance, 'mode')}` : `dead time ${dead}`;
  return `ePWM${modules.join(', ')} at ${carrier}, ${base.fullScaleCounts} steps of duty, ${ending}`;
}

interface Surroundings {
  readonly levels: TripLevels;
  readonly groups: readonly AdcGroup[];
  readonly isInStep: boolean;
}

function planGenerator(part: Part, base: TimeBase, { levels, groups, isInStep }: Surroundings): Generator {
  const { instance: pwm } = part;
  const layout = LAYOUTS[pwm.schema.peripheral?.model as string] as Layout;
  const first = firstModuleOf(pwm);
  const isBridgeLeg = !isTwoPhase(pwm) && drivenOutputs(part) === 'ab';
  if (isBridgeLeg && base.deadCounts === 0) {
    const message = `\`${pwm.name}\` drives both outputs with no dead time, which shorts a real bridge leg.`;
    part.caution('pwm-no-dead-time', 'dead_time', message, 'Set `dead_time`, unless the gate driver adds its own.');
  }
  if (numberOf(pwm, 'trigger_position') === 1) {
    part.fail(
      'out-of-range',
      'trigger_position',
      'On this chip `trigger_position` must be below 1.',
      'Use 0, which is the same instant.',
    );
  }
  const trips = planTrips(part, levels, isBridgeLeg);
  const numbers = layout.map((_, k) => first + k);
  const modules = layout.map((ports, k) =>
    planModule(part, { ...ports, module: first + k, base, trips, dither: writtenRegister('dither') }),
  );
  const devices = modules.map(({ device }) => device);
  const leader = devices[0] as (typeof devices)[number];

  const group = groups.find(({ trigger }) => trigger === pwm);
  // A jump of the counter can skip its zero, and with it an interrupt.
  const pacers = group || !pwm.inputs.has('phase') ? [planPacer(part, { module: first, base, group, isInStep })] : [];
  const [suffix, source] = [layout.length === 3 ? '3ph' : '', numberOf(pwm, 'source')];
  if (flagOf(pwm, 'start')) part.call(`PS_StartPwm${suffix}`, source);
  const writer = writerOf(
    pwm,
    modules.flatMap(({ updates }) => updates),
  );
  return {
    peripheral: part.finish(summaryOf(part, numbers, base), {
      devices,
      pacers,
      writer,
      interrupt: tripInterrupt(part, first, leader),
      idle: trips.hasCycle && part.board.isInterruptSource(pwm) ? [runtimeCall('PS_RearmPwmTZIntr', first)] : [],
    }),
    links: numbers.map((module) => ({ name: `PWM ${module}`, owner: pwm, periodClocks: periodClocksOf(base) })),
    start: runtimeCall(`PS_StartPwm${suffix}`, source),
    stop: runtimeCall(`PS_StopPwm${suffix}`, source),
    switches: devices.map(({ registers, isStopped }, k) => ({
      command: registers[3],
      stopped: {
        variable: writtenRegister(`${pwm.name}.stopped`, Number(isStopped)),
        observe: `verify_pwm_stopped(${first + k})`,
      },
    })),
    trip: { module: first, flag: leader.registers[4], hasOneShot: trips.hasOneShot },
  };
}

export function planPwms(board: Board, levels: TripLevels, groups: readonly AdcGroup[]): Generator[] {
  const timed = board.all(...GENERATOR_MODELS).map((pwm) => ({
    part: new Part(pwm, board),
    base: planTimeBase(pwm, hasTriangle(pwm), board.clockHz, board.diagnostics),
  }));
  const isInStep =
    board.all(...PLAIN_MODELS).length === board.instances.length &&
    !timed.some(({ part }) => isShifted(part.instance)) &&
    new Set(timed.map(({ base }) => periodClocksOf(base))).size === 1;
  const generators = timed.map(({ part, base }) => planGenerator(part, base, { levels, groups, isInStep }));

  const links = generators.flatMap((generator) => generator.links);
  for (const { part } of timed.filter((item) => isShifted(item.part.instance))) {
    const before = board.family.syncSources[firstModuleOf(part.instance)];
    checkLink(part, links, before === undefined ? undefined : `PWM ${before}`);
  }
  return generators;
}
