import type { Design } from '../compiler/design.ts';
import type { TargetId } from '../elements/target-ids.ts';
import { C2000_CHIPS } from './c2000/chip.ts';
import { MYWAY_CHIPS } from './myway/chip.ts';
import { NO_CHIP } from './none/chip.ts';
import type { Chip } from './peripheral.ts';

/** A chip's clock and package are settings of the design. */
const CHIPS: Partial<Record<TargetId, (design: Design) => Chip>> = { ...C2000_CHIPS, ...MYWAY_CHIPS };

/** A target without a folder simulates plain blocks only. */
export const chipOf = (design: Design): Chip => CHIPS[design.target.id]?.(design) ?? NO_CHIP;
