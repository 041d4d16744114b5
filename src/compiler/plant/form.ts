import type { Owner, SmoothOperation } from './plant.ts';

export type VariableDetail =
  | { readonly kind: 'one' | 'node' | 'branch' | 'unknown' }
  /** A coefficient of vanishing size, alone or times an unknown. */
  | { readonly kind: 'tiny'; readonly of?: Variable }
  | { readonly kind: 'state'; readonly initial: number; readonly stores: 'charge' | 'flux' | 'other' }
  | { readonly kind: 'derivative'; readonly of: Variable }
  /** Moves by a law of its own. Its slope is a function because a sine and a cosine refer to each other. */
  | { readonly kind: 'source'; readonly initial: number; readonly slope: () => Form }
  | { readonly kind: 'held' }
  | { readonly kind: 'smooth'; readonly operation: SmoothOperation; readonly operands: readonly Form[] }
  /** Carries a nonlinear expression into the linear equations. */
  | { readonly kind: 'feedback'; readonly expression: Form };

export type Variable = VariableDetail & {
  readonly id: number;
  readonly owner: Owner;
  /** How many comparisons deep it lies. Within an instant, comparisons settle from the shallowest on. */
  readonly rank: number;
};

export type VariableOf<Kind extends Variable['kind']> = Variable & { readonly kind: Kind };

/** A linear combination, with no zero coefficient. */
export type Form = ReadonlyMap<Variable, number>;

const NOBODY: Owner = { name: '', span: { start: 0, end: 0 } };
export const ONE: Variable = { kind: 'one', id: 0, owner: NOBODY, rank: 0 };
export const TINY: Variable = { kind: 'tiny', id: 1, owner: NOBODY, rank: 0 };
export const FIRST_FREE_ID = 2;

export function term(variable: Variable, coefficient = 1): Form {
  return new Map(coefficient === 0 ? [] : [[variable, coefficient]]);
}

export function constant(value: number): Form {
  return term(ONE, value);
}

export function constantOf(form: Form): number | undefined {
  return form.size === 0 ? 0 : form.size === 1 ? form.get(ONE) : undefined;
}

/** left + factor * right. */
export function add(left: Form, right: Form, factor = 1): Form {
  const sum = new Map(left);
  for (const [variable, coefficient] of right) {
    const total = (sum.get(variable) ?? 0) + factor * coefficient;
    if (total === 0) sum.delete(variable);
    else sum.set(variable, total);
  }
  return sum;
}

export function subtract(left: Form, right: Form): Form {
  return add(left, right, -1);
}

export function scale(form: Form, factor: number): Form {
  return add(constant(0), form, factor);
}

export function filter(form: Form, keeps: (variable: Variable) => boolean): Form {
  return new Map([...form].filter(([variable]) => keeps(variable)));
}

export const nonlinearPart = (form: Form): Form => filter(form, ({ kind }) => kind === 'smooth');
export const linearPart = (form: Form): Form => filter(form, ({ kind }) => kind !== 'smooth');

export function rankOf(form: Form): number {
  let rank = 0;
  for (const variable of form.keys()) rank = Math.max(rank, variable.rank);
  return rank;
}

/** Equal for equal forms. */
export function keyOf(form: Form): string {
  return [...form]
    .sort(([a], [b]) => a.id - b.id)
    .map(([variable, coefficient]) => `${coefficient}*${variable.id}`)
    .join('+');
}
