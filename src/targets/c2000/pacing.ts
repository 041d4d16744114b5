import type { Task } from '../../compiler/control/program.ts';
import { type Paced, pace } from '../firmware-text.ts';
import { TASK_TIMERS } from './families.ts';
import { timerVector } from './vectors.ts';

export type { Paced };

export function paceTasks(tasks: readonly Task[], clockHz: number): Paced[] {
  return pace(tasks, TASK_TIMERS, (timer, periodClocks) => timerVector(timer, periodClocks, clockHz));
}
