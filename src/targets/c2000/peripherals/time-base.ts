import type { Instance } from '../../../compiler/design.ts';
import { type Diagnostic, error } from '../../../language/diagnostic.ts';
import { describeHertz, describeSeconds } from '../../quantities.ts';
import { numberOf, optionalNumberOf, spanOf } from '../../settings.ts';
import type { Part } from '../part.ts';

const HSPCLKDIV_DIVISORS = [1, 2, 4, 6, 8, 10, 12, 14];
const CLKDIV_DIVISORS = [1, 2, 4, 8, 16, 32, 64, 128];

const EPWM = {
  /** In rising order. */
  prescalers: HSPCLKDIV_DIVISORS.flatMap((h) => CLKDIV_DIVISORS.map((c) => h * c)).sort((a, b) => a - b),
  /** CMPA has 16 bits, and must reach full scale for a duty of 1. */
  mostFullScaleCounts: 0xffff,
  leastFullScaleCounts: 2,
  /** DBRED and DBFED have 10 bits. */
  mostDeadCounts: 0x3ff,
} as const;

export interface TimeBase {
  readonly isTriangle: boolean;
  readonly clocksPerCount: number;
  /** TBPRD for a triangle and TBPRD + 1 for a sawtooth. */
  readonly fullScaleCounts: number;
  readonly periodCounts: number;
  readonly deadCounts: number;
}

/** Keeps a dead time that is a whole number of counts from being rounded up by its last bit. */
const COUNT_TOLERANCE = 1e-6;

/** The smallest prescaler that lets the period fit gives the finest duty. Dead time is rounded up, never down. */
export function planTimeBase(pwm: Instance, isTriangle: boolean, clockHz: number, diagnostics: Diagnostic[]): TimeBase {
  const carrierHz = numberOf(pwm, 'fs') * numberOf(pwm, 'frequency_scale');
  const slopes = isTriangle ? 2 : 1;
  const countsWith = (prescaler: number): number => Math.round(clockHz / (prescaler * slopes * carrierHz));
  const largestPrescaler = EPWM.prescalers.at(-1) as number;
  const clocksPerCount = EPWM.prescalers.find((p) => countsWith(p) <= EPWM.mostFullScaleCounts) ?? largestPrescaler;
  const fullScaleCounts = countsWith(clocksPerCount);
  const periodCounts = slopes * fullScaleCounts;
  const countSeconds = clocksPerCount / clockHz;
  const deadSeconds = optionalNumberOf(pwm, 'dead_time') ?? 0;
  const deadCounts = Math.max(Math.ceil(deadSeconds / countSeconds - COUNT_TOLERANCE), 0);

  const carrier = `A carrier of ${describeHertz(carrierHz)}`;
  const dead = `A dead time of ${describeSeconds(deadSeconds)}`;
  if (fullScaleCounts > EPWM.mostFullScaleCounts) {
    const lowestHz = clockHz / (largestPrescaler * slopes * EPWM.mostFullScaleCounts);
    const message = `${carrier} needs ${fullScaleCounts} counts at the largest prescaler; the register stops at ${EPWM.mostFullScaleCounts}.`;
    const hint = `Use at least ${describeHertz(Math.ceil(100 * lowestHz) / 100)}.`;
    diagnostics.push(error('pwm-period-overflow', spanOf(pwm, 'fs'), message, hint));
  } else if (fullScaleCounts < EPWM.leastFullScaleCounts) {
    const hint = `Stay well below ${describeHertz(clockHz / (slopes * EPWM.leastFullScaleCounts))}.`;
    diagnostics.push(
      error('pwm-period-too-short', spanOf(pwm, 'fs'), `${carrier} leaves no counts for the duty.`, hint),
    );
  } else if (deadCounts > EPWM.mostDeadCounts) {
    const message = `${dead} needs ${deadCounts} counts; the register stops at ${EPWM.mostDeadCounts}.`;
    const hint = `Use at most ${describeSeconds(EPWM.mostDeadCounts * countSeconds)} at this frequency.`;
    diagnostics.push(error('pwm-dead-time-overflow', spanOf(pwm, 'dead_time'), message, hint));
  } else if (deadCounts >= periodCounts) {
    const hint = `Keep it well below the period, ${describeSeconds(periodCounts * countSeconds)}.`;
    diagnostics.push(error('pwm-dead-time-too-long', spanOf(pwm, 'dead_time'), `${dead} swallows every pulse.`, hint));
  }
  return { isTriangle, clocksPerCount, fullScaleCounts, periodCounts, deadCounts };
}

/** `regs` is the module's structure, such as `EPwm1Regs`. */
export function setTimeBase(part: Part, regs: string, base: TimeBase): void {
  const { isTriangle, clocksPerCount, fullScaleCounts, periodCounts } = base;
  const clkdiv = CLKDIV_DIVISORS.findIndex((divisor) => HSPCLKDIV_DIVISORS.includes(clocksPerCount / divisor));
  const rest = clocksPerCount / 2 ** clkdiv;
  const carrierHz = part.board.clockHz / (clocksPerCount * periodCounts);
  part.set(`${regs}.TBCTL.bit.CTRMODE`, isTriangle ? 2 : 0, isTriangle ? 'Counts up and down.' : 'Counts up.');
  part.set(`${regs}.TBCTL.bit.CLKDIV`, clkdiv, `Divides the CPU clock by ${2 ** clkdiv}.`);
  part.set(`${regs}.TBCTL.bit.HSPCLKDIV`, HSPCLKDIV_DIVISORS.indexOf(rest), `Divides it further by ${rest}.`);
  part.set(`${regs}.TBPRD`, fullScaleCounts - Number(!isTriangle), `A carrier of ${describeHertz(carrierHz)}.`);
  const load = isTriangle ? "the counter's zero" : 'the last count';
  part.set(`${regs}.CMPCTL.all`, isTriangle ? 0 : 0b0101, `Compares are shadowed, and load at ${load}.`);
}
