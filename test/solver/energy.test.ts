import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { run } from '../support/simulate.ts';
import { FROM_SECONDS, type Network, networks, type Ranges, TO_SECONDS } from './random-network.ts';

const LOSSY: Ranges = {
  ohms: [0.1, 1e3],
  onOhms: [0.01, 1],
  henries: [1e-6, 1e-2],
  farads: [1e-8, 1e-4],
  idealSwitches: false,
};
const RUNS = 100;

/** Of all the energy that moves. The products in the measures are integrated to a tolerance. */
const ENERGY_SHARE = 1e-5;
/** How far past its threshold a valve may be found, as a share of the sources' voltage or of its own peak current. */
const THRESHOLD_SHARE = 1e-5;

/** Checks one network, and tells whether a valve both conducted and blocked. */
function check(network: Network, mayShareCharge: boolean) {
  const { values, diagnostics } = run(network.toString());
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);

  const seconds = TO_SECONDS - FROM_SECONDS;
  const joules = [
    ...network.supplied.map((name) => values[name] * seconds),
    ...network.dissipated.map((name) => -values[name] * seconds),
    ...network.stores.flatMap(({ name, size }) => [
      (size * values[`${name}_from`] ** 2) / 2,
      (-size * values[`${name}_to`] ** 2) / 2,
    ]),
  ];
  const surplus = joules.reduce((sum, term) => sum + term);
  // The floor, for networks in which nothing flows, is what 10 MΩ would take.
  const bound =
    ENERGY_SHARE * joules.reduce((sum, term) => sum + Math.abs(term), 0) + (network.volts ** 2 / 1e7) * seconds;
  expect(surplus, 'energy from nowhere').toBeGreaterThan(-bound);
  if (!mayShareCharge) expect(surplus, 'energy lost').toBeLessThan(bound);

  for (const { name, kind, drop } of network.valves) {
    expect(values[`${name}_p`] * seconds, `${name} gives energy`).toBeGreaterThan(-bound);
    if (kind === 'diode' || kind === 'thyristor')
      expect(values[`${name}_imin`], `${name} in reverse`).toBeGreaterThan(
        -THRESHOLD_SHARE * Math.max(1, values[`${name}_imax`]),
      );
    if (kind === 'diode')
      expect(values[`${name}_vmax`], `${name} blocks forward`).toBeLessThan(drop + THRESHOLD_SHARE * network.volts);
  }
  return network.valves.some(({ name, drop }) => {
    const peak = (port: string) => Math.max(values[`${name}_${port}max`], -values[`${name}_${port}min`]);
    return peak('i') > 1e-3 && peak('v') > drop + 0.1;
  });
}

test.each([
  { rule: 'energy is balanced', idealSwitches: false },
  // An ideal switch that joins two capacitors loses energy in no time, which no measure sees.
  { rule: 'ideal switches make no energy', idealSwitches: true },
])('on random switched networks $rule, and valves obey their laws', async ({ idealSwitches }) => {
  let switching = 0;
  await fc.assert(
    fc.property(networks({ ...LOSSY, idealSwitches }), (network) => {
      if (check(network, idealSwitches)) switching++;
    }),
    { seed: 2026, numRuns: RUNS, endOnFailure: true },
  );
  expect(switching / RUNS).toBeGreaterThan(0.6);
});
