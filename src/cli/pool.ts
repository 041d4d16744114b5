import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import type { BodePlan } from '../simulator/analysis/bode/plan.ts';
import { measurePoint } from '../simulator/analysis/bode/point.ts';
import { runSweepPoint } from '../simulator/analysis/sweep.ts';
import type { Work } from '../simulator/analysis/work.ts';
import { WORKER_FLAG } from './commands.ts';
import { loadCore } from './load-core.ts';
import { ProgressBar } from './progress.ts';

/** Shares numbered points among threads. The main thread is one of them, so a short batch waits for no other. */

const TASKS = {
  sweep: runSweepPoint,
  bode: (plan: BodePlan, index: number, core: WebAssembly.Module) =>
    measurePoint(plan, plan.request.hertz[index] ?? 0, core),
};

type TaskName = keyof typeof TASKS;
type ResultOf<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]> extends Work<infer Result> ? Result : never;

export interface Batch<Name extends TaskName> {
  readonly task: Name;
  readonly request: Parameters<(typeof TASKS)[Name]>[0];
  readonly first: number;
  readonly count: number;
}

interface Shared {
  readonly batch: Batch<TaskName>;
  readonly core: WebAssembly.Module;
  /** The number of points that have been taken. */
  readonly taken: Int32Array;
}

type Done = { readonly offset: number } & ({ readonly result: unknown } | { readonly failure: string });

function takePoints({ batch, core, taken }: Shared, onDone: (done: Done) => void, onPause?: () => void): void {
  for (let offset = Atomics.add(taken, 0, 1); offset < batch.count; offset = Atomics.add(taken, 0, 1)) {
    try {
      const work: Work<unknown> = TASKS[batch.task](batch.request as never, batch.first + offset, core);
      let step = work.next();
      for (; !step.done; step = work.next()) onPause?.();
      onDone({ offset, result: step.value });
    } catch (thrown) {
      onDone({ offset, failure: String(thrown) });
    }
  }
}

/** The whole life of a worker thread. */
export function serve(): void {
  takePoints(workerData, (done) => parentPort?.postMessage(done));
}

/** The results in order. `onLost` gives the stand-in for a point that threw, or whose thread died. */
export async function runBatch<Name extends TaskName>(
  batch: Batch<Name>,
  onLost: (index: number, reason: string) => ResultOf<Name>,
  threadCount: number = availableParallelism(),
): Promise<ResultOf<Name>[]> {
  const shared: Shared = { batch, core: loadCore(), taken: new Int32Array(new SharedArrayBuffer(4)) };
  const finished = new Map<number, Done>();
  const launcher = join(import.meta.dirname, 'loopsmith.js');
  const workers = Array.from(
    { length: Math.min(threadCount, batch.count) - 1 },
    () => new Worker(launcher, { argv: [WORKER_FLAG], workerData: shared }),
  );
  const bar = new ProgressBar();
  takePoints(
    shared,
    (done) => finished.set(done.offset, done),
    () =>
      bar.show(
        () => Math.max(Math.min(Atomics.load(shared.taken, 0), batch.count) - workers.length - 1, 0) / batch.count,
      ),
  );

  let death = 'its thread ended.';
  await new Promise<void>((resolve) => {
    let aliveCount = workers.length;
    const check = (): void => (finished.size === batch.count || aliveCount === 0 ? resolve() : undefined);
    for (const worker of workers) {
      worker.on('message', (done: Done) => {
        finished.set(done.offset, done);
        check();
      });
      worker.on('error', (thrown) => {
        death = String(thrown);
      });
      worker.on('exit', () => {
        aliveCount--;
        check();
      });
    }
    check();
  });
  bar.clear();
  for (const worker of workers) void worker.terminate();
  return Array.from({ length: batch.count }, (_, offset) => {
    const done = finished.get(offset) ?? { failure: death };
    return 'result' in done
      ? (done.result as ResultOf<Name>)
      : onLost(batch.first + offset, `The simulator failed: ${done.failure}`);
  });
}
