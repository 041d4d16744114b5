import type { NumberTypeName } from '../../compiler/design.ts';

/** The facts of the two families that the plans use. Names are those of TI's SPRUI07 and SPRUI10. */

/** For each function of a peripheral, the pins that can carry it and the multiplexer's setting on each. */
export type PinFunctions = Readonly<Record<string, Readonly<Record<number, number>>>>;

export interface Family {
  readonly name: 'F2833x' | 'F2803x';
  readonly defaultType: NumberTypeName;
  readonly hasFloatUnit: boolean;
  readonly gpioCount: number;
  /** The analogue pins that also work as digital ones, with the converter's input on each. */
  readonly aioPins: Readonly<Record<number, string>>;
  readonly jtagPins: readonly number[];
  readonly functions: PinFunctions;
  /** The units of the largest variant. */
  readonly units: readonly string[];
  /** The ePWM module whose synchronising output each one takes. */
  readonly syncSources: Readonly<Record<number, number>>;
  /** The lowest of the 32 pins that each external interrupt can watch, from XINT1 on. */
  readonly externalInterruptPorts: readonly number[];
  readonly adcFullScaleVolts: number;
  /** One more than the last address of flash. */
  readonly flashEnd: number;
  readonly clock: {
    readonly sources: readonly string[];
    readonly mostSourceMegahertz: number;
    readonly mostMultiplier: number;
    /** After the PLL, in order of preference. Any of 1, 2 and 4 may follow a bypassed one. */
    readonly divisors: readonly number[];
    readonly pllMegahertz: readonly [least: number, most: number];
  };
}

const numbered = (name: string, count: number): string[] => Array.from({ length: count }, (_, k) => `${name}${k + 1}`);

const pwmPins = (...firstPins: number[]): PinFunctions =>
  Object.fromEntries(
    firstPins.flatMap((pin, k) => [
      [`EPWM${k + 1}A`, { [pin]: 1 }],
      [`EPWM${k + 1}B`, { [pin + 1]: 1 }],
    ]),
  );

export const F2833X: Family = {
  name: 'F2833x',
  defaultType: 'float',
  hasFloatUnit: true,
  gpioCount: 88,
  aioPins: {},
  jtagPins: [],
  functions: {
    ...pwmPins(0, 2, 4, 6, 8, 10),
    TZ1: { 12: 1 },
    TZ2: { 13: 1 },
    TZ3: { 14: 1 },
    TZ4: { 15: 1 },
    TZ5: { 16: 3 },
    TZ6: { 17: 3 },
    ECAP1: { 5: 3, 24: 1, 34: 1 },
    ECAP2: { 7: 3, 25: 1, 37: 1 },
    ECAP3: { 9: 3, 26: 1 },
    ECAP4: { 11: 3, 27: 1 },
    ECAP5: { 3: 2, 48: 1 },
    ECAP6: { 1: 2, 49: 1 },
    EQEP1A: { 20: 1, 50: 1 },
    EQEP1B: { 21: 1, 51: 1 },
    EQEP1S: { 22: 1, 52: 1 },
    EQEP1I: { 23: 1, 53: 1 },
    EQEP2A: { 24: 2 },
    EQEP2B: { 25: 2 },
    EQEP2I: { 26: 2 },
    EQEP2S: { 27: 2 },
    SCIRXDA: { 28: 1, 36: 1 },
    SCITXDA: { 29: 1, 35: 1 },
    SCIRXDB: { 11: 2, 15: 2, 19: 2, 23: 3 },
    SCITXDB: { 9: 2, 14: 2, 18: 2, 22: 3 },
    SCIRXDC: { 62: 1 },
    SCITXDC: { 63: 1 },
    SPISIMOA: { 16: 1, 54: 1 },
    SPISOMIA: { 17: 1, 55: 1 },
    SPICLKA: { 18: 1, 56: 1 },
  },
  units: [
    'ADC',
    'SCIA',
    'SCIB',
    'SCIC',
    'SPIA',
    ...numbered('EPWM', 6),
    ...numbered('ECAP', 6),
    ...numbered('EQEP', 2),
  ],
  syncSources: { 2: 1, 3: 2, 4: 1, 5: 4, 6: 5 },
  externalInterruptPorts: [0, 0, 32, 32, 32, 32, 32],
  adcFullScaleVolts: 3,
  flashEnd: 0x340000,
  clock: {
    sources: ['crystal'],
    mostSourceMegahertz: 30,
    mostMultiplier: 10,
    divisors: [2, 4],
    pllMegahertz: [0, 300],
  },
};

export const F2803X: Family = {
  name: 'F2803x',
  defaultType: 'iq24',
  hasFloatUnit: false,
  gpioCount: 45,
  aioPins: { 2: 'ADCINA2', 4: 'ADCINA4', 6: 'ADCINA6', 10: 'ADCINB2', 12: 'ADCINB4', 14: 'ADCINB6' },
  jtagPins: [35, 36, 37, 38],
  functions: {
    ...pwmPins(0, 2, 4, 6, 8, 10, 40),
    TZ1: { 12: 1, 15: 1 },
    TZ2: { 13: 1, 16: 3, 28: 3 },
    TZ3: { 14: 1, 17: 3, 29: 3 },
    ECAP1: { 5: 3, 19: 3, 24: 1 },
    EQEP1A: { 20: 1 },
    EQEP1B: { 21: 1 },
    EQEP1S: { 22: 1 },
    EQEP1I: { 23: 1 },
    COMP1OUT: { 1: 3, 20: 3, 42: 3 },
    COMP2OUT: { 3: 3, 21: 3, 34: 1, 43: 3 },
    COMP3OUT: { 34: 3 },
    SCIRXDA: { 7: 2, 28: 1 },
    SCITXDA: { 12: 2, 29: 1 },
    SPISIMOA: { 5: 2, 16: 1 },
    SPISOMIA: { 3: 2, 17: 1 },
    SPICLKA: { 18: 1 },
    SPISIMOB: { 12: 3, 24: 3 },
    SPISOMIB: { 13: 3, 25: 3 },
    SPICLKB: { 14: 3, 26: 3 },
  },
  units: ['ADC', 'SCIA', 'SPIA', 'SPIB', 'ECAP1', 'EQEP1', ...numbered('EPWM', 7), ...numbered('COMP', 3)],
  syncSources: { 2: 1, 3: 2, 4: 3, 5: 4, 6: 5, 7: 6 },
  externalInterruptPorts: [0, 0, 0],
  adcFullScaleVolts: 3.3,
  flashEnd: 0x3f8000,
  clock: {
    sources: ['internal1', 'internal2', 'crystal', 'gpio19', 'gpio38'],
    mostSourceMegahertz: 10,
    mostMultiplier: 12,
    divisors: [2, 4, 1],
    pllMegahertz: [50, 120],
  },
};

/** CPU timer 0 runs free, as the clock of the main loop. */
export const TASK_TIMERS = [1, 2] as const;
