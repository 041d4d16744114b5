import { error } from '../../language/diagnostic.ts';
import type { Machine, State, Transition } from '../events.ts';
import { FIRST_ENTRY } from '../events.ts';
import { assign, call, cast, constant, operate, read, truth } from '../ir/build.ts';
import type { Constant, Enumeration, Expression, Statement, Variable } from '../ir/nodes.ts';
import { variablesAssigned } from '../ir/walk.ts';
import type { Workshop } from './fill-tasks.ts';
import type { Branch } from './task-draft.ts';

/** Lowers states and their transitions. A transition sets the state for the next sample, so none changes midway. */

const LONGEST_WAIT_SAMPLES = 2 ** 31 - 2;

interface LoweredMachine {
  readonly next: Variable;
  /** Of the visit to the active state, the present one included, up to the most that anything waits for. */
  readonly samples: Variable;
  readonly start: Constant;
}

interface LoweredState {
  readonly branch: Branch;
  readonly active: Variable;
  readonly firstEntry: Variable;
  /** The machines directly inside it. */
  readonly inner: Machine[];
}

/** `10m` at 20 kHz is 200 samples, even if the product comes out a hair above. */
const samplesIn = (seconds: number, rateHz: number): number => Math.ceil(seconds * rateHz * (1 - 1e-12));

function restore(variable: Variable): Statement[] {
  const { type, length, initial = [] } = variable;
  const valueAt = (index: number): Constant => constant(type, initial[index] ?? 0);
  if (length === undefined) return [assign(variable, valueAt(0))];
  const values = Array.from({ length }, (_, index) => valueAt(index));
  if (length < 3 || values.some(({ value }) => value !== valueAt(0).value)) {
    return values.map((value, index) => assign(variable, value, constant('i32', index)));
  }
  const k: Variable = { name: 'k', type: 'i32', role: 'local' };
  const [counter, test] = [{ variable: k, value: constant('i32', 0) }, operate('<', read(k), constant('i32', length))];
  const step = [assign(k, operate('+', read(k), constant('i32', 1)))];
  return [{ kind: 'loop', counter, test, testsFirst: true, step, body: [assign(variable, valueAt(0), read(k))] }];
}

export class Machines {
  readonly #workshop: Omit<Workshop, 'machines'>;
  readonly #machines = new Map<Machine, LoweredMachine>();
  readonly #states = new Map<string, LoweredState>();

  /** Opens each task with the machines' status. */
  constructor(workshop: Omit<Workshop, 'machines'>) {
    this.#workshop = workshop;
    const depthOf = (machine: Machine): number => workshop.regions.statesOf(machine).length;
    for (const machine of [...workshop.design.machines.values()].sort((a, b) => depthOf(a) - depthOf(b))) {
      this.#declare(machine);
    }
  }

  branchesOf(part: { readonly region?: string }): Branch[] {
    return this.#workshop.regions.statesOf(part).map(({ name }) => this.#state(name).branch);
  }

  /** Once the blocks are in their tasks. */
  finish(): void {
    const tasks = new Set([...this.#machines.keys()].map(this.#workshop.taskOf));
    const resetting = new Map([...this.#states.values()].map(({ branch }) => [branch, new Set<Variable>()]));
    for (const { title, branches = [], statements, update = [] } of [...tasks].flatMap(({ units }) => units)) {
      const assigned = title && branches.length > 0 ? variablesAssigned([...statements, ...update]) : [];
      for (const variable of assigned) {
        if (variable.role === 'state') for (const branch of branches) resetting.get(branch)?.add(variable);
      }
    }
    for (const machine of this.#workshop.design.machines.values()) {
      if (machine.region === undefined) this.#addTransitions(machine);
      for (const { name } of machine.states.filter(({ resets }) => resets)) {
        const { branch, firstEntry } = this.#state(name);
        const ifTrue = [...(resetting.get(branch) ?? [])].flatMap(restore);
        this.#workshop.taskOf(machine).readings.push({ kind: 'if', test: read(firstEntry), ifTrue, ifFalse: [] });
      }
    }
  }

  #state(name: string): LoweredState {
    return this.#states.get(name) as LoweredState;
  }

  #declare(machine: Machine): void {
    const { name, span, states, region } = machine;
    const task = this.#workshop.taskOf(machine);
    const enumeration: Enumeration = { name: `${name}.state`, members: states.map((state) => state.name) };
    const labelOf = (index: number): Constant => ({ ...constant('u16', index), enumeration });
    const start = labelOf(states.findIndex(({ isDefault }) => isDefault));
    const next: Variable = { name: `${name}.next`, type: 'u16', role: 'state', initial: [start.value], enumeration };
    const selector: Variable = { name, type: 'u16', role: 'local', enumeration };
    const samples: Variable = { name: `${name}.samples`, type: 'i32', role: 'state' };
    const outer = region === undefined ? undefined : this.#state(region);
    const isRunning = outer ? read(outer.active) : truth(true);
    outer?.inner.push(machine);
    this.#machines.set(machine, { next, samples, start });

    const body: Statement[] = [{ kind: 'declare', variable: selector, value: read(next) }];
    const offer = (label: string, localName: string, value: Expression): Variable => {
      const variable: Variable = { name: localName, type: value.type, role: 'local' };
      body.push({ kind: 'declare', variable, value });
      this.#workshop.wiring.offer({ kind: 'variable', name: label, span }, variable, task);
      return variable;
    };
    offer(name, `${name}.number`, cast(read(selector), 'i32'));
    states.forEach((state, index) => {
      const branch = { selector, label: labelOf(index) };
      const isActive = operate('&&', isRunning, operate('==', read(selector), branch.label));
      const active = offer(state.name, `${state.name}.active`, isActive);
      const flag = `${state.name}.${FIRST_ENTRY}`;
      const firstEntry = offer(
        flag,
        flag,
        operate('&&', read(active), operate('==', read(samples), constant('i32', 0))),
      );
      this.#states.set(state.name, { branch, active, firstEntry, inner: [] });
    });

    const waits = states.flatMap(({ transitions }) => transitions.map((item) => this.#wait(item, machine)));
    const limit = constant(
      'i32',
      waits.reduce((most, wait) => Math.max(most, wait), 1),
    );
    const count = assign(samples, call('i32_min', 'i32', operate('+', read(samples), constant('i32', 1)), limit));
    body.push(outer ? { kind: 'if', test: isRunning, ifTrue: [count], ifFalse: [] } : count);
    task.readings.push({ kind: 'group', title: `${name}: the active state`, body });
  }

  #wait({ afterSeconds = 0, span }: Transition, machine: Machine): number {
    const samples = samplesIn(afterSeconds, this.#workshop.taskOf(machine).timing.rateHz);
    if (samples <= LONGEST_WAIT_SAMPLES) return samples;
    const message = `A wait of ${afterSeconds} s is more samples than 32 bits can count.`;
    this.#workshop.diagnostics.push(
      error('wait-too-long', span, message, 'Wait in several states, one after another.'),
    );
    return 0;
  }

  #enter(machine: Machine, label?: Constant): Statement[] {
    const { next, samples, start } = this.#machines.get(machine) as LoweredMachine;
    return [assign(next, label ?? start), assign(samples, constant('i32', 0))];
  }

  /** The machines inside a state go back to their defaults as it is left. */
  #leave({ name }: State): Statement[] {
    return this.#state(name).inner.flatMap((machine) => [
      ...this.#enter(machine),
      ...machine.states.flatMap((state) => this.#leave(state)),
    ]);
  }

  /** Inner transitions come first, so that an outer one overrules them. */
  #addTransitions(machine: Machine): void {
    const task = this.#workshop.taskOf(machine);
    const { samples } = this.#machines.get(machine) as LoweredMachine;
    for (const state of machine.states) {
      for (const inner of this.#state(state.name).inner) this.#addTransitions(inner);
      const statements = state.transitions.reduceRight((ifFalse: Statement[], transition): Statement[] => {
        const { span, condition, target } = transition;
        const reader = { name: state.name, span, task, seesLatest: true };
        const wait = this.#wait(transition, machine);
        const hasWaited = wait > 1 ? operate('>=', read(samples), constant('i32', wait)) : truth(true);
        const holds = condition ? this.#workshop.wiring.input(condition, 'when', 'bool', reader) : truth(true);
        const test = operate('&&', hasWaited, holds);
        const ifTrue = [...this.#enter(machine, this.#state(target).branch.label), ...this.#leave(state)];
        if (test.kind === 'constant') return test.value ? ifTrue : ifFalse;
        return [{ kind: 'if', test, ifTrue, ifFalse }];
      }, []);
      const branches = this.branchesOf({ region: state.name });
      task.transitions.push({ name: state.name, span: state.span, statements, makes: [], branches });
    }
  }
}
