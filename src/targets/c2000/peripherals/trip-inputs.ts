import type { Signal } from '../../../compiler/design.ts';
import { isHigh } from '../../levels.ts';
import type { Peripheral } from '../../peripheral.ts';
import { optionalNumberOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { Part } from '../part.ts';

export const TRIP_ZONES = [1, 2, 3, 4, 5, 6];

/** The logic level of each source that is connected, by the word that names it: `tz1`, `comparator1`. */
export type TripLevels = ReadonlyMap<string, Signal>;

export function planTripInputs(
  board: Board,
  comparators: TripLevels,
): { levels: TripLevels; peripherals: Peripheral[] } {
  const levels = new Map(comparators);
  const element = board.only('trip_zone');
  if (!element) return { levels, peripherals: [] };
  const part = new Part(element, board);
  const pins = TRIP_ZONES.flatMap((zone) => {
    const signal = element.inputs.get(`tz${zone}`);
    if (!signal) return [];
    const chosen = optionalNumberOf(element, `pin${zone}`);
    const gpio = part.claimFunction(
      `TZ${zone}`,
      'trip_zone',
      chosen === undefined ? `tz${zone}` : `pin${zone}`,
      chosen,
    );
    part.call('PS_InitTripPin', gpio);
    levels.set(`tz${zone}`, isHigh(signal));
    return [`TZ${zone} on GPIO${gpio}`];
  });
  return { levels, peripherals: [part.finish(pins.join(', ') || 'no input')] };
}
