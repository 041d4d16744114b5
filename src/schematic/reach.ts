import { distance } from './geometry.ts';
import type { Terminal } from './placed.ts';
import type { Part } from './sheet.ts';

/** Which signals get a wire, and which a label. The layout and the router must agree on it. */

/** A signal with more readers than this, such as a carrier, goes to them all by label. */
export const MAX_WIRED_READERS = 3;
const MAX_LENGTH = 440;
const MAX_RISE = { forward: 190, backward: 70 };

export const mayBeLabelled = ({ isNamed, kind }: Part): boolean => isNamed && kind !== 'state';

export function isWithinReach({ part, at: from }: Terminal, { at: to }: Terminal): boolean {
  const isLevel = Math.abs(to[1] - from[1]) <= MAX_RISE[to[0] < from[0] ? 'backward' : 'forward'];
  return !mayBeLabelled(part) || (isLevel && distance(from, to) <= MAX_LENGTH);
}
