/** The facts of the F2833x that the models use. Register names are those of TI's SPRUI07. */

export interface Spec {
  readonly clockHz: number;
  /** The CPU runs at half the oscillator's frequency times the PLL's multiplier. */
  readonly oscillatorMegahertz: number;
  readonly pllMultiplier: number;
}

const withOscillator = (oscillatorMegahertz: number): Spec => ({
  clockHz: (oscillatorMegahertz * 1e6 * 10) / 2,
  oscillatorMegahertz,
  pllMultiplier: 10,
});

export const SPECS = { f28335: withOscillator(30), f28334: withOscillator(30), f28332: withOscillator(20) } as const;

const HSPCLKDIV_DIVISORS = [1, 2, 4, 6, 8, 10, 12, 14];
const CLKDIV_DIVISORS = [1, 2, 4, 8, 16, 32, 64, 128];

export const EPWM = {
  /** In rising order. */
  prescalers: HSPCLKDIV_DIVISORS.flatMap((h) => CLKDIV_DIVISORS.map((c) => h * c)).sort((a, b) => a - b),
  /** CMPA has 16 bits, and must reach full scale for a duty of 1. */
  mostFullScaleCounts: 0xffff,
  leastFullScaleCounts: 2,
  /** DBRED and DBFED have 10 bits. */
  mostDeadCounts: 0x3ff,
} as const;

export const ADC = { bits: 12, fullScaleVolts: 3, channelsPerGroup: 8 } as const;

/** CPU timer 0 runs free, as the clock of the main loop. */
export const TASK_TIMERS = [1, 2] as const;
