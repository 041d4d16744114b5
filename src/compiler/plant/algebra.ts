import { BINARY_OPERATIONS, FUNCTIONS, type FunctionName, UNARY_OPERATIONS } from '../../language/arithmetic.ts';
import type { BinaryOperator, ComparisonOperator, UnaryOperator } from '../../language/expression.ts';
import { FALSE, TRUE } from './conditions.ts';
import {
  add,
  constant,
  constantOf,
  type Form,
  filter,
  keyOf,
  ONE,
  rankOf,
  scale,
  subtract,
  TINY,
  term,
} from './form.ts';
import type { SmoothOperation } from './plant.ts';
import { PlantError } from './plant-error.ts';
import { sinusoid } from './sources.ts';
import type { System, Threshold } from './system.ts';

/** One of two numbers. Gate logic stays in this shape, and so never reaches the linear equations. */
interface Choice {
  readonly condition: number;
  readonly ifTrue: number;
  readonly ifFalse: number;
}

export type Value = Form | Choice;

const isChoice = (value: Value): value is Choice => 'condition' in value;

export function numberOf(value: Value): number | undefined {
  return isChoice(value) ? undefined : constantOf(value);
}

export function choice(condition: number, ifTrue = 1, ifFalse = 0): Value {
  if (condition === TRUE || ifTrue === ifFalse) return constant(ifTrue);
  return condition === FALSE ? constant(ifFalse) : { condition, ifTrue, ifFalse };
}

/**
 * Operations on continuous signals. Whatever is linear between corners stays linear, and so exact: each corner becomes
 * a mode bit with guards. Only what is left becomes a `smooth` variable.
 */
export class Algebra {
  readonly #system: System;

  constructor(system: System) {
    this.#system = system;
  }

  form(value: Value): Form {
    if (!isChoice(value)) return value;
    const flag = this.#switched(value.condition, constant(1), constant(0));
    return add(constant(value.ifFalse), flag, value.ifTrue - value.ifFalse);
  }

  /** The condition that a value is not zero. */
  truth(value: Value): number {
    const { conditions } = this.#system;
    const fixed = (number: number): number => (number === 0 ? FALSE : TRUE);
    if (isChoice(value)) return conditions.choose(value.condition, fixed(value.ifTrue), fixed(value.ifFalse));
    const number = constantOf(value);
    if (number !== undefined) return fixed(number);
    return conditions.or(this.#exceeds({ excess: value, inclusive: false }), this.#isNegative(value));
  }

  unary(operator: UnaryOperator, operand: Value): Value {
    const folded = this.#fold([operand], UNARY_OPERATIONS[operator]);
    if (folded) return folded;
    if (operator === '!') return choice(this.#system.conditions.not(this.truth(operand)));
    if (operator === '~') throw bitwiseError(operator);
    return scale(this.form(operand), operator === '-' ? -1 : 1);
  }

  binary(operator: BinaryOperator, left: Value, right: Value): Value {
    const folded = this.#fold([left, right], BINARY_OPERATIONS[operator]);
    if (folded) return folded;
    const { conditions } = this.#system;
    switch (operator) {
      case '+':
        return add(this.form(left), this.form(right));
      case '-':
        return subtract(this.form(left), this.form(right));
      case '*':
        return this.#multiply(left, right);
      case '/':
        return this.#divide(left, right);
      case '%':
        return this.binary('-', left, this.#multiply(right, this.#truncate(this.form(this.#divide(left, right)))));
      case '&&':
        return choice(conditions.and(this.truth(left), this.truth(right)));
      case '||':
        return choice(conditions.or(this.truth(left), this.truth(right)));
      case '!=':
        return choice(this.truth(this.binary('-', left, right)));
      case '==':
        return this.unary('!', this.binary('-', left, right));
      case '<':
      case '<=':
      case '>':
      case '>=':
        return choice(this.#exceeds(thresholdOf(operator, this.form(left), this.form(right))));
      default:
        throw bitwiseError(operator);
    }
  }

  select(condition: number, ifTrue: Value, ifFalse: Value): Value {
    if (condition === TRUE) return ifTrue;
    if (condition === FALSE) return ifFalse;
    const levels = [...new Set([ifTrue, ifFalse].flatMap(levelsOf))];
    const [first = Number.NaN, second = first] = levels;
    if (levels.length <= 2 && !levels.some(Number.isNaN)) {
      const isFirst = (value: Value): number => this.truth(this.binary('==', value, constant(first)));
      return choice(this.#system.conditions.choose(condition, isFirst(ifTrue), isFirst(ifFalse)), first, second);
    }
    const branches = [this.form(ifTrue), this.form(ifFalse)] as const;
    const nonlinear = branches.some((branch) => [...branch.keys()].some(({ kind }) => kind === 'smooth'));
    // A function skips the other branch, which may have no value there, as in x > 0 ? sqrt(x) : 0.
    return nonlinear
      ? this.#smooth('select', [this.form(choice(condition)), ...branches])
      : this.#switched(condition, ...branches);
  }

  call(name: FunctionName, args: readonly Value[]): Value {
    const folded = this.#fold(args, FUNCTIONS[name]);
    if (folded) return folded;
    const forms = args.map((arg) => this.form(arg));
    const [x = constant(0), y = constant(0)] = forms;
    switch (name) {
      case 'abs':
        return this.select(this.#isNegative(x), scale(x, -1), x);
      case 'sign':
        return subtract(this.form(choice(this.#isNegative(scale(x, -1)))), this.form(choice(this.#isNegative(x))));
      case 'min':
        return this.select(this.#isNegative(subtract(y, x)), y, x);
      case 'max':
        return this.select(this.#isNegative(subtract(x, y)), y, x);
      case 'floor':
        return this.#floor(x);
      case 'ceil':
        return scale(this.#floor(scale(x, -1)), -1);
      case 'sin':
      case 'cos':
        return sinusoid(this.#system, x, name) ?? this.#smooth(name, forms);
      default:
        return this.#smooth(name, forms);
    }
  }

  /** Works out an operation whose operands are numbers or choices, if it has at most two outcomes. */
  #fold(operands: readonly Value[], operation: (a: number, b: number) => number): Value | undefined {
    const levels = operands.map(levelsOf);
    if (levels.flat().some(Number.isNaN)) return undefined;
    const [firsts = [], seconds = [0]] = levels;
    const apply = (a: number, b: number): number =>
      operands.length === 1 ? (operation as (a: number) => number)(a) : operation(a, b);
    const outcomes = new Set(firsts.flatMap((a) => seconds.map((b) => apply(a, b))));
    if (![...outcomes].every(Number.isFinite)) {
      if (outcomes.size > 1) return undefined;
      throw new PlantError(
        'not-finite',
        'This works out to a value that is not finite.',
        'Look for a division by zero.',
      );
    }
    if (outcomes.size > 2) return undefined;
    const [first = 0, second = first] = outcomes;
    const isFirst = (value: Value | undefined, test: (level: number) => number): number =>
      value && isChoice(value)
        ? this.#system.conditions.choose(value.condition, test(value.ifTrue), test(value.ifFalse))
        : test(value ? (constantOf(value) ?? 0) : 0);
    return choice(
      isFirst(operands[0], (a) => isFirst(operands[1], (b) => (apply(a, b) === first ? TRUE : FALSE))),
      first,
      second,
    );
  }

  #multiply(left: Value, right: Value): Value {
    if (isChoice(left)) {
      const form = this.form(right);
      return this.select(left.condition, scale(form, left.ifTrue), scale(form, left.ifFalse));
    }
    if (isChoice(right)) return this.#multiply(right, left);
    const isCoefficient = (form: Form): boolean => [...form.keys()].every((key) => key === ONE || key === TINY);
    if (isCoefficient(left)) return add(scale(right, left.get(ONE) ?? 0), this.#leak(right), left.get(TINY) ?? 0);
    return isCoefficient(right) ? this.#multiply(right, left) : this.#smooth('*', [left, right]);
  }

  #leak(form: Form): Form {
    const system = this.#system;
    const unknowns = filter(form, ({ kind }) => kind === 'node' || kind === 'branch' || kind === 'unknown');
    return new Map(
      [...unknowns].map(([of, factor]) => [
        system.shared(`tiny ${of.id}`, () => system.variable({ kind: 'tiny', of })),
        factor,
      ]),
    );
  }

  #divide(left: Value, right: Value): Value {
    const divisor = numberOf(right);
    if (divisor === undefined) return this.#smooth('/', [this.form(left), this.form(right)]);
    return this.#multiply(left, this.binary('/', constant(1), right));
  }

  #truncate(x: Form): Value {
    return this.select(this.#isNegative(x), this.call('ceil', [x]), this.#floor(x));
  }

  #smooth(operation: SmoothOperation, operands: readonly Form[]): Form {
    const rank = Math.max(...operands.map(rankOf));
    const make = (): Form => term(this.#system.variable({ kind: 'smooth', operation, operands }, rank));
    return this.#system.shared(`${operation}(${operands.map(keyOf).join()})`, make);
  }

  /** An unknown that equals one form or the other. */
  #switched(condition: number, ifTrue: Form, ifFalse: Form): Form {
    const system = this.#system;
    return system.shared(`${condition}?${keyOf(ifTrue)}:${keyOf(ifFalse)}`, () => {
      const rank = Math.max(system.conditions.rankOf(condition), rankOf(ifTrue), rankOf(ifFalse));
      const result = term(system.variable({ kind: 'unknown' }, rank));
      system.addEquation(condition, subtract(result, ifTrue));
      system.addEquation(system.conditions.not(condition), subtract(result, ifFalse));
      return result;
    });
  }

  #isNegative(x: Form): number {
    return this.#exceeds({ excess: scale(x, -1), inclusive: false });
  }

  /** A bit that follows a comparison. */
  #exceeds({ excess, inclusive }: Threshold): number {
    const system = this.#system;
    if (inclusive) return system.conditions.not(this.#isNegative(excess));
    const number = constantOf(excess);
    if (number !== undefined) return number > 0 ? TRUE : FALSE;
    return system.shared(`0<${keyOf(excess)}`, () => {
      const rank = rankOf(excess) + 1;
      const { bit, condition } = system.conditions.newBit(rank);
      const flip = { rank, action: 'flip', target: bit } as const;
      system.addGuard({ ...flip, condition: system.conditions.not(condition), excess, inclusive: false });
      system.addGuard({ ...flip, condition, excess: scale(excess, -1), inclusive: true });
      return condition;
    });
  }

  /** A held whole number that steps when x leaves the unit above it. */
  #floor(x: Form): Form {
    const system = this.#system;
    return system.shared(`floor(${keyOf(x)})`, () => {
      const rank = rankOf(x) + 1;
      const target = system.variable({ kind: 'held' }, rank);
      const below = subtract(term(target), x);
      const step = { rank, condition: TRUE, target };
      system.addGuard({ ...step, action: 'lower', excess: below, inclusive: false });
      system.addGuard({ ...step, action: 'raise', excess: subtract(constant(-1), below), inclusive: true });
      return term(target);
    });
  }
}

export function thresholdOf(operator: Exclude<ComparisonOperator, '==' | '!='>, left: Form, right: Form): Threshold {
  const excess = operator.startsWith('>') ? subtract(left, right) : subtract(right, left);
  return { excess, inclusive: operator.endsWith('=') };
}

/** The values that something can take; NaN stands for any. */
function levelsOf(value: Value): number[] {
  return isChoice(value) ? [value.ifTrue, value.ifFalse] : [constantOf(value) ?? Number.NaN];
}

function bitwiseError(operator: string): PlantError {
  return new PlantError(
    'continuous-bitwise',
    `\`${operator}\` works on the bits of integers, and this signal is continuous.`,
    'For logic use `&&`, `||`, `!` and `!=`; for a power use `pow(x, y)`; or sample the signal with `zoh` first.',
  );
}
