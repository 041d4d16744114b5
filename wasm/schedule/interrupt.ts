import { Clock } from '../clock';
import { Device } from '../peripherals/device';
import { Task } from './task';

/** Joins a peripheral to the task that handles its interrupt. */
@final
export class Interrupt {
  private servedTicks: i64 = -1;

  constructor(
    private source: Device,
    private task: Task,
  ) {}

  /** True if the task ran. It takes no time, so a handler that raises its own interrupt runs only once in an instant. */
  serve(): bool {
    const isDue = this.source.isPending && this.servedTicks !== Clock.now;
    this.source.isPending = false;
    if (!isDue) return false;
    this.servedTicks = Clock.now;
    this.task.handleInterrupt();
    return true;
  }
}
