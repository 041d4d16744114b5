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
import type { TimeBase } from './time-base.ts';

/** The event trigger of a generator's first module: its interrupt, and its start of conversions. */

export interface PacerSetting {
  readonly module: number;
  readonly base: TimeBase;
  readonly group?: AdcGroup;
  /** False where both compares make edges. */
  readonly hasSpareCompare: boolean;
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

function setTrigger(part: Part, { module, base, hasSpareCompare }: PacerSetting, position: number): void {
  const { fullScaleCounts, periodCounts, isTriangle } = base;
  const regs = `EPwm${module}Regs`;
  const select = (code: number, when: string): void =>
    part.set(`${regs}.ETSEL.bit.SOCASEL`, code, `Conversions start ${when}.`);
  part.set(`${regs}.ETSEL.bit.SOCAEN`, 1, 'It triggers the converter.');
  part.set(`${regs}.ETPS.bit.SOCAPRD`, numberOf(part.instance, 'frequency_scale'), 'Periods from trigger to trigger.');
  if (position === 0 || position === fullScaleCounts) {
    select(position === 0 ? 1 : 2, position === 0 ? 'at zero' : 'at the top');
  } else if (hasSpareCompare) {
    const isRising = position < fullScaleCounts;
    select(isRising ? 6 : 7, `at CMPB going ${isRising ? 'up' : 'down'}`);
    part.set(`${regs}.CMPB`, isRising ? position : periodCounts - position, `${position} counts into the period.`);
  } else {
    const message = `Both compares of \`${part.instance.name}\` make edges, so none is left to place the trigger.`;
    const hint = `Use a position of 0${isTriangle ? ' or 0.5' : ''}, or trigger from a \`pwm1\` of the same frequency.`;
    part.fail('adc-trigger-position', 'trigger_position', message, hint);
  }
}

export function planPacer(part: Part, setting: PacerSetting): Pacer {
  const { instance, board } = part;
  const { module, group, isInStep } = setting;
  const { periodCounts, clocksPerCount } = setting.base;
  const scale = numberOf(instance, 'frequency_scale');
  const position = group
    ? Math.min(Math.round(numberOf(instance, 'trigger_position') * periodCounts), periodCounts - 1)
    : 0;
  const timing = {
    rateHz: numberOf(instance, 'fs'),
    periodClocks: periodCounts * clocksPerCount * scale,
    firstRunClocks: ((position - leadCounts(instance, periodCounts) + periodCounts) % periodCounts) * clocksPerCount,
  };
  part.call('PS_SetPwmIntrCounts', module, group ? adcActionOf(group) : 'ePwmNoAdc', scale, position);
  if (!group) return { ...timing, ...periodVector(part, module) };

  setTrigger(part, setting, position);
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
