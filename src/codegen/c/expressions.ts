import type { Constant, Enumeration, Expression, RuntimeCall, Variable } from '../../compiler/ir/nodes.ts';
import { machineType } from '../../compiler/ir/types.ts';
import type { BinaryOperator } from '../../language/expression.ts';
import type { PrintedStatement } from '../origins.ts';
import { literal, remarkOn, typeName } from './literals.ts';
import { comment } from './text.ts';

export interface Spelling {
  readonly variable: (variable: Variable) => string;
  /** Nothing for a constant that is written out. */
  readonly constant: (constant: Constant) => string | undefined;
  /** Present where a variable may have an `enum` type. */
  readonly enumeration?: (enumeration: Enumeration) => string;
  readonly isAssigned: (variable: Variable) => boolean;
  readonly onPrinted?: (printed: PrintedStatement) => void;
}

/** C's levels of precedence, loosest first. */
const LEVELS = ['? :', '||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %', 'prefix', 'atom'];
const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.split(' ').includes(operator));
const [CHOICE, SUM, PREFIX, ATOM] = [levelOf('?'), levelOf('+'), levelOf('prefix'), levelOf('atom')];

interface Printed {
  readonly text: string;
  readonly level: number;
}

const atLeast = (level: number, printed: Printed): string =>
  printed.level < level ? `(${printed.text})` : printed.text;

/** The loosest operand that goes without brackets. It is stricter than C where readers stumble and compilers warn. */
function loosestOperand(operator: BinaryOperator): number {
  const level = levelOf(operator);
  if (level >= SUM) return level + 1;
  if (operator === '&&' || operator === '||') return levelOf('==');
  return level === levelOf('==') || level === levelOf('<') ? levelOf('<<') : PREFIX;
}

/** Whether C may give it a narrower type than the IR does: a small literal is an `int`, which has 16 bits on the C28x. */
function mayBeNarrow(node: Expression, spelling: Spelling): boolean {
  if (node.type === 'float' || node.type === 'bool') return false;
  if (node.kind === 'constant') return !spelling.constant(node);
  if (node.kind === 'select') return mayBeNarrow(node.ifTrue, spelling) && mayBeNarrow(node.ifFalse, spelling);
  const isTransparent =
    node.kind === 'guard' || (node.kind === 'cast' && machineType(node.operand.type) === machineType(node.type));
  return isTransparent && mayBeNarrow(node.operand, spelling);
}

function withCast(node: Expression, spelling: Spelling, type = node.type): Printed {
  return { text: `(${typeName(type)})${atLeast(PREFIX, print(node, spelling))}`, level: PREFIX };
}

function binary({ operator, left, right }: Expression & { kind: 'binary' }, spelling: Spelling): Printed {
  const level = levelOf(operator);
  const isShift = level === levelOf('<<');
  const needsWidth = mayBeNarrow(left, spelling) && (isShift || mayBeNarrow(right, spelling));
  const first = needsWidth ? withCast(left, spelling) : print(left, spelling);
  const loosest = loosestOperand(operator);
  const chains = first.level === level && (level >= SUM || level < levelOf('=='));
  const isAmbiguousNot = first.text.startsWith('!') && level > levelOf('&&');
  const leftText = chains ? first.text : atLeast(isAmbiguousNot ? ATOM : loosest, first);
  return { text: `${leftText} ${operator} ${atLeast(loosest, print(right, spelling))}`, level };
}

function constant(node: Constant, spelling: Spelling): Printed {
  const name = spelling.constant(node);
  if (name) return { text: name, level: ATOM };
  const remark = remarkOn(node);
  return { text: remark ? `${literal(node)} ${comment(remark)}` : literal(node), level: PREFIX };
}

function print(node: Expression, spelling: Spelling): Printed {
  switch (node.kind) {
    case 'constant':
      return constant(node, spelling);
    case 'read':
      return { text: printPlace(node.variable, node.index, spelling), level: ATOM };
    case 'unary': {
      const operand = (mayBeNarrow(node.operand, spelling) ? withCast : print)(node.operand, spelling);
      return { text: node.operator + atLeast(operand.text.startsWith('-') ? ATOM : PREFIX, operand), level: PREFIX };
    }
    case 'binary':
      return binary(node, spelling);
    case 'select': {
      const [test, ifTrue] = [node.test, node.ifTrue].map((part) => atLeast(CHOICE + 1, print(part, spelling)));
      return { text: `${test} ? ${ifTrue} : ${printExpression(node.ifFalse, spelling)}`, level: CHOICE };
    }
    case 'cast': {
      const changesNothing = machineType(node.type) === machineType(node.operand.type);
      return changesNothing ? print(node.operand, spelling) : withCast(node.operand, spelling, node.type);
    }
    case 'call':
      return { text: printCall({ name: node.kernel, args: node.args }, spelling), level: ATOM };
    case 'guard':
      return print(node.operand, spelling);
    case 'hardware':
      return { text: printCall(node.call, spelling), level: ATOM };
  }
}

export const printExpression = (node: Expression, spelling: Spelling): string => print(node, spelling).text;

export function printPlace(variable: Variable, index: Expression | undefined, spelling: Spelling): string {
  return spelling.variable(variable) + (index ? `[${printExpression(index, spelling)}]` : '');
}

export function printCall({ name, args }: RuntimeCall, spelling: Spelling): string {
  return `${name}(${args.map((arg) => (typeof arg === 'string' ? arg : printExpression(arg, spelling))).join(', ')})`;
}
