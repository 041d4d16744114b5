import type { RunSettings } from '../compiler/design.ts';
import type { Circuit } from '../compiler/index.ts';
import { type Diagnostic, error, hasErrors } from '../language/diagnostic.ts';
import { collectMeasures, collectPlot, unmetExpectations } from './collect.ts';
import { CULPRITS, type Culprit, FAULTS, type Host, NOTICES, type ReportCode, STREAMS } from './core.ts';
import { Linkage } from './linkage.ts';
import { load } from './load.ts';
import { collectRanges, overflowWarnings } from './ranges.ts';
import { atTime, report } from './reports.ts';
import type { Simulation, SimulationOptions, SimulationResult } from './result.ts';

/** Unwinds the core after a fault has been written down. */
class Halt extends Error {}

const FIRST_BATCH_STEPS = 64;
const BATCH_MILLISECONDS = 2;

/** One simulation in progress. */
export class Run implements Simulation {
  readonly #circuit: Circuit;
  readonly #settings: RunSettings;
  readonly #options: SimulationOptions;
  readonly #linkage: Linkage;
  readonly #diagnostics: Diagnostic[] = [];
  #culprits: Culprit[] = [];
  #batchSteps = FIRST_BATCH_STEPS;
  #running: boolean;

  constructor(circuit: Circuit, settings: RunSettings, coreModule: WebAssembly.Module, options: SimulationOptions) {
    this.#circuit = circuit;
    this.#settings = settings;
    this.#options = options;
    this.#linkage = new Linkage(circuit, coreModule, this.#host());
    this.#running = this.#guarded(() => {
      load(this.#linkage, circuit, settings, options);
      return true;
    });
  }

  advance(): boolean {
    if (!this.#running) return false;
    const started = performance.now();
    this.#running = this.#guarded(() => this.#linkage.core.run(this.#batchSteps) !== 0);
    // Batches are cut between steps, so their size cannot change a result.
    const elapsedMs = performance.now() - started;
    this.#batchSteps = Math.ceil(this.#batchSteps * (elapsedMs < BATCH_MILLISECONDS ? 1.5 : 0.5));
    const linkage = this.#linkage;
    if (!this.#running || this.#options.averages || this.#options.rows) linkage.core.flushStreams();
    if (this.#running)
      this.#options.checkpoints?.offer(elapsedMs, linkage.memory.buffer.byteLength, () => linkage.save());
    return this.#running;
  }

  progress(): number {
    return Math.min(this.#linkage.core.reachedSeconds() / this.#settings.stopSeconds, 1);
  }

  result(): SimulationResult {
    const linkage = this.#linkage;
    const measures = collectMeasures(linkage, this.#circuit);
    const { plot } = this.#options;
    const ranges = collectRanges(linkage.memory, this.#circuit.control.boundary);
    const finished = !this.#running && !hasErrors(this.#diagnostics);
    return {
      reachedSeconds: finished ? this.#settings.stopSeconds : linkage.core.reachedSeconds(),
      measures,
      ranges,
      plot: plot && collectPlot(linkage, this.#circuit, this.#settings, plot),
      diagnostics: [...this.#diagnostics, ...overflowWarnings(ranges), ...unmetExpectations(measures)],
      cost: { switchStatesBuilt: linkage.core.builtTopologyCount(), memoryBytes: linkage.memory.buffer.byteLength },
    };
  }

  #guarded(work: () => boolean): boolean {
    try {
      return work();
    } catch (thrown) {
      if (thrown instanceof WebAssembly.RuntimeError) this.#diagnostics.push(this.#explainTrap(thrown));
      else if (!(thrown instanceof Halt)) throw thrown;
      return false;
    }
  }

  #explainTrap(trap: Error): Diagnostic {
    const { faultSlot, faults } = this.#circuit.control.boundary;
    const when = atTime(this.#linkage.core.reachedSeconds());
    const fault = faultSlot && faults[new DataView(this.#linkage.memory.buffer).getInt32(faultSlot.address, true) - 1];
    if (fault) return error(fault.code, fault.span, `${when}: ${fault.message}`, fault.hint);
    const hint =
      'If the circuit is very large, it ran out of memory. Otherwise this is our fault: please report it, with the circuit.';
    return error('solver-stopped', this.#settings.span, `${when}, the solver stopped: ${trap.message}.`, hint);
  }

  #host(): Host {
    return {
      blame: (kind, index) => {
        this.#culprits.push({ kind: CULPRITS[kind] ?? 'variable', index });
      },
      notice: (kind) => this.#report(NOTICES[kind]),
      raise: (fault) => {
        this.#report(FAULTS[fault]);
        throw new Halt();
      },
      deliver: (stream, address, count) => {
        const values = this.#linkage.doubles(address, count);
        if (STREAMS[stream] === 'rows') this.#options.onRows?.(values, this.#circuit.design.probes.length + 1);
        else if (STREAMS[stream] === 'averages') this.#deliverAverages(values);
        else this.#deliverTaskRuns(values);
      },
    };
  }

  #report(code: ReportCode | undefined): void {
    const scene = { circuit: this.#circuit, run: this.#settings, culprits: this.#culprits };
    const diagnostic = code && report(code, this.#linkage.core.reachedSeconds(), scene);
    this.#culprits = [];
    if (diagnostic) this.#diagnostics.push(diagnostic);
  }

  #deliverAverages(records: Float64Array): void {
    for (let start = 0; start < records.length; start += 3) {
      this.#options.averages?.onSlice(records[start] ?? 0, records[start + 1] ?? 0, records[start + 2] ?? 0);
    }
  }

  #deliverTaskRuns(records: Float64Array): void {
    const { tasks } = this.#circuit.control.boundary;
    for (let start = 0; start < records.length; ) {
      const task = records[start] ?? 0;
      const end = start + 2 + (tasks[task]?.traced.length ?? 0);
      this.#options.onTaskRun?.(task, records[start + 1] ?? 0, records.subarray(start + 2, end));
      start = end;
    }
  }
}
