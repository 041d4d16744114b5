import { type Expression, operandsOf } from '../../language/expression.ts';
import { ALIAS_SHAPE, GAIN_SHAPE, NOT_SHAPE, OUTPUT_SHAPE, operatorShape, type Shape, sumShape } from '../shapes.ts';
import { abridge, wrap } from '../text.ts';

/** Chooses the block that stands for the outermost operation of an expression. */

export interface Operator {
  readonly shape: Shape;
  /** For each input, the places that read it. */
  readonly inputs: readonly (readonly Expression[])[];
  readonly caption?: string;
}

export interface Reader {
  text(expression: Expression): string;
  isConstant(expression: Expression): boolean;
  /** A signal's name, an output or a voltage. */
  isReference(expression: Expression): boolean;
  /** The references and the elements in it, outermost only. */
  leavesOf(expression: Expression): Expression[];
  placesElement(expression: Expression): boolean;
}

const SIGNS: Readonly<Record<string, string>> = { '*': '×', '/': '÷', '&&': 'AND', '||': 'OR', '>=': '≥', '<=': '≤' };
const FORMULA_WIDTH = 28;
const MAX_FORMULA_LINES = 5;
const MAX_GAIN_CHARACTERS = 36;

export function operatorOf(expression: Expression, reader: Reader, isOutput: boolean): Operator {
  const { text, isConstant } = reader;
  const each = (operands: readonly Expression[]): Expression[][] => operands.map((operand) => [operand]);
  // Beside a division, a tight dot would seem to bind first.
  const dot = text(expression).includes('/') ? ' · ' : '·';
  const formula = wrap(text(expression).replace(/ ?\* ?/g, dot), FORMULA_WIDTH, MAX_FORMULA_LINES).join('\n');
  const isAlias = reader.isReference(expression) || expression.kind === 'member';
  if (isOutput && (isAlias || isConstant(expression))) return { shape: OUTPUT_SHAPE, inputs: [[expression]] };
  if (isConstant(expression)) {
    return { shape: operatorShape(formula, []), inputs: [] };
  }
  if (isAlias) {
    return { shape: ALIAS_SHAPE, inputs: [[expression]] };
  }
  if (isTangled(expression, reader) || isRule(expression, reader)) {
    const inputs = new Map<string, Expression[]>();
    for (const leaf of reader.leavesOf(expression)) inputs.set(text(leaf), [...(inputs.get(text(leaf)) ?? []), leaf]);
    const blanks = Array.from(inputs.keys(), () => '');
    return { shape: operatorShape(formula, blanks), inputs: [...inputs.values()] };
  }
  const terms = termsOfSum(expression, reader);
  // An offset joins from below, so that the signal goes straight through.
  if (terms.length === 2 && terms[1]?.[0] === '+' && isConstant(operandsOf(expression)[0] as Expression))
    terms.reverse();
  if (terms.length > 1) {
    return { shape: sumShape(terms.map(([sign]) => sign)), inputs: each(terms.map(([, term]) => term)) };
  }
  const gain = gainOf(expression, reader);
  if (gain) return { shape: GAIN_SHAPE, inputs: [[gain.input]], caption: abridge(gain.factor, MAX_GAIN_CHARACTERS) };

  const operands = operandsOf(expression);
  if (expression.kind === 'unary' && expression.operator === '!') return { shape: NOT_SHAPE, inputs: each(operands) };
  let label = 'select';
  if (expression.kind === 'call') label = expression.callee.text;
  if ('operator' in expression) label = SIGNS[expression.operator] ?? expression.operator;
  const names = operands.map((_, index) => (expression.kind === 'conditional' ? (['if', '1', '0'][index] ?? '') : ''));
  return { shape: operatorShape(label, names), inputs: each(operands) };
}

/** A choice by a comparison, or a test of a remainder, is read at a glance as a formula. */
function isRule(expression: Expression, reader: Reader): boolean {
  const [first] = operandsOf(expression);
  if (first?.kind !== 'binary' || reader.placesElement(expression)) return false;
  return expression.kind === 'conditional' || (expression.kind === 'binary' && first.operator === '%');
}

/** Several signals multiplied or compared read better as one formula than as a heap of blocks. */
function isTangled(expression: Expression, reader: Reader): boolean {
  const countOperations = (term: Expression): number =>
    reader.isReference(term) || reader.isConstant(term)
      ? 0
      : operandsOf(term).reduce((sum, operand) => sum + countOperations(operand), 1);
  const isComparison = expression.kind === 'binary' && /^[<>]=?$/.test(expression.operator);
  if (isComparison || reader.placesElement(expression) || countOperations(expression) < 3) return false;
  const isLinear = (term: Expression): boolean => {
    if (reader.isReference(term) || reader.isConstant(term)) return true;
    const terms = termsOfSum(term, reader);
    if (terms.length > 1) return terms.every(([, inner]) => isLinear(inner));
    const gain = gainOf(term, reader);
    return gain !== undefined && isLinear(gain.input);
  };
  return !isLinear(expression);
}

function termsOfSum(expression: Expression, reader: Reader): [sign: string, term: Expression][] {
  if (expression.kind !== 'binary' || !'+-'.includes(expression.operator) || reader.isConstant(expression)) {
    return [['+', expression]];
  }
  return [...termsOfSum(expression.left, reader), [expression.operator === '+' ? '+' : '−', expression.right]];
}

function gainOf(expression: Expression, reader: Reader): { factor: string; input: Expression } | undefined {
  const { text, isConstant } = reader;
  if (expression.kind === 'unary' && expression.operator === '-') return { factor: '−1', input: expression.operand };
  if (expression.kind !== 'binary') return undefined;
  const { operator, left, right } = expression;
  if (operator === '*' && isConstant(left)) return { factor: text(left), input: right };
  if (operator === '*' && isConstant(right)) return { factor: text(right), input: left };
  if (operator !== '/' || !isConstant(right)) return undefined;
  const { factor, input } = gainOf(left, reader) ?? { factor: '1', input: left };
  return { factor: `${factor}/${text(right)}`, input };
}
