import { Conditions, FALSE } from './conditions.ts';
import {
  add,
  FIRST_FREE_ID,
  type Form,
  keyOf,
  linearPart,
  nonlinearPart,
  ONE,
  rankOf,
  scale,
  term,
  type Variable,
  type VariableDetail,
} from './form.ts';
import type { GuardAction, Owner, WaveShape } from './plant.ts';

export const VALVE_RANK = 0;
/** Added to the rank of a guard whose bit remembers, so that it acts only on comparisons that have settled. */
export const MEMORY_RANK = 1 << 20;

/** A comparison with zero: true when `excess` is positive, or with `inclusive` when it is zero as well. */
export interface Threshold {
  readonly excess: Form;
  readonly inclusive: boolean;
}

export interface Guard extends Threshold {
  readonly owner: Owner;
  readonly condition: number;
  readonly rank: number;
  readonly action: GuardAction;
  /** A bit, or a held variable. */
  readonly target: number | Variable;
}

export interface Wave extends WaveShape {
  readonly bit?: number;
  readonly value?: Variable;
  readonly slope?: Variable;
}

/** The plant's equations while they are being collected, over symbolic variables. */
export class System {
  readonly conditions = new Conditions();
  readonly variables: Variable[] = [];
  readonly equations: { readonly condition: number; readonly form: Form }[] = [];
  readonly guards: Guard[] = [];
  readonly waves: Wave[] = [];
  readonly noises: { readonly variable: Variable; readonly periodSeconds: number; readonly seed: number }[] = [];
  /** Whom new variables and guards are credited to. */
  owner: Owner = ONE.owner;
  readonly #shared = new Map<string, unknown>();

  within<T>(owner: Owner, work: () => T): T {
    const outer = this.owner;
    this.owner = owner;
    try {
      return work();
    } finally {
      this.owner = outer;
    }
  }

  /** Makes a thing once for each key, so that equal subexpressions cost the solver once. */
  shared<T>(key: string, make: () => T): T {
    if (!this.#shared.has(key)) this.#shared.set(key, make());
    return this.#shared.get(key) as T;
  }

  variable(detail: VariableDetail, rank = 0): Variable {
    const variable = { ...detail, id: FIRST_FREE_ID + this.variables.length, owner: this.owner, rank };
    this.variables.push(variable);
    return variable;
  }

  derivative(state: Variable): Variable {
    return this.shared(`der ${state.id}`, () => this.variable({ kind: 'derivative', of: state }));
  }

  /** `form` is zero while `condition` holds. */
  addEquation(condition: number, form: Form): void {
    if (condition !== FALSE) this.equations.push({ condition, form: this.#linear(form) });
  }

  addGuard(guard: Omit<Guard, 'owner'>): void {
    if (guard.condition !== FALSE)
      this.guards.push({ ...guard, owner: this.owner, excess: this.#linear(guard.excess) });
  }

  /** Gathers the nonlinear part of a form into one feedback term. */
  #linear(form: Form): Form {
    const nonlinear = nonlinearPart(form);
    const [leading] = nonlinear.values();
    if (leading === undefined) return form;
    const sign = Math.sign(leading);
    const expression = scale(nonlinear, sign);
    const feedback = this.shared(`feedback ${keyOf(expression)}`, () =>
      this.variable({ kind: 'feedback', expression }, rankOf(expression)),
    );
    return add(linearPart(form), term(feedback, sign));
  }
}
