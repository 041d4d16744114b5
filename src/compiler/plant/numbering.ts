import { type Form, ONE, type Variable, type VariableOf } from './form.ts';
import type { PlantFunction, PlantVariable, Terms } from './plant.ts';
import type { System } from './system.ts';

/** Every variable that some forms depend on. Operands come before what is made of them. */
export function dependenciesOf(forms: Iterable<Form>, follows: (variable: Variable) => readonly Form[]): Set<Variable> {
  const seen = new Set<Variable>();
  const finished = new Set<Variable>();
  const visit = (form: Form): void => {
    for (const variable of form.keys()) {
      if (seen.has(variable)) continue;
      seen.add(variable);
      follows(variable).forEach(visit);
      finished.add(variable);
    }
  };
  for (const form of forms) visit(form);
  return finished;
}

export function allOperands(variable: Variable): readonly Form[] {
  if (variable.kind === 'source') return [variable.slope()];
  return variable.kind === 'feedback' ? [variable.expression] : smoothOperands(variable);
}

function smoothOperands(variable: Variable): readonly Form[] {
  return variable.kind === 'smooth' ? variable.operands : [];
}

/** Gives the variables the numbers that the core knows them by. Sources that nothing reads get none. */
export class Numbering {
  readonly variables: PlantVariable[] = [];
  readonly initial: number[] = [];
  readonly sourceSlopes: Terms[];
  readonly feedbackTerms: readonly VariableOf<'feedback'>[];
  readonly nodeCount: number;
  readonly unknownCount: number;
  readonly stateCount: number;
  readonly movingCount: number;
  readonly firstValueColumn: number;
  readonly firstCurvatureColumn: number;
  readonly #firstColumn: number;
  readonly #numbers = new Map<Variable, number>();

  constructor(system: System, used: ReadonlySet<Variable>, nodes: ReadonlyMap<Variable, PlantVariable>) {
    const all = <Kind extends Variable['kind']>(kind: Kind): VariableOf<Kind>[] =>
      system.variables.filter((variable): variable is VariableOf<Kind> => variable.kind === kind);
    const states = all('state');
    const sources = all('source').filter((source) => used.has(source));
    this.feedbackTerms = all('feedback');

    for (const [node, description] of nodes) this.#add(description, node);
    this.nodeCount = this.variables.length;
    for (const role of ['branch', 'unknown'] as const) {
      for (const unknown of all(role)) this.#add({ role, owner: unknown.owner }, unknown);
    }
    this.unknownCount = this.variables.length;
    for (const state of states) this.#add({ role: 'derivative', owner: state.owner }, system.derivative(state));
    this.stateCount = states.length;
    this.#firstColumn = this.variables.length;

    for (const state of states) {
      this.#addColumn(
        { role: state.stores === 'other' ? 'state' : state.stores, owner: state.owner },
        state.initial,
        state,
      );
    }
    for (const source of sources) this.#addColumn({ role: 'source', owner: source.owner }, source.initial, source);
    this.firstValueColumn = this.initial.length;
    for (const feedback of this.feedbackTerms) {
      this.#addColumn({ role: 'source', owner: feedback.owner }, 0, feedback);
      this.#addColumn({ role: 'source', owner: feedback.owner }, 0);
    }
    this.movingCount = this.initial.length;
    this.#addColumn({ role: 'one', owner: ONE.owner }, 1, ONE);
    this.firstCurvatureColumn = this.initial.length;
    for (const { owner } of this.feedbackTerms) this.#addColumn({ role: 'source', owner }, 0);
    for (const held of all('held')) {
      if (used.has(held)) this.#addColumn({ role: 'source', owner: held.owner }, 0, held);
    }

    const slopeIs = (column: number): Terms => [[this.#firstColumn + column, 1]];
    this.sourceSlopes = [
      ...sources.map((source) => this.terms(source.slope())),
      ...this.feedbackTerms.flatMap((_, k) => [
        slopeIs(this.firstValueColumn + 2 * k + 1),
        slopeIs(this.firstCurvatureColumn + k),
      ]),
    ];
  }

  columnOf(variable: Variable | undefined): number | undefined {
    const number = variable && this.#numbers.get(variable);
    return number === undefined ? undefined : number - this.#firstColumn;
  }

  /** Leaves out the leak. */
  terms(form: Form): Terms {
    return [...form].flatMap(([variable, factor]) =>
      variable.kind === 'tiny' ? [] : [[this.#numberOf(variable), factor] as const],
    );
  }

  leak(form: Form): Terms {
    return [...form].flatMap(([variable, factor]) =>
      variable.kind === 'tiny' && variable.of ? [[this.#numberOf(variable.of), factor] as const] : [],
    );
  }

  function(results: readonly Form[]): PlantFunction {
    const needed = [...dependenciesOf(results, smoothOperands)].filter((variable) => variable !== ONE);
    const inputs = needed.filter(({ kind }) => kind !== 'smooth');
    const steps = needed.filter((variable): variable is VariableOf<'smooth'> => variable.kind === 'smooth');
    const places = new Map([ONE, ...inputs, ...steps].map((variable, index) => [variable, index]));
    const local = (form: Form): Terms => [...form].map(([variable, factor]) => [places.get(variable) ?? 0, factor]);
    return {
      arguments: inputs.map((variable) => [[this.#numberOf(variable), 1]]),
      steps: steps.map(({ operation, operands }) => ({ operation, operands: operands.map(local) })),
      results: results.map(local),
    };
  }

  #numberOf(variable: Variable): number {
    const number = this.#numbers.get(variable);
    if (number === undefined) throw new Error(`A ${variable.kind} variable of ${variable.owner.name} has no number.`);
    return number;
  }

  #add(description: PlantVariable, variable?: Variable): void {
    if (variable) this.#numbers.set(variable, this.variables.length);
    this.variables.push(description);
  }

  #addColumn(description: PlantVariable, initial: number, variable?: Variable): void {
    this.#add(description, variable);
    this.initial.push(initial);
  }
}
