import type { CStatement } from '../../language/c/ast.ts';
import { CodeError } from '../../language/c/code-error.ts';
import type { ControlFault } from '../boundary.ts';
import { assign, constant, not, read, truth } from '../ir/build.ts';
import type { Assignment, Expression, Loop, Statement, Variable } from '../ir/nodes.ts';
import { isWithin } from '../ir/range.ts';
import { type Interval, limitsOf } from '../ir/types.ts';
import { type Context, nested, newLocal } from './context.ts';
import { lowerTest } from './expressions.ts';
import type { LowerStatements } from './statements.ts';

type LoopNode = CStatement & { readonly kind: 'loop' };

/** Simulation gives up on a run of a task after this many passes through its loops. */
export const MOST_PASSES_PER_RUN = 1_000_000;
/** A biquad then reads as its difference equation. */
const MOST_PASSES_UNROLLED = 4;
/** Of the innermost body of nested loops. */
const MOST_COPIES_UNROLLED = 16;

function endlessFault({ arithmetic: { owner, span }, kernel }: Context): ControlFault | undefined {
  if (kernel) return undefined;
  const message = `A loop in \`${owner}\` has not ended after ${MOST_PASSES_PER_RUN} passes in one sample.`;
  return { code: 'endless-loop', span, message, hint: 'Check the condition that ends it.' };
}

/** Whether any node of the syntax tree passes the test. */
function contains(tree: unknown, test: (node: { kind?: string; target?: { name?: string } }) => boolean): boolean {
  return (
    typeof tree === 'object' && tree !== null && (test(tree) || Object.values(tree).some((t) => contains(t, test)))
  );
}

interface Counting {
  readonly name: string;
  readonly first: number;
  readonly stride: 1 | -1;
  readonly passes: number;
}

/** Recognises `for (int k = A; k < B; k++)` and its mirror image, where the body leaves `k` alone. */
function counting(node: LoopNode, counter: Loop['counter'], test?: Expression): Counting | undefined {
  const effects = node.step?.kind === 'effects' ? node.step.effects : [];
  const [step] = effects;
  const name = node.start?.kind === 'declaration' ? node.start.declarators[0]?.name : undefined;
  if (!name || counter?.value.kind !== 'constant' || counter.variable.type !== 'i32') return undefined;
  if (test?.kind !== 'binary' || test.left.kind !== 'read' || test.right.kind !== 'constant') return undefined;
  if (effects.length > 1 || step?.kind !== 'assign' || step.target.kind !== 'name') return undefined;
  if (test.left.variable !== counter.variable || step.target.name !== name) return undefined;
  if (step.value.kind !== 'integer' || step.value.value !== 1) return undefined;
  const stride = step.operator === '+' ? 1 : -1;
  if (!['+<', '+<=', '->', '->='].includes(`${step.operator}${test.operator}`)) return undefined;
  if (contains(node.body, ({ target }) => target?.name === name)) return undefined;

  const first = counter.value.value;
  const end = test.right.value + (test.operator.endsWith('=') ? stride : 0);
  if (!isWithin([end, end], limitsOf('i32'))) return undefined;
  return { name, first, stride, passes: Math.max((end - first) * stride, 0) };
}

function counterRange({ first, stride, passes }: Counting): Interval {
  const last = first + stride * Math.max(passes - 1, 0);
  return [Math.min(first, last), Math.max(first, last)];
}

function canUnroll(node: LoopNode, { passes }: Counting, context: Context): boolean {
  if (context.exhaustive || passes > MOST_PASSES_UNROLLED) return false;
  if (passes * (context.copies ?? 1) > MOST_COPIES_UNROLLED) return false;
  // Each copy of a static would be a variable of its own.
  const isStatic = (inner: object): boolean => Array.isArray(inner) && inner.includes('static');
  return passes === 0 || !contains(node.body, (n) => n.kind === 'break' || n.kind === 'continue' || isStatic(n));
}

/** A test with side effects moves into the body, where `continue` reaches it too. */
function withTestInBody(loop: Loop, effects: readonly Statement[], test: Expression, context: Context): Loop {
  const check: Statement[] = [...effects, { kind: 'if', test: not(test), ifTrue: [{ kind: 'break' }], ifFalse: [] }];
  if (loop.testsFirst) return { ...loop, test: undefined, body: [...check, ...loop.body] };
  const variable: Variable = newLocal(context, 'repeating', 'bool');
  return {
    ...loop,
    counter: { variable, value: truth(false) },
    test: undefined,
    testsFirst: true,
    step: [assign(variable, truth(true))],
    body: [{ kind: 'if', test: read(variable), ifTrue: check, ifFalse: [] }, ...loop.body],
  };
}

export function lowerLoop(node: LoopNode, context: Context, lowerStatements: LowerStatements): void {
  const header = nested(context);
  const lowerPart = (part: CStatement | undefined, inner: Context): Statement[] => {
    lowerStatements(part ? [part] : [], inner);
    return inner.out;
  };
  const start = lowerPart(node.start, header);
  const [only] = start;
  const isCounter = start.length === 1 && only?.kind === 'declare' && node.start?.kind === 'declaration';
  const counter = isCounter && only.value ? { variable: only.variable, value: only.value } : undefined;
  if (!counter) context.out.push(...start);

  const testing = nested(header);
  const test = node.test && lowerTest(node.test, testing);
  const count = testing.out.length === 0 ? counting(node, counter, test) : undefined;
  if (count && canUnroll(node, count, context)) {
    for (let pass = 0; pass < count.passes; pass++) {
      const copy = nested(context, { out: context.out, copies: count.passes * (context.copies ?? 1) });
      copy.scope.names.set(count.name, { kind: 'value', value: constant('i32', count.first + pass * count.stride) });
      lowerStatements([node.body], copy);
    }
    return;
  }

  if (count && counter) counter.variable.range = counterRange(count);
  const body = lowerPart(node.body, nested(header, { canBreak: true, canContinue: true }));
  const step = lowerPart(node.step, nested(header));
  // The range holds in the body and the step, but not where the test ends the loop.
  if (counter) counter.variable.range = undefined;
  if (!step.every((statement): statement is Assignment => statement.kind === 'assign')) {
    const message = 'The last part of a `for` is too involved.';
    throw new CodeError('c-loop-step', message, 'Keep it to plain assignments, separated by commas.');
  }
  const loop: Loop = {
    kind: 'loop',
    counter,
    test,
    testsFirst: node.testsFirst,
    step,
    body,
    fault: endlessFault(context),
  };
  context.out.push(test && testing.out.length > 0 ? withTestInBody(loop, testing.out, test, context) : loop);
}
