import { warning } from '../../../language/diagnostic.ts';
import { runtimeCall } from '../../calls.ts';
import type { Pacer, Vector } from '../../peripheral.ts';
import { describeSeconds } from '../../quantities.ts';
import { numberOf, spanOf } from '../../settings.ts';
import type { Part } from '../part.ts';
import { throughPie } from '../vectors.ts';
import type { AdcGroup } from './adc-groups.ts';
import { adcActionOf, checkConversionFits, conversionClocks, conversionVector } from './adc-timing.ts';
import { leadCounts } from './phase.ts';
import { setTimeBase, type TimeBase } from './time-base.ts';
import { needsSpareModule, triggerModuleOf } from './trigger-module.ts';

/** The event trigger of a generator's first module: its interrupt, and its start of conversions. */

export interface PacerSetting {
  readonly module: number;
  readonly base: TimeBase;
  readonly group?: AdcGroup;
  /** True if every peripheral that a task can affect loads its input when this one does. */
  readonly isInStep: boolean;
}

function periodVector({ instance }: Part, module: number): Vector {
  const regs = `EPwm${module}Regs`;
  const enables = [
    { name: `${regs}.ETSEL.bit.INTSEL`, value: 1, meaning: "The interrupt comes at the counter's zero." },
    { name: `${regs}.ETPS.bit.INTPRD`, value: numberOf(instance, 'frequency_scale'), meaning: 'Periods in a sample.' },
    { name: `${regs}.ETSEL.bit.INTEN`, value: 1, meaning: 'The interrupt is on.' },
  ];
  return {
    summary: `on the interrupt of ${instance.name}`,
    ...throughPie({ name: `EPWM${module}_INT`, group: 3, channel: module, enables, flag: `${regs}.ETFLG.bit.INT` }),
    setUp: (task) => [runtimeCall('PS_SetPwmVector', module, 'ePwmNoAdc', task)],
    acknowledge: runtimeCall(`PS_ExitPwm${module}General`),
  };
}

function setTrigger(part: Part, module: number, base: TimeBase, action: string, position: number): void {
  const { fullScaleCounts, periodCounts } = base;
  part.call('PS_SetPwmIntrCounts', module, action, numberOf(part.instance, 'frequency_scale'), position);
  const regs = `EPwm${module}Regs`;
  const select = (code: number, when: string): void =>
    part.set(`${regs}.ETSEL.bit.SOCASEL`, code, `Conversions start ${when}.`);
  part.set(`${regs}.ETSEL.bit.SOCAEN`, 1, 'It triggers the converter.');
  part.set(`${regs}.ETPS.bit.SOCAPRD`, numberOf(part.instance, 'frequency_scale'), 'Periods from trigger to trigger.');
  if (position === 0 || position === fullScaleCounts) {
    select(position === 0 ? 1 : 2, position === 0 ? 'at zero' : 'at the top');
  } else {
    const isRising = position < fullScaleCounts;
    select(isRising ? 6 : 7, `at CMPB going ${isRising ? 'up' : 'down'}`);
    part.set(`${regs}.CMPB`, isRising ? position : periodCounts - position, `${position} counts into the period.`);
  }
}

/** The spare module is never shifted, so `position` counts from the start of all counters. */
function setSpareTrigger(part: Part, base: TimeBase, action: string, position: number): void {
  const { instance, board } = part;
  const [module, jumps] = [triggerModuleOf(board, instance), instance.inputs.has('phase')];
  if (module === undefined) {
    const cause = jumps ? 'a change of phase can skip a trigger' : 'both its compares make edges';
    const message = `\`${instance.name}\` needs a spare ePWM module for this trigger, since ${cause}, and none is left.`;
    const hint = `Free a module, or trigger ${jumps ? 'from the reference generator' : 'at position 0 or from a `pwm1`'}.`;
    part.fail('adc-trigger-position', jumps ? 'trigger_adc' : 'trigger_position', message, hint);
    return;
  }
  if (jumps) {
    const message = `The trigger of \`${instance.name}\` stays where \`initial_phase\` puts it, and does not move with \`phase\`.`;
    const hint = 'Trigger the converter from the reference generator, where that is plain to see.';
    board.diagnostics.push(warning('adc-trigger-shifted', spanOf(instance, 'trigger_adc'), message, hint));
  }
  part.call('PS_InitPwmTrigger', module, base.isTriangle, base.clocksPerCount, base.fullScaleCounts);
  setTimeBase(part, `EPwm${module}Regs`, base);
  setTrigger(part, module, base, action, position);
}

export function planPacer(part: Part, setting: PacerSetting): Pacer {
  const { instance, board } = part;
  const { module, base, group, isInStep } = setting;
  const { periodCounts, clocksPerCount } = base;
  const scale = numberOf(instance, 'frequency_scale');
  const position = group
    ? Math.min(Math.round(numberOf(instance, 'trigger_position') * periodCounts), periodCounts - 1)
    : 0;
  const firstRunCounts = (position - leadCounts(instance, periodCounts) + periodCounts) % periodCounts;
  const timing = {
    rateHz: numberOf(instance, 'fs'),
    periodClocks: periodCounts * clocksPerCount * scale,
    firstRunClocks: firstRunCounts * clocksPerCount,
  };
  if (!group) {
    part.call('PS_SetPwmIntrCounts', module, 'ePwmNoAdc', scale, position);
    return { ...timing, ...periodVector(part, module) };
  }
  if (needsSpareModule(instance)) setSpareTrigger(part, base, adcActionOf(group), firstRunCounts);
  else setTrigger(part, module, base, adcActionOf(group), position);
  checkConversionFits(board, group, timing.periodClocks);
  const clocks = conversionClocks(board, group);
  const isLate = clocks >= (periodCounts - position) * clocksPerCount;
  if (isLate && clocks < timing.periodClocks) {
    const message = `Conversion takes ${describeSeconds(clocks / board.clockHz)} and ends after the period does, so each new duty comes a period later.`;
    const hint = 'Trigger earlier, and leave time for the task as well.';
    board.diagnostics.push(warning('adc-trigger-late', spanOf(instance, 'trigger_position'), message, hint));
  }
  return { ...timing, ...conversionVector(board, group), conversion: { clocks, isUnseen: isInStep && !isLate } };
}
