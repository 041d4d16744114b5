import type { RateSpan } from '../src/compiler/control/rate-spans.ts';
import { type Diagnostic, hasErrors } from '../src/language/diagnostic.ts';
import type { Engine } from './engine/engine.ts';
import type { Outline } from './engine/outline.ts';
import type { GeneratedCode, JobEvent, Outcome, Subject } from './engine/protocol.ts';
import { Observable } from './observable.ts';
import type { NamedProject } from './project.ts';
import { View, type ViewSettings } from './view.ts';

/** A result keeps its place on screen after an edit, but is marked until one for the new text replaces it. */
export interface Dated<Value> {
  readonly value: Value;
  readonly isStale: boolean;
}

export interface RunState extends Subject {
  readonly phase: 'running' | 'ended' | 'stopped' | 'crashed';
  /** From 0 to 1. */
  readonly progress: number;
  readonly crashReason?: string;
  readonly diagnostics?: Dated<readonly Diagnostic[]>;
  readonly outline?: Dated<Outline>;
  /** Absent until `wantCode` is called. */
  readonly code?: Dated<GeneratedCode>;
  /** As fresh as the diagnostics. */
  readonly rates?: readonly RateSpan[];
  readonly outcome?: Dated<Outcome>;
  /** The last whole run from before the edit or drag that gave `outcome`. */
  readonly previous?: Outcome;
}

export const TYPING_PAUSE_MS = 200;
/** A run may go on this long after the slider has moved again, so that a steady drag still gets plots. */
const DRAG_PATIENCE_MS = 250;

const fresh = <Value>(value: Value): Dated<Value> => ({ value, isStale: false });
const stale = <Value>(dated?: Dated<Value>): Dated<Value> | undefined => dated && { ...dated, isStale: true };

/** Keeps the results in step with a project as it is edited. Every panel draws from its state. */
export class Runner {
  readonly engine: Engine;
  readonly view = new View({});
  /** The instant that the scope points at: under the pointer, or else at cursor A. */
  readonly cursorSeconds = new Observable<number | undefined>(undefined);
  readonly #listeners: ((state: RunState) => void)[] = [];
  #state: RunState;
  /** The last two runs that ended with no slider held. */
  #settled: { readonly project: NamedProject; readonly outcome: Outcome }[] = [];
  #wantsCode = false;
  /** Until the next run starts. */
  #timer: ReturnType<typeof setTimeout> | undefined;
  #cancel: (() => void) | undefined;

  constructor(engine: Engine, project: NamedProject) {
    this.engine = engine;
    this.#state = { project, phase: 'stopped', progress: 0 };
  }

  get state(): RunState {
    return this.#state;
  }

  subscribe(listener: (state: RunState) => void): void {
    this.#listeners.push(listener);
  }

  /** Starts afresh with another circuit. */
  open(project: NamedProject, view: ViewSettings = {}): void {
    this.#settled = [];
    this.#state = { project, phase: 'stopped', progress: 0 };
    this.view.set(view);
    this.run();
  }

  edit(project: NamedProject): void {
    const { diagnostics, outline, code, outcome, overrides } = this.#state;
    this.#state = {
      ...this.#state,
      project,
      overrides: undefined,
      diagnostics: stale(diagnostics),
      outline: stale(outline),
      code: stale(code),
    };
    // A slider that is let go writes the value that is already on screen, and no more keystrokes are coming.
    if (overrides) {
      this.run();
      return;
    }
    this.#abandon();
    this.#timer = setTimeout(() => this.run(), TYPING_PAUSE_MS);
    this.#update({ phase: 'running', progress: 0, outcome: stale(outcome) });
  }

  /** Runs with other values than the text's. Of the calls that come while a run is under way, only the last counts. */
  tune(overrides: Subject['overrides']): void {
    const isMidDrag = this.#state.overrides !== undefined && this.#state.phase === 'running';
    this.#state = { ...this.#state, overrides, code: stale(this.#state.code) };
    if (isMidDrag) this.#timer ??= setTimeout(() => this.run(), DRAG_PATIENCE_MS);
    else this.run();
  }

  /** Generates the C now, and from then on with every run. */
  wantCode(): void {
    if (this.#wantsCode) return;
    this.#wantsCode = true;
    const { project } = this.#state;
    this.engine.start({ project, wantsCode: true, skipsRun: true }, (event) => {
      const isCurrent = event.kind === 'compiled' && this.#state.project === project;
      if (isCurrent && event.code) this.#update({ code: { value: event.code, isStale: !!this.#state.overrides } });
    });
  }

  run(): void {
    this.#abandon();
    const { project, overrides } = this.#state;
    let compilerDiagnostics: readonly Diagnostic[] = [];
    const job = { project, overrides, window: this.view.zoom, wantsCode: this.#wantsCode && !overrides };
    this.#cancel = this.engine.start(job, (event) => {
      if (event.kind === 'compiled') compilerDiagnostics = event.diagnostics;
      // The worker starts on the slider's latest value while this result is drawn.
      const isOvertaken = event.kind === 'ended' && this.#timer !== undefined;
      if (isOvertaken) this.run();
      const change = this.#changeFor(event, compilerDiagnostics);
      const outcome = 'outcome' in event ? event.outcome : undefined;
      if (outcome && event.kind === 'ended' && !overrides) this.#settle(project, outcome);
      const previous = outcome && this.#settled.findLast((run) => overrides || run.project !== project)?.outcome;
      this.#update(
        { ...change, ...(outcome && { previous }), ...(isOvertaken && { phase: 'running' }) },
        overrides && event.kind === 'compiled',
      );
    });
    this.#update({ phase: 'running', progress: 0 }, overrides !== undefined);
  }

  stop(): void {
    this.#abandon();
    if (this.#state.phase === 'running') this.#update({ phase: 'stopped' });
  }

  #abandon(): void {
    this.#cancel?.();
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #settle(project: NamedProject, outcome: Outcome): void {
    this.#settled = [...this.#settled.filter((run) => run.project !== project).slice(-1), { project, outcome }];
  }

  #changeFor(event: JobEvent, compilerDiagnostics: readonly Diagnostic[]): Partial<RunState> {
    switch (event.kind) {
      case 'compiled':
        return {
          diagnostics: fresh(event.diagnostics),
          rates: event.rates,
          ...(event.outline ? { outline: fresh(event.outline) } : { outcome: stale(this.#state.outcome) }),
          ...(event.code && { code: fresh(event.code) }),
        };
      case 'working':
      case 'answered':
        return {};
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

  /** A drag redraws the page once for each result, and not for the steps that lead to it. */
  #update(change: Partial<RunState>, isSilent = false): void {
    this.#state = { ...this.#state, ...change };
    if (isSilent) return;
    for (const listener of this.#listeners) listener(this.#state);
  }
}
