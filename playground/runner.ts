import type { RateSpan } from '../src/compiler/control/rate-spans.ts';
import { type Diagnostic, hasErrors } from '../src/language/diagnostic.ts';
import type { Engine } from './engine/engine.ts';
import type { GeneratedCode, JobEvent, Outcome, TimeWindow } from './engine/protocol.ts';
import type { NamedProject } from './project.ts';

/** A result keeps its place on screen after an edit, but is marked until one for the new text replaces it. */
export interface Dated<Value> {
  readonly value: Value;
  readonly isStale: boolean;
}

export interface RunState {
  readonly project: NamedProject;
  readonly phase: 'running' | 'ended' | 'stopped' | 'crashed';
  /** From 0 to 1. */
  readonly progress: number;
  readonly crashReason?: string;
  readonly diagnostics?: Dated<readonly Diagnostic[]>;
  readonly code?: Dated<GeneratedCode>;
  /** As fresh as the diagnostics. */
  readonly rates?: readonly RateSpan[];
  readonly outcome?: Dated<Outcome>;
}

const TYPING_PAUSE_MS = 200;

const fresh = <Value>(value: Value): Dated<Value> => ({ value, isStale: false });
const stale = <Value>(dated?: Dated<Value>): Dated<Value> | undefined => dated && { ...dated, isStale: true };

/** Keeps the results in step with a project as it is edited. Every panel draws from its state. */
export class Runner {
  readonly #engine: Engine;
  readonly #listeners: ((state: RunState) => void)[] = [];
  #state: RunState;
  #window: TimeWindow | undefined;
  #cancel: (() => void) | undefined;

  constructor(engine: Engine, project: NamedProject) {
    this.#engine = engine;
    this.#state = { project, phase: 'stopped', progress: 0 };
  }

  get state(): RunState {
    return this.#state;
  }

  subscribe(listener: (state: RunState) => void): void {
    this.#listeners.push(listener);
  }

  /** Starts afresh with another circuit. */
  open(project: NamedProject): void {
    this.#window = undefined;
    this.#state = { project, phase: 'stopped', progress: 0 };
    this.run();
  }

  edit(project: NamedProject): void {
    this.#cancel?.();
    const timer = setTimeout(() => this.run(), TYPING_PAUSE_MS);
    this.#cancel = () => clearTimeout(timer);
    const { diagnostics, code, outcome } = this.#state;
    const outdated = { diagnostics: stale(diagnostics), code: stale(code), outcome: stale(outcome) };
    this.#update({ project, phase: 'running', progress: 0, ...outdated });
  }

  /** Simulates again, since a plot of the whole run lacks the detail. Without a window, shows the whole run. */
  zoom(window?: TimeWindow): void {
    this.#window = window;
    this.run();
  }

  run(): void {
    this.#cancel?.();
    let compilerDiagnostics: readonly Diagnostic[] = [];
    this.#cancel = this.#engine.start({ project: this.#state.project, window: this.#window }, (event) => {
      if (event.kind === 'compiled') compilerDiagnostics = event.diagnostics;
      this.#update(this.#changeFor(event, compilerDiagnostics));
    });
    this.#update({ phase: 'running', progress: 0 });
  }

  stop(): void {
    this.#cancel?.();
    if (this.#state.phase === 'running') this.#update({ phase: 'stopped' });
  }

  #changeFor(event: JobEvent, compilerDiagnostics: readonly Diagnostic[]): Partial<RunState> {
    switch (event.kind) {
      case 'compiled':
        return {
          diagnostics: fresh(event.diagnostics),
          rates: event.rates,
          ...(event.code && { code: fresh(event.code) }),
        };
      case 'progress':
        return { progress: event.fraction, outcome: fresh(event.outcome) };
      case 'crashed':
        return { phase: 'crashed', crashReason: event.reason };
      case 'ended': {
        if (!event.outcome) return { phase: 'ended', ...(!hasErrors(compilerDiagnostics) && { outcome: undefined }) };
        const diagnostics = fresh([...compilerDiagnostics, ...event.outcome.result.diagnostics]);
        return { phase: 'ended', progress: 1, outcome: fresh(event.outcome), diagnostics };
      }
    }
  }

  #update(change: Partial<RunState>): void {
    this.#state = { ...this.#state, ...change };
    for (const listener of this.#listeners) listener(this.#state);
  }
}
