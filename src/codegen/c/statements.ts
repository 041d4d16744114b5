import { isComparison, not } from '../../compiler/ir/build.ts';
import type { Assignment, Case, Expression, Loop, Statement, Variable } from '../../compiler/ir/nodes.ts';
import { isInteger } from '../../compiler/ir/types.ts';
import { endsInJump } from '../../compiler/ir/walk.ts';
import { printCall, printExpression, printPlace, type Spelling } from './expressions.ts';
import { literal, typeName } from './literals.ts';
import { comment, indent } from './text.ts';

export function declarator(variable: Variable, name: string, spelling?: Spelling): string {
  const type = (variable.enumeration && spelling?.enumeration?.(variable.enumeration)) ?? typeName(variable.type);
  return `${type} ${name}${variable.length === undefined ? '' : `[${Math.max(variable.length, 1)}]`}`;
}

function declaration(variable: Variable, value: Expression | undefined, spelling: Spelling): string {
  const zero = literal({ type: variable.type, value: 0 });
  const initial = value ? printExpression(value, spelling) : variable.length === undefined ? zero : `{${zero}}`;
  const qualifier = spelling.isAssigned(variable) ? '' : 'const ';
  return `${qualifier}${declarator(variable, spelling.variable(variable), spelling)} = ${initial}`;
}

function assignment({ variable, index, value }: Assignment, spelling: Spelling): string {
  const place = printPlace(variable, index, spelling);
  const isCompound = value.kind === 'binary' && value.type !== 'bool' && !isComparison(value.operator);
  if (!isCompound || printExpression(value.left, spelling) !== place)
    return `${place} = ${printExpression(value, spelling)}`;
  const operand = printExpression(value.right, spelling);
  const counts = isInteger(value.type) && /^1u?$/.test(operand) && (value.operator === '+' || value.operator === '-');
  return counts ? place + value.operator.repeat(2) : `${place} ${value.operator}= ${operand}`;
}

function branch(node: Statement & { kind: 'if' }, spelling: Spelling): string[] {
  if (node.ifTrue.length === 0 && node.ifFalse.length > 0) {
    return branch({ ...node, test: not(node.test), ifTrue: node.ifFalse, ifFalse: [] }, spelling);
  }
  const opening = [`if (${printExpression(node.test, spelling)}) {`, ...indent(printStatements(node.ifTrue, spelling))];
  const otherwise = printStatements(node.ifFalse, spelling);
  if (otherwise.length === 0) return [...opening, '}'];
  const isChain = node.ifFalse.length === 1 && node.ifFalse[0]?.kind === 'if';
  if (isChain) return [...opening, `} else ${otherwise[0]}`, ...otherwise.slice(1)];
  return [...opening, '} else {', ...indent(otherwise), '}'];
}

function switchCase({ label, body }: Case, isLast: boolean, spelling: Spelling): string[] {
  const ending = endsInJump(body) ? [] : isLast ? ['break;'] : body.length > 0 ? [comment('fall through')] : [];
  const heading = label ? `case ${(label.enumeration && spelling.constant(label)) ?? literal(label)}:` : 'default:';
  const lines = indent([...printStatements(body, spelling), ...ending]);
  return declares(body) ? [`${heading} {`, ...lines, '}'] : [heading, ...lines];
}

const declares = (body: readonly Statement[]): boolean =>
  body.some((node) => node.kind === 'declare' || (node.kind === 'group' && declares(node.body)));

function loop(node: Loop, spelling: Spelling): string[] {
  const body = indent(printStatements(node.body, spelling));
  const isEndless = !node.test || (node.test.kind === 'constant' && node.test.value === 1);
  const test = node.test && printExpression(node.test, spelling);
  if (!node.testsFirst) return ['do {', ...body, `} while (${test});`];
  const start = node.counter ? declaration(node.counter.variable, node.counter.value, spelling) : '';
  const step = node.step.map((item) => assignment(item, spelling)).join(', ');
  const clauses = [start, isEndless ? '' : ` ${test}`, step && ` ${step}`];
  return [start || step || isEndless ? `for (${clauses.join(';')}) {` : `while (${test}) {`, ...body, '}'];
}

function printStatement(node: Statement, spelling: Spelling): string[] {
  switch (node.kind) {
    case 'declare':
      return [`${declaration(node.variable, node.value, spelling)};`];
    case 'assign':
      return [`${assignment(node, spelling)};`];
    case 'if':
      return branch(node, spelling);
    case 'switch': {
      const cases = node.cases.flatMap((item, index) => switchCase(item, index === node.cases.length - 1, spelling));
      const members = node.cases[0]?.label?.enumeration?.members ?? [];
      const others = members.length > node.cases.length ? ['default:', ...indent(['break;'])] : [];
      return [`switch (${printExpression(node.value, spelling)}) {`, ...cases, ...others, '}'];
    }
    case 'loop':
      return loop(node, spelling);
    case 'return':
      return [`return ${printExpression(node.value, spelling)};`];
    case 'group': {
      const lines = printStatements(node.body, spelling);
      return lines.length > 1 ? ['', comment(node.title), ...lines, ''] : lines;
    }
    case 'watch':
      return [];
    case 'hardware':
      return [`${printCall(node.call, spelling)};`];
    default:
      return [`${node.kind};`];
  }
}

export function printStatements(body: readonly Statement[], spelling: Spelling): string[] {
  const lines = body.flatMap((statement) => {
    const own = printStatement(statement, spelling);
    if (statement.origin) spelling.onPrinted?.({ lines: own, span: statement.origin });
    return own;
  });
  // An empty line stands only between two lines of code.
  return lines.filter((line, index) => line !== '' || (index > 0 && Boolean(lines[index + 1])));
}
