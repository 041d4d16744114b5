import type { Design, Instance, NamedSignal, Signal } from '../design.ts';
import type { Handler, Housed, Machine, Sink, State } from '../events.ts';

/** Where the parts of a design stand among its states and handlers. */
export class Regions {
  readonly #design: Design;
  readonly #sinks = new Map<string, Sink[]>();

  constructor(design: Design) {
    this.#design = design;
    for (const name of design.variables.keys()) this.#sinks.set(name, []);
    for (const sink of design.sinks) this.#sinks.get(sink.variable)?.push(sink);
  }

  machine(name: string): Machine {
    return this.#design.machines.get(name) as Machine;
  }

  /** Those that must be active for the part to run, outermost first. */
  statesOf({ region }: Housed): State[] {
    const state = region === undefined ? undefined : this.#design.regions.get(region);
    return state?.kind === 'state' ? [...this.statesOf(this.machine(state.machine)), state] : [];
  }

  /** The outermost machine around the part. Everything in it runs at one rate. */
  rootOf(part: Housed): Machine | undefined {
    const [outermost] = this.statesOf(part);
    return outermost && this.machine(outermost.machine);
  }

  handlerOf({ region }: Housed): Handler | undefined {
    const handler = region === undefined ? undefined : this.#design.regions.get(region);
    return handler?.kind === 'handler' ? handler : undefined;
  }

  areExclusive(first: Housed, second: Housed): boolean {
    const others = this.statesOf(second);
    return this.statesOf(first).some(
      (state, depth) => others[depth]?.machine === state.machine && others[depth] !== state,
    );
  }

  sinksOf(variable: string): readonly Sink[] {
    return this.#sinks.get(variable) ?? [];
  }

  isGlobal(leaf: Signal): leaf is Signal & { kind: 'variable' } {
    return leaf.kind === 'variable' && this.#design.variables.get(leaf.name)?.kind === 'global';
  }

  /** What makes a leaf's value. A global variable belongs to nothing. */
  sourceOf(leaf: Signal): Instance | NamedSignal | Machine | undefined {
    const { signals, instances, variables } = this.#design;
    if (leaf.kind === 'named') return signals.get(leaf.name);
    if (leaf.kind === 'output') return instances.get(leaf.instance);
    const variable = leaf.kind === 'variable' ? variables.get(leaf.name) : undefined;
    return variable && variable.kind !== 'global' ? this.machine(variable.machine) : undefined;
  }
}
