import type { Statement, Variable } from './nodes.ts';
import { endsInJump, jumpsOut, variablesIn, variablesRead } from './walk.ts';

/** What happens first to a variable: it is set on every path, its old value may be read, or neither. */
type FirstUse = 'set' | 'read' | 'neither';

function firstUseIn(statement: Statement, variable: Variable): FirstUse {
  if (statement.kind === 'if') {
    if (variablesRead([{ ...statement, ifTrue: [], ifFalse: [] }]).has(variable)) return 'read';
    const uses = [firstUse(statement.ifTrue, variable), firstUse(statement.ifFalse, variable)];
    if (uses.includes('read')) return 'read';
    return uses.includes('neither') ? 'neither' : 'set';
  }
  if (variablesRead([statement]).has(variable)) return 'read';
  if (statement.kind === 'switch' && statement.cases.some(({ label }) => !label)) {
    const falls = (body: readonly Statement[]): boolean => !endsInJump(body) && !jumpsOut(body, 'break');
    const last = statement.cases.at(-1);
    const sets = statement.cases.every((c) => firstUse(c.body, variable) === 'set' || (c !== last && falls(c.body)));
    return sets ? 'set' : 'neither';
  }
  return statement.kind === 'assign' && statement.variable === variable ? 'set' : 'neither';
}

export function firstUse(body: readonly Statement[], variable: Variable): FirstUse {
  let mayHaveLeft = false;
  for (const statement of body) {
    const use = firstUseIn(statement, variable);
    if (use === 'read' || (use === 'set' && !mayHaveLeft)) return use;
    mayHaveLeft ||= jumpsOut([statement], 'break');
  }
  return 'neither';
}

/** Moves each bare declaration down to its first use, and joins it to that use where that is an assignment. */
export function sinkDeclarations(body: readonly Statement[]): Statement[] {
  const waiting = new Set<Variable>();
  const result: Statement[] = [];
  for (const statement of body) {
    if (statement.kind === 'declare' && !statement.value) {
      waiting.add(statement.variable);
      continue;
    }
    const joins =
      statement.kind === 'assign' &&
      !statement.index &&
      firstUseIn(statement, statement.variable) === 'set' &&
      waiting.delete(statement.variable);
    for (const variable of waiting.size > 0 ? variablesIn([statement]) : []) {
      if (waiting.delete(variable)) result.push({ kind: 'declare', variable });
    }
    result.push(joins ? { kind: 'declare', variable: statement.variable, value: statement.value } : statement);
  }
  return [...result, ...[...waiting].map((variable): Statement => ({ kind: 'declare', variable }))];
}
