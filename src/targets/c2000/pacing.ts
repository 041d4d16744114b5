import type { Task } from '../../compiler/control/program.ts';
import { type Paced, pace } from '../firmware-text.ts';
import { TASK_TIMERS } from './families.ts';
import { timerVector } from './vectors.ts';

export type { Paced };

/** Completes "The task runs …". */
export const describePace = ({ vectors }: Paced): string =>
  vectors.map(({ summary }) => summary).join(', and ') || 'from the main loop';

export function paceTasks(tasks: readonly Task[], clockHz: number): Paced[] {
  return pace(tasks, TASK_TIMERS, (timer, periodClocks) => timerVector(timer, periodClocks, clockHz));
}
