import type { Signal } from '../../../compiler/design.ts';
import { isHigh, negate } from '../../levels.ts';
import type { Peripheral } from '../../peripheral.ts';
import { wordOf } from '../../settings.ts';
import { Part, type Rack } from '../part.ts';

/** The PE-Pro's trip zones, one for each inverter. The manual gives the two opposite levels. */
const ZONES = [
  { zone: 1, channel: 14, tripsHigh: true },
  { zone: 2, channel: 15, tripsHigh: false },
];

export function planTripInputs(rack: Rack): Peripheral[] {
  const element = rack.only('trip_zone');
  if (!element) return [];
  const part = new Part(element, rack);
  const used = ZONES.filter(({ zone }) => element.inputs.has(`tz${zone}`));
  for (const { zone, channel, tripsHigh } of used) {
    part.claimChannel('Din', channel, `trip zone ${zone}`, `tz${zone}`);
    if (!tripsHigh) continue;
    const message = `On the PE-Pro \`tz${zone}\` trips while it is high, unlike every other trip input.`;
    part.note(
      'trip-polarity',
      `tz${zone}`,
      message,
      'The manual says so. Confirm it on your board before applying power.',
    );
  }
  return [part.finish(used.map(({ zone, channel }) => `trip zone ${zone} on Din ${channel}`).join(', ') || 'no input')];
}

/** The signal that is 1 while the inverter trips. Nothing if it has no trip. */
export function planTrip(part: Part, inverter: number): Signal | undefined {
  const { instance, board } = part;
  let cause: Signal | undefined;
  for (const { zone, tripsHigh } of ZONES.filter((item) => wordOf(instance, `trip${item.zone}`) === 'one_shot')) {
    const [key, pin] = [`trip${zone}`, board.all('trip_zone')[0]?.inputs.get(`tz${zone}`)];
    if (zone !== inverter + 1) {
      const message = `Trip zone ${zone} acts only on the generator with \`source: ${zone}\`.`;
      part.fail('not-on-chip', key, message, `Use \`trip${inverter + 1}\`.`);
    } else if (!pin) {
      const hint = `Add \`trip_zone(tz${zone}: …)\`, with a signal that is ${tripsHigh ? 'high' : 'low'} to trip.`;
      part.fail('trip-not-connected', key, `\`${instance.name}\` watches \`tz${zone}\`, which is not connected.`, hint);
    } else {
      part.hook('PE_HookInitTrip', inverter, tripsHigh);
      cause = tripsHigh ? isHigh(pin) : negate(isHigh(pin));
    }
  }
  return cause;
}
