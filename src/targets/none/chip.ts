import type { Chip } from '../peripheral.ts';

/** The clock is only a unit of time here. */
export const NO_CHIP: Chip = {
  clockHz: 150e6,
  countsWholeClocks: false,
  defaultType: 'float',
  models: [],
  plan: () => [],
};
