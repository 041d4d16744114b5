import { type FromWorker, isLastEvent, type Job, type JobEvent, type ToWorker } from './protocol.ts';

export type EngineWorker = Pick<Worker, 'postMessage' | 'terminate' | 'onmessage' | 'onerror'>;

/** A working job reports several times a second, so only compiling a huge circuit comes near this. */
export const SILENCE_LIMIT_MS = 30_000;
export const CANCEL_LIMIT_MS = 2000;

/** Runs jobs in one worker, started on first use and replaced if it crashes or hangs. */
export class Engine {
  readonly #createWorker: () => EngineWorker;
  readonly #jobs = new Map<number, { readonly job: Job; readonly listener: (event: JobEvent) => void }>();
  readonly #unconfirmedCancels = new Set<number>();
  #worker: EngineWorker | undefined;
  #isReady = false;
  #watchdog: ReturnType<typeof setTimeout> | undefined;
  #nextId = 0;

  constructor(createWorker: () => EngineWorker) {
    this.#createWorker = createWorker;
  }

  /** Returns a function that cancels the job. Its listener hears nothing after that. */
  start(job: Job, listener: (event: JobEvent) => void): () => void {
    const id = this.#nextId++;
    this.#jobs.set(id, { job, listener });
    this.#send({ kind: 'start', id, job });
    return () => {
      if (!this.#jobs.delete(id)) return;
      this.#unconfirmedCancels.add(id);
      this.#send({ kind: 'cancel', id });
    };
  }

  #send(message: ToWorker): void {
    if (!this.#worker) {
      this.#worker = this.#createWorker();
      this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.#receive(data);
      this.#worker.onerror = (event) => this.#failAll(event.message || 'its script did not load');
    }
    this.#worker.postMessage(message);
    this.#watch();
  }

  #receive(message: FromWorker): void {
    if (message.kind === 'ready') this.#isReady = true;
    else if (message.kind === 'unavailable') this.#failAll(`it did not load (${message.reason})`);
    else if (message.kind === 'cancelled') this.#unconfirmedCancels.delete(message.id);
    else {
      const listener = this.#jobs.get(message.id)?.listener;
      if (isLastEvent(message.event)) this.#jobs.delete(message.id);
      listener?.(message.event);
    }
    this.#watch();
  }

  /** A slow download is not a hang, so nothing is timed until the worker is ready. */
  #watch(): void {
    clearTimeout(this.#watchdog);
    if (!this.#isReady) return;
    if (this.#unconfirmedCancels.size > 0) {
      this.#watchdog = setTimeout(() => this.#restartJobs(), CANCEL_LIMIT_MS);
    } else if (this.#jobs.size > 0) {
      this.#watchdog = setTimeout(() => this.#failAll('it no longer answered'), SILENCE_LIMIT_MS);
    }
  }

  /** The worker is stuck in a job that nobody wants now; the others get a fresh one. */
  #restartJobs(): void {
    this.#discardWorker();
    for (const [id, { job }] of this.#jobs) this.#send({ kind: 'start', id, job });
  }

  #failAll(reason: string): void {
    this.#discardWorker();
    const failed = [...this.#jobs.values()];
    this.#jobs.clear();
    for (const { listener } of failed) listener({ kind: 'crashed', reason });
  }

  #discardWorker(): void {
    clearTimeout(this.#watchdog);
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isReady = false;
    this.#unconfirmedCancels.clear();
  }
}
