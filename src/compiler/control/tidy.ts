import type { Expression, Statement, Variable } from '../ir/nodes.ts';
import { rewrite } from '../ir/rewrite.ts';
import { childrenOf, expressionsOf, visitOperands, visitStatements } from '../ir/walk.ts';
import { statementsOf, type Task } from './program.ts';

/** Removes what a careful author would not have written: unused work, and temporaries that are used once. */

/** The variables on which the outputs depend, and the statements that have a part in that. */
function findLive(body: readonly Statement[]): ReadonlySet<Statement | Variable> {
  const writers = new Map<Variable, Statement[]>();
  const parents = new Map<Statement, Statement>();
  const live = new Set<Statement | Variable>();
  visitStatements(body, (statement) => {
    for (const child of childrenOf(statement)) parents.set(child, statement);
    if ('variable' in statement) {
      const { variable } = statement;
      if (!writers.has(variable)) writers.set(variable, []);
      writers.get(variable)?.push(statement);
      if (['output', 'register', 'global'].includes(variable.role)) live.add(variable);
    } else if (statement.kind !== 'if' && statement.kind !== 'group') {
      // Loops and jumps stay, so that an endless loop is found even where nothing uses its result.
      live.add(statement);
    }
  });
  // A set's iterator also visits what is added on the way.
  for (const item of live) {
    if (!('kind' in item)) {
      for (const writer of writers.get(item) ?? []) live.add(writer);
      continue;
    }
    const parent = parents.get(item);
    if (parent) live.add(parent);
    for (const root of expressionsOf(item)) visitOperands(root, (n) => n.kind === 'read' && live.add(n.variable));
  }
  return live;
}

function withoutDeadCode(body: readonly Statement[], live: ReadonlySet<Statement | Variable>): Statement[] {
  return rewrite(body, (statement) => {
    if ('variable' in statement) return live.has(statement.variable);
    return (statement.kind !== 'if' && statement.kind !== 'group') || childrenOf(statement).length > 0;
  });
}

/** A read in a loop counts as several. */
function countReads(body: readonly Statement[], counts: Map<Variable, number>, weight: number): void {
  for (const statement of body) {
    const inner = statement.kind === 'loop' ? 2 : weight;
    for (const root of expressionsOf(statement)) {
      visitOperands(root, (n) => n.kind === 'read' && counts.set(n.variable, (counts.get(n.variable) ?? 0) + inner));
    }
    countReads(childrenOf(statement), counts, inner);
  }
}

type Needless = (value: Expression, reads: number) => boolean;
const isAlias: Needless = (value) => value.kind === 'read';
const isUsedOnce: Needless = (_, reads) => reads === 1;

function withoutTemporaries(task: Task, isNeedless: Needless): Task {
  const counts = new Map<Variable, number>();
  countReads(task.body, counts, 1);
  countReads([...task.publish, ...task.report], counts, 2);
  const values = new Map<Variable, Expression>();
  const keep = (statement: Statement): boolean => {
    if (statement.kind !== 'declare' || statement.variable.role !== 'temporary' || !statement.value) return true;
    if (!isNeedless(statement.value, counts.get(statement.variable) ?? 0)) return true;
    values.set(statement.variable, statement.value);
    return false;
  };
  return { ...task, body: rewrite(task.body, keep, values) };
}

function sweep(tasks: readonly Task[]): Task[] {
  const live = findLive(tasks.flatMap(statementsOf));
  return tasks
    .map((task) => ({
      ...task,
      inputs: task.inputs.filter(({ variable }) => live.has(variable)),
      receive: withoutDeadCode(task.receive, live),
      body: withoutDeadCode(task.body, live),
      publish: withoutDeadCode(task.publish, live),
    }))
    .filter(({ outputs, publish, handler }) => handler || outputs.length + publish.length > 0);
}

export function tidy(tasks: readonly Task[]): Task[] {
  // Aliases go first: without them, the counts of reads are true.
  const swept = sweep(tasks.map((task) => withoutTemporaries(task, isAlias)));
  return swept.map((task) => withoutTemporaries(task, isUsedOnce));
}
