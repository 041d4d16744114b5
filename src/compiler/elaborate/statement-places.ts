import type { Statement } from '../../language/ast.ts';
import type { Context } from './context.ts';
import { type Scope, spanIn } from './scope.ts';

/** Which statements may stand where. */

type Complaint = readonly [code: string, message: string, hint: string];

const TOP_LEVEL_ONLY = new Set<Statement['kind']>([
  'limit',
  'version',
  'include',
  'target',
  'simulate',
  'probe',
  'measure',
]);

function complaintAbout(statement: Statement, scope: Scope): Complaint | undefined {
  const { kind } = statement;
  const misplaced = (message: string, hint: string): Complaint => ['misplaced-statement', message, hint];
  if (kind === 'broken') return undefined;
  if (scope.holder === 'states') {
    if (kind === 'state') return undefined;
    return misplaced('`states` holds only states.', 'Move this into a state, or out if it should always run.');
  }
  if (scope.isInHandler && (kind === 'goto' || kind === 'states')) {
    const hint = 'Have it `set` a global variable, and test that in a `goto` outside the handler.';
    return ['handler-transition', 'A handler runs once for each interrupt, so it has no states or transitions.', hint];
  }
  if (kind === 'state') return misplaced('A state belongs to a set of states.', 'Put it inside `states Name { … }`.');
  if (kind === 'goto' && scope.holder !== 'state') {
    return misplaced('`goto` stands directly inside a state.', 'Move it into the state that it leaves.');
  }
  if (scope.prefix === '') {
    if (kind !== 'assignment' || !statement.output) return undefined;
    return misplaced('Only a subcircuit, a state or a handler has outputs.', 'Remove the word `output`.');
  }
  if (kind === 'handler') {
    const message = 'A handler runs on every interrupt, so it cannot be inside a subcircuit, a state or a handler.';
    return ['handler-not-top-level', message, 'Move it to the top level.'];
  }
  if (!TOP_LEVEL_ONLY.has(kind)) return undefined;
  const hint = 'Move it to the top level, where `probe` and `measure` can look inside with `Instance.name`.';
  return misplaced(`\`${kind}\` cannot stand inside a ${scope.holder ?? 'subcircuit'}.`, hint);
}

export function checkPlace(context: Context, scope: Scope, statement: Statement): boolean {
  const complaint = complaintAbout(statement, scope);
  if (complaint) context.fail(complaint[0], spanIn(scope, statement), complaint[1], complaint[2]);
  return !complaint;
}
