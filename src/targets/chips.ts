import type { TargetId } from '../elements/target-ids.ts';
import { F2833X_CHIPS } from './f2833x/chip.ts';
import { NO_CHIP } from './none/chip.ts';
import type { Chip } from './peripheral.ts';

const CHIPS: Partial<Record<TargetId, Chip>> = { none: NO_CHIP, ...F2833X_CHIPS };

/** A target without a folder simulates plain blocks only, in the type that its processor favours. */
export function chipOf(id: TargetId): Chip {
  return CHIPS[id] ?? { ...NO_CHIP, defaultType: id.startsWith('f2803') ? 'iq24' : 'float' };
}
