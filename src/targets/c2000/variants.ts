import { F2803X, F2833X, type Family } from './families.ts';

export interface Variant {
  readonly family: Family;
  readonly mostMegahertz: number;
  /** Of the clock source on TI's boards. */
  readonly usualSourceMegahertz: number;
  /** The units and pins that each package lacks. The first package is the default. */
  readonly packages: Readonly<Record<string, readonly string[]>>;
  /** The converter's sample window, in its own clocks. */
  readonly adcWindow: number;
  /** Of the L blocks, from address 0x8000. A word has 16 bits. */
  readonly ramWords: number;
  readonly flashWords: number;
}

type Memory = Pick<Variant, 'ramWords' | 'flashWords'>;

const memory = (ramKilowords: number, flashKilowords: number): Memory => ({
  ramWords: 1024 * ramKilowords,
  flashWords: 1024 * flashKilowords,
});

function f2833x(mostMegahertz: number, sizes: Memory, ...absent: string[]): Variant {
  const packages = { pgf: absent, ptp: absent, zhh: absent, zjz: absent };
  return { family: F2833X, mostMegahertz, usualSourceMegahertz: mostMegahertz / 5, packages, adcWindow: 2, ...sizes };
}

const GPIOS_OF_80_PINS_ONLY = [13, 14, 15, 25, 26, 27, 39, 40, 41, 42, 43, 44].map((pin) => `GPIO${pin}`);

function f2803x(adcWindow: number, sizes: Memory): Variant {
  const packages = { pn: [], pag: ['EPWM7', 'SPIB', 'ADCINA5', 'ADCINB5', ...GPIOS_OF_80_PINS_ONLY] };
  return { family: F2803X, mostMegahertz: 60, usualSourceMegahertz: 10, packages, adcWindow, ...sizes };
}

export const VARIANTS = {
  f28335: f2833x(150, memory(32, 256)),
  f28334: f2833x(150, memory(32, 128), 'ECAP5', 'ECAP6'),
  f28332: f2833x(100, memory(24, 64), 'ECAP5', 'ECAP6', 'SCIC'),
  f28035: f2803x(7, memory(8, 64)),
  f28034: f2803x(7, memory(8, 64)),
  f28033: f2803x(7, memory(8, 32)),
  f28032: f2803x(7, memory(8, 32)),
  f28031: f2803x(24, memory(6, 32)),
  f28030: f2803x(24, memory(4, 16)),
} as const;

/** One entry for each variant's id. */
export function forEachVariant<Entry>(make: (variant: Variant) => Entry): Record<string, Entry> {
  return Object.fromEntries(Object.entries(VARIANTS).map(([id, variant]) => [id, make(variant)]));
}
