import { constant } from '../../compiler/ir/build.ts';
import type { Constant } from '../../compiler/ir/nodes.ts';

/** Arguments of `PS_*` calls. */

export const whole = (value: number): Constant => constant('i32', value);
export const float = (value: number): Constant => constant('float', Math.fround(value));
