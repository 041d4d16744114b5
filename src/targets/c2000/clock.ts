import type { Design, Instance } from '../../compiler/design.ts';
import type { RuntimeCall } from '../../compiler/ir/nodes.ts';
import { type Diagnostic, error } from '../../language/diagnostic.ts';
import { listOf } from '../../language/near-miss.ts';
import { runtimeCall } from '../calls.ts';
import type { RegisterValue } from '../peripheral.ts';
import { optionalNumberOf, spanOf, wordOf } from '../settings.ts';
import type { Family } from './families.ts';
import type { Variant } from './variants.ts';

export interface Clock {
  readonly hertz: number;
  readonly source: string;
  readonly setUp: RuntimeCall;
  readonly registers: readonly RegisterValue[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Pll {
  /** 0 bypasses it. */
  readonly multiplier: number;
  readonly divisor: number;
  readonly megahertz: number;
}

const DIVSEL: Readonly<Record<number, number>> = { 4: 0, 2: 2, 1: 3 };

function settingsFor(sourceMegahertz: number, { family, mostMegahertz }: Variant): Pll[] {
  const { divisors, mostMultiplier, pllMegahertz } = family.clock;
  const multipliers = Array.from({ length: mostMultiplier }, (_, k) => k + 1).filter(
    (multiplier) => multiplier * sourceMegahertz >= pllMegahertz[0] && multiplier * sourceMegahertz <= pllMegahertz[1],
  );
  return [
    ...divisors.flatMap((divisor) => multipliers.map((multiplier) => ({ multiplier, divisor }))),
    ...[1, 2, 4].map((divisor) => ({ multiplier: 0, divisor })),
  ]
    .map((pll) => ({ ...pll, megahertz: (sourceMegahertz * (pll.multiplier || 1)) / pll.divisor }))
    .filter(({ megahertz }) => megahertz <= mostMegahertz);
}

function checkSource(element: Instance, source: string, megahertz: number, { name, clock }: Family): Diagnostic[] {
  if (!clock.sources.includes(source)) {
    const hint = `Use ${listOf(clock.sources, 'or')}.`;
    return [error('clock-source', spanOf(element, 'source'), `The ${name} has no clock source \`${source}\`.`, hint)];
  }
  if (megahertz <= clock.mostSourceMegahertz && Number.isInteger(megahertz)) return [];
  const message = `The external clock of the ${name} is a whole number of MHz, up to ${clock.mostSourceMegahertz}.`;
  return [error('clock-source', spanOf(element, 'external'), message, 'Write it as in `external: 10M`.')];
}

function unreachable(element: Instance, megahertz: number, sourceMegahertz: number, settings: Pll[]): Diagnostic {
  const speeds = [...new Set(settings.map((pll) => pll.megahertz))].sort((a, b) => a - b);
  const message = `This chip cannot make ${megahertz} MHz from a clock of ${sourceMegahertz} MHz.`;
  return error('clock-multiple', spanOf(element, 'speed'), message, `It can make ${speeds.join(', ')} MHz.`);
}

/** Without a `dsp_clock`, or with a wrong one, the chip runs at its top speed. */
export function planClock({ instances }: Design, variant: Variant): Clock {
  const { family, usualSourceMegahertz } = variant;
  const element = [...instances.values()].find(({ schema }) => schema.peripheral?.model === 'dsp_clock');
  const megahertzOf = (name: string): number | undefined => {
    const hertz = element && optionalNumberOf(element, name);
    return hertz && hertz / 1e6;
  };
  const source = (element && wordOf(element, 'source')) ?? (family.clock.sources[0] as string);
  const asked = source.startsWith('internal')
    ? usualSourceMegahertz
    : (megahertzOf('external') ?? usualSourceMegahertz);
  const diagnostics = element ? checkSource(element, source, asked, family) : [];
  const sourceMegahertz = diagnostics.length > 0 ? usualSourceMegahertz : asked;

  const settings = settingsFor(sourceMegahertz, variant);
  const fastest = settings.reduce((best, pll) => (pll.megahertz > best.megahertz ? pll : best));
  const wanted = megahertzOf('speed') ?? fastest.megahertz;
  const found = settings.find((pll) => pll.megahertz === wanted);
  if (element && !found && diagnostics.length === 0) diagnostics.push(unreachable(element, wanted, asked, settings));
  const { multiplier, divisor, megahertz } = found ?? fastest;
  const multiplies = multiplier ? `multiplies ${sourceMegahertz} MHz by ${multiplier}` : 'is bypassed';
  return {
    hertz: megahertz * 1e6,
    source,
    setUp:
      source === 'crystal' && divisor === 2
        ? runtimeCall('PS_SysInit', sourceMegahertz, multiplier)
        : runtimeCall('PS_SysInitClock', `PS_CLOCK_${source.toUpperCase()}`, sourceMegahertz, multiplier, divisor),
    registers: [
      { name: 'SysCtrlRegs.PLLCR.bit.DIV', value: multiplier, meaning: `The PLL ${multiplies}.` },
      {
        name: 'SysCtrlRegs.PLLSTS.bit.DIVSEL',
        value: DIVSEL[divisor] as number,
        meaning: `Divided by ${divisor}, the CPU clock is ${megahertz} MHz.`,
      },
      { name: 'SysCtrlRegs.WDCR', value: 0x68, meaning: 'The watchdog is off.' },
    ],
    diagnostics,
  };
}
