import type { Task } from '../../compiler/control/program.ts';
import type { Vector } from '../peripheral.ts';
import { TASK_TIMERS } from './families.ts';
import { timerVector } from './vectors.ts';

/** One C function that runs a task: on a peripheral's interrupt, or a timer's, or failing both from the main loop. */
export interface Paced {
  readonly task: Task;
  readonly name: string;
  /** None in the main loop, and several only for a handler. */
  readonly vectors: readonly Vector[];
}

export function paceTasks(tasks: readonly Task[], clockHz: number): Paced[] {
  const freeTimers = TASK_TIMERS.filter((timer) => tasks.every(({ pacedBy }) => pacedBy?.timer !== timer));
  const vectorsOf = ({ handler, pacedBy, periodClocks }: Task): readonly Vector[] => {
    if (handler) return handler.sources;
    if (pacedBy) return [pacedBy];
    const timer = freeTimers.shift();
    return timer === undefined ? [] : [timerVector(timer, periodClocks, clockHz)];
  };
  return tasks.map((task, index) => ({ task, name: index === 0 ? 'Task' : `Task_${index}`, vectors: vectorsOf(task) }));
}
