import type { Model } from '../../elements/model-schema.ts';
import { isFunctionName } from '../../language/arithmetic.ts';
import type { Expression } from '../../language/expression.ts';
import { parseExpression } from '../../language/parse.ts';
import { GROUND, type Instance, type ParameterValue, type Signal } from '../design.ts';
import { type Algebra, choice, numberOf, thresholdOf, type Value } from './algebra.ts';
import { FALSE, TRUE } from './conditions.ts';
import { add, constant, constantOf, type Form, rankOf, subtract, TINY, term, type Variable } from './form.ts';
import { type Axis, interpolate } from './interpolate.ts';
import type { Nets } from './nets.ts';
import { noise, time, waveBit, waveForm, waveShape } from './sources.ts';
import { MEMORY_RANK, type System, type Threshold, VALVE_RANK } from './system.ts';
import { transfer } from './transfer.ts';

export interface ModelContext {
  readonly system: System;
  readonly algebra: Algebra;
  readonly nets: Nets;
  lower(signal: Signal): Value;
  /** Works a value out once, even if it depends on itself. */
  define(key: string, work: () => Value): Value;
}

interface Trigger {
  readonly condition: number;
  readonly threshold: Threshold;
}

const ALWAYS: Threshold = { excess: constant(1), inclusive: false };

const parsed = new Map<string, Expression>();
function parseOnce(text: string): Expression {
  const expression = parsed.get(text) ?? parseExpression(text);
  parsed.set(text, expression);
  return expression;
}

/** Such a mode is a plain comparison, and remembers nothing. */
function hasOneThreshold([first, second, ...others]: readonly Trigger[]): boolean {
  if (!first || !second || others.length > 0) return false;
  return constantOf(add(first.threshold.excess, second.threshold.excess)) === 0;
}

/** One placed element with a `model`: gives the names in its schema their meaning, and adds its equations. */
export class PlacedModel {
  readonly #instance: Instance;
  readonly #model: Model;
  readonly #context: ModelContext;
  readonly #variables = new Map<string, Variable>();
  readonly #modes = new Map<string, number>();

  constructor(instance: Instance, model: Model, context: ModelContext) {
    this.#instance = instance;
    this.#model = model;
    this.#context = context;
    const { system, nets } = context;
    system.within(instance, () => {
      for (const [name, { initial, stores }] of Object.entries(model.states)) {
        this.#variables.set(
          name,
          system.variable({ kind: 'state', stores, initial: this.#number(parseOnce(initial)) }),
        );
      }
      for (const name of model.unknowns) this.#variables.set(name, system.variable({ kind: 'unknown' }));
      const switches = model.equations.some((text) => parseOnce(text).kind === 'conditional');
      for (const [name, [from, to]] of Object.entries(model.branches)) {
        const current = this.#variables.get(name) ?? system.variable({ kind: 'branch' });
        this.#variables.set(name, current);
        nets.addBranch(this.#net(from), this.#net(to), current, switches);
      }
    });
  }

  addEquations(): void {
    this.#context.system.within(this.#instance, () => {
      for (const text of this.#model.equations) this.#addEquation(TRUE, parseOnce(text));
    });
  }

  output(port: string): Value {
    return this.#context.system.within(
      this.#instance,
      () => this.#local(port) ?? this.#fail(`nothing defines \`${port}\``),
    );
  }

  #addEquation(condition: number, equation: Expression): void {
    const { system } = this.#context;
    if (condition === FALSE) return;
    if (equation.kind === 'conditional') {
      const test = this.#truth(equation.test);
      this.#addEquation(system.conditions.and(condition, test), equation.ifTrue);
      this.#addEquation(system.conditions.and(condition, system.conditions.not(test)), equation.ifFalse);
    } else if (equation.kind === 'binary' && equation.operator === '==') {
      system.addEquation(condition, subtract(this.#form(equation.left), this.#form(equation.right)));
    } else {
      this.#fail('an equation must be `a == b`');
    }
  }

  #mode(name: string, { set, clear, valve }: Model['modes'][string]): number {
    const known = this.#modes.get(name);
    if (known !== undefined) return known;
    const { system } = this.#context;
    const { conditions } = system;
    const { bit, condition: isSet } = conditions.newBit(VALVE_RANK);
    this.#modes.set(name, isSet);

    const triggers = [
      ...this.#triggers(conditions.not(isSet), parseOnce(set)),
      ...this.#triggers(isSet, parseOnce(clear)),
    ];
    const depths = triggers.map(({ condition, threshold }) =>
      Math.max(conditions.rankOf(condition), rankOf(threshold.excess)),
    );
    const depth = valve ? VALVE_RANK : 1 + Math.max(0, ...depths);
    conditions.setRank(isSet, depth);
    // What a valve remembers comes last of all, since its gate may hang on any other memory.
    const tier = Object.values(this.#model.modes).some((mode) => mode.valve) ? 2 : 1;
    const rank = valve || hasOneThreshold(triggers) ? depth : tier * MEMORY_RANK + depth;
    for (const { condition, threshold } of triggers)
      system.addGuard({ ...threshold, condition, rank, action: 'flip', target: bit });
    return isSet;
  }

  /** Each alternative of `||` is a guard. A comparison that ends an `&&` is its margin; the rest is its condition. */
  #triggers(condition: number, cause: Expression): Trigger[] {
    const { conditions } = this.#context.system;
    if (condition === FALSE) return [];
    if (cause.kind === 'binary') {
      const { operator, left, right } = cause;
      if (operator === '||') return [...this.#triggers(condition, left), ...this.#triggers(condition, right)];
      if (operator === '&&') return this.#triggers(conditions.and(condition, this.#truth(left)), right);
      if (operator === '<' || operator === '<=' || operator === '>' || operator === '>=') {
        return [{ condition, threshold: thresholdOf(operator, this.#form(left), this.#form(right)) }];
      }
    }
    return [{ condition: conditions.and(condition, this.#truth(cause)), threshold: ALWAYS }];
  }

  #value(expression: Expression): Value {
    const { algebra } = this.#context;
    switch (expression.kind) {
      case 'number':
      case 'boolean':
        return constant(Number(expression.value));
      case 'name':
        return this.#named(expression.name);
      case 'unary':
        return algebra.unary(expression.operator, this.#value(expression.operand));
      case 'binary': {
        const { operator, left, right } = expression;
        if (right.kind === 'text')
          return constant(Number((this.#setting(left) === right.value) === (operator === '==')));
        // A factor of zero drops the other, so that a model's special case costs nothing where it does not apply.
        const first = this.#value(left);
        return operator === '*' && numberOf(first) === 0 ? first : algebra.binary(operator, first, this.#value(right));
      }
      case 'conditional': {
        const test = this.#truth(expression.test);
        if (test === TRUE || test === FALSE) return this.#value(test === TRUE ? expression.ifTrue : expression.ifFalse);
        return algebra.select(test, this.#value(expression.ifTrue), this.#value(expression.ifFalse));
      }
      case 'call':
        return this.#call(
          expression.callee.text,
          expression.args.map((arg) => arg.value),
        );
      default:
        return this.#fail(`a ${expression.kind} is no value`);
    }
  }

  #named(name: string): Value {
    const setting = this.#instance.params.get(name)?.value;
    if (typeof setting === 'number' || typeof setting === 'boolean') return constant(Number(setting));
    const input = this.#instance.inputs.get(name);
    if (input) return this.#context.lower(input);
    const local = this.#local(name);
    if (local) return local;
    if (name === 't') return term(time(this.#context.system));
    if (name === 'pi') return constant(Math.PI);
    return name === 'tiny' ? term(TINY) : this.#fail(`\`${name}\` is unknown`);
  }

  #local(name: string): Value | undefined {
    const { define, modes } = this.#model;
    const variable = this.#variables.get(name);
    if (variable) return term(variable);
    const [definition, mode] = [define[name], modes[name]];
    if (definition)
      return this.#context.define(`${this.#instance.name} ${name}`, () => this.#value(parseOnce(definition)));
    return mode && choice(this.#mode(name, mode));
  }

  #call(name: string, args: readonly Expression[]): Value {
    const { system, algebra, nets } = this.#context;
    const arg = (index: number): Expression => args[index] ?? this.#fail(`\`${name}\` needs more arguments`);
    if (isFunctionName(name))
      return algebra.call(
        name,
        args.map((item) => this.#value(item)),
      );
    switch (name) {
      case 'v':
        return nets.voltage(this.#net(this.#word(arg(0))), args[1] ? this.#net(this.#word(args[1])) : GROUND);
      case 'der':
        return term(system.derivative(this.#variables.get(this.#word(arg(0))) ?? this.#fail('`der` needs a state')));
      case 'given':
        return constant(Number(this.#setting(arg(0)) !== undefined || this.#instance.inputs.has(this.#word(arg(0)))));
      case 'transfer':
        return transfer(system, this.#list(arg(0)), this.#list(arg(1)), this.#form(arg(2)));
      case 'interpolate': {
        const axes = [1, 3].filter((at) => at < args.length);
        const axisAt = (at: number): Axis => ({ points: this.#list(arg(at)), input: this.#form(arg(at + 1)) });
        return interpolate(algebra, this.#list(arg(0)), axes.map(axisAt));
      }
      case 'noise':
        return noise(system, this.#number(arg(0)), this.#number(arg(1)));
      case 'wave': {
        const shape = waveShape(this.#list(arg(0)), this.#list(arg(1)), this.#number(arg(2)), this.#number(arg(3)));
        const [low = 0, high = low, ...others] = new Set(shape.pieces.map((piece) => piece.value));
        if (others.length > 0 || shape.pieces.some((piece) => piece.slope !== 0)) return waveForm(system, shape);
        return low === high ? constant(low) : choice(waveBit(system, shape, high), high, low);
      }
      default:
        return this.#fail(`\`${name}\` is no function`);
    }
  }

  #form(expression: Expression): Form {
    return this.#context.algebra.form(this.#value(expression));
  }

  #truth(expression: Expression): number {
    return this.#context.algebra.truth(this.#value(expression));
  }

  #number(expression: Expression): number {
    return numberOf(this.#value(expression)) ?? this.#fail('a constant is needed');
  }

  #list(expression: Expression): readonly number[] {
    if (expression.kind === 'list') return expression.items.map((item) => this.#number(item));
    const setting = this.#setting(expression);
    return typeof setting === 'object' ? setting : this.#fail('a list is needed');
  }

  #setting(expression: Expression): ParameterValue | undefined {
    return this.#instance.params.get(this.#word(expression))?.value;
  }

  #word(expression: Expression): string {
    return expression.kind === 'name' ? expression.name : this.#fail('a name is needed');
  }

  #net(node: string): string {
    return this.#instance.pins.get(node) ?? (node === GROUND ? GROUND : `${this.#instance.name}.${node}`);
  }

  /** A fault of the page, not of the user's circuit. */
  #fail(cause: string): never {
    throw new Error(`The model of \`${this.#instance.schema.id}\` is wrong: ${cause}.`);
  }
}
