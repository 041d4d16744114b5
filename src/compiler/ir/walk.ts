import type { Expression, RuntimeCall, Statement, Variable } from './nodes.ts';

/** Which side of a `hardware` node to look at. */
export type View = 'simulation' | 'chip';

const callArguments = ({ args }: RuntimeCall): Expression[] => args.filter((arg) => typeof arg !== 'string');
const present = (...items: (Expression | undefined)[]): Expression[] => items.filter((item) => item !== undefined);

function operandsOf(expression: Expression, view: View): readonly Expression[] {
  switch (expression.kind) {
    case 'constant':
      return [];
    case 'read':
      return present(expression.index);
    case 'binary':
      return [expression.left, expression.right];
    case 'select':
      return [expression.test, expression.ifTrue, expression.ifFalse];
    case 'call':
      return expression.args;
    case 'hardware':
      return view === 'chip' ? callArguments(expression.call) : [expression.simulated];
    default:
      return [expression.operand];
  }
}

/** Those of the statement itself, not of statements inside it. */
export function expressionsOf(statement: Statement, view: View = 'simulation'): readonly Expression[] {
  switch (statement.kind) {
    case 'assign':
      return present(statement.index, statement.value);
    case 'declare':
    case 'switch':
    case 'return':
      return present(statement.value);
    case 'if':
      return [statement.test];
    case 'loop':
      return present(statement.counter?.value, statement.test);
    case 'hardware':
      return view === 'chip' ? callArguments(statement.call) : [];
    default:
      return [];
  }
}

export function childrenOf(statement: Statement, view: View = 'simulation'): readonly Statement[] {
  switch (statement.kind) {
    case 'if':
      return [...statement.ifTrue, ...statement.ifFalse];
    case 'switch':
      return statement.cases.flatMap(({ body }) => body);
    case 'loop':
      return [...statement.body, ...statement.step];
    case 'group':
      return statement.body;
    case 'hardware':
      return view === 'chip' ? [] : statement.simulated;
    default:
      return [];
  }
}

export function visitOperands(root: Expression, visit: (node: Expression) => void, view: View = 'simulation'): void {
  visit(root);
  for (const operand of operandsOf(root, view)) visitOperands(operand, visit, view);
}

export function visitStatements(
  body: readonly Statement[],
  visit: (statement: Statement) => void,
  view: View = 'simulation',
): void {
  for (const statement of body) {
    visit(statement);
    visitStatements(childrenOf(statement, view), visit, view);
  }
}

export function visitExpressions(
  body: readonly Statement[],
  visit: (node: Expression) => void,
  view: View = 'simulation',
): void {
  const visitOwn = (statement: Statement): void => {
    for (const root of expressionsOf(statement, view)) visitOperands(root, visit, view);
  };
  visitStatements(body, visitOwn, view);
}

export function variablesRead(body: readonly Statement[], view: View = 'simulation'): Set<Variable> {
  const found = new Set<Variable>();
  visitExpressions(body, (node) => node.kind === 'read' && found.add(node.variable), view);
  return found;
}

export function variablesAssigned(body: readonly Statement[], view: View = 'simulation'): Set<Variable> {
  const found = new Set<Variable>();
  visitStatements(body, (statement) => statement.kind === 'assign' && found.add(statement.variable), view);
  return found;
}

/** Every variable that is declared, assigned or read, in order of first mention. */
export function variablesIn(body: readonly Statement[], view: View = 'simulation'): Set<Variable> {
  const found = new Set<Variable>();
  const addRead = (node: Expression): unknown => node.kind === 'read' && found.add(node.variable);
  const addOwn = (statement: Statement): void => {
    if ('variable' in statement) found.add(statement.variable);
    if (statement.kind === 'loop' && statement.counter) found.add(statement.counter.variable);
    for (const root of expressionsOf(statement, view)) visitOperands(root, addRead, view);
  };
  visitStatements(body, addOwn, view);
  return found;
}

/** Whether a `break` or `continue` leaves these statements, rather than a loop or switch among them. */
export function jumpsOut(body: readonly Statement[], jump: 'break' | 'continue'): boolean {
  return body.some((statement) => {
    const catches = statement.kind === 'loop' || (statement.kind === 'switch' && jump === 'break');
    return statement.kind === jump || (!catches && jumpsOut(childrenOf(statement), jump));
  });
}

export function endsInJump(body: readonly Statement[]): boolean {
  const last = body.at(-1);
  if (last?.kind === 'if') return endsInJump(last.ifTrue) && endsInJump(last.ifFalse);
  return last?.kind === 'break' || last?.kind === 'continue' || last?.kind === 'return';
}
