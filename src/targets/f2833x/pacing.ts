import type { Task } from '../../compiler/control/program.ts';
import { constant } from '../../compiler/ir/build.ts';
import type { RuntimeCall } from '../../compiler/ir/nodes.ts';
import { whole } from './arguments.ts';
import { type Spec, TASK_TIMERS } from './spec.ts';

/** What runs a task: a peripheral's interrupt, or a timer's, or failing both the main loop. */
export interface Paced {
  readonly task: Task;
  readonly name: string;
  readonly timer?: number;
  /** Absent in the main loop. */
  readonly acknowledge?: RuntimeCall;
  readonly source: string;
}

export function paceTasks(tasks: readonly Task[]): Paced[] {
  const freeTimers: number[] = [...TASK_TIMERS];
  return tasks.map((task, index) => {
    const name = index === 0 ? 'Task' : `Task_${index}`;
    const { pacedBy } = task;
    if (pacedBy?.pacer) {
      const { name: owner } = pacedBy.instance;
      const source = pacedBy.pacer.startsConversions
        ? `after the conversions that ${owner} triggers`
        : `on the interrupt of ${owner}`;
      return { task, name, acknowledge: pacedBy.pacer.acknowledge, source };
    }
    const timer = freeTimers.shift();
    if (timer === undefined) return { task, name, source: 'from the main loop' };
    return {
      task,
      name,
      timer,
      acknowledge: { name: `PS_ExitTimer${timer}Intr`, args: [] },
      source: `on timer ${timer}`,
    };
  });
}

export function timerSetUp({ task, name, timer }: Paced, { clockHz }: Spec): RuntimeCall[] {
  if (timer === undefined) return [];
  const microseconds = task.periodClocks / (clockHz / 1e6);
  const period: RuntimeCall = Number.isInteger(microseconds)
    ? { name: 'PS_InitTimer', args: [whole(timer), constant('u32', microseconds)] }
    : { name: 'PS_InitTimerClocks', args: [whole(timer), constant('u32', task.periodClocks)] };
  return [period, { name: 'PS_SetTimerIntrVector', args: [whole(timer), name] }];
}
