import type { CStatement } from '../../language/c/ast.ts';
import { CodeError, located } from '../../language/c/code-error.ts';
import { convert } from '../arithmetic/convert.ts';
import type { Statement } from '../ir/nodes.ts';
import { endsInJump } from '../ir/walk.ts';
import { type Context, nested } from './context.ts';
import { lowerDeclarator } from './declarations.ts';
import { lower, lowerEffect, lowerTest } from './expressions.ts';
import { lowerLoop } from './loops.ts';
import { lowerSwitch } from './switches.ts';

/** In a scope of its own. */
function lowerInner(statement: CStatement | undefined, context: Context): Statement[] {
  const inner = nested(context);
  if (statement) lowerStatements([statement], inner);
  return inner.out;
}

function lowerIf(node: CStatement & { kind: 'if' }, context: Context): void {
  const test = lowerTest(node.test, context);
  if (test.kind === 'constant' && !context.exhaustive) {
    context.out.push(...lowerInner(test.value ? node.ifTrue : node.ifFalse, context));
    return;
  }
  const [ifTrue, ifFalse] = [lowerInner(node.ifTrue, context), lowerInner(node.ifFalse, context)];
  context.out.push({ kind: 'if', test, ifTrue, ifFalse });
}

function lowerStatement(node: CStatement, context: Context): void {
  switch (node.kind) {
    case 'block':
      lowerStatements(node.body, nested(context, { out: context.out }));
      break;
    case 'declaration':
      for (const item of node.declarators) located(item.span, () => lowerDeclarator(node.type, item, context));
      break;
    case 'effects':
      for (const effect of node.effects) lowerEffect(effect, context);
      break;
    case 'if':
      lowerIf(node, context);
      break;
    case 'switch':
      lowerSwitch(node, context, lowerStatements);
      break;
    case 'loop':
      lowerLoop(node, context, lowerStatements);
      break;
    case 'return': {
      if (!context.kernel || !node.value) {
        throw new CodeError('c-stray-jump', 'A block cannot `return`.', 'Put the rest of the code under `else`.');
      }
      const value = convert(lower(node.value, context), context.kernel.type, context.arithmetic);
      context.out.push({ kind: 'return', value });
      break;
    }
    default:
      if (!(node.kind === 'break' ? context.canBreak : context.canContinue)) {
        throw new CodeError('c-stray-jump', `There is nothing to \`${node.kind}\` here.`, 'Move it into a loop.');
      }
      context.out.push({ kind: node.kind });
  }
}

/** Appends to `context.out`, and throws a `CodeError` at the first fault. */
export function lowerStatements(body: readonly CStatement[], context: Context): void {
  for (const node of body) {
    // What follows a jump never runs, but a later case may use what it declares.
    if (endsInJump(context.out) && !context.exhaustive && node.kind !== 'declaration') continue;
    const span = context.locate?.(node.span);
    const here = span ? { ...context, arithmetic: { ...context.arithmetic, span } } : context;
    located(node.span, () => lowerStatement(node, here));
  }
}

export type LowerStatements = typeof lowerStatements;
