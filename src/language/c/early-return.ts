import type { CExpression, CStatement } from './ast.ts';
import { CodeError } from './code-error.ts';

/** A block's code is written in line, so `return` becomes a `break` out of a loop that runs once. */

/** No name in C has a dot. */
const FLAG = 'has.returned';

const integer = (value: number, { span }: CStatement): CExpression => ({
  kind: 'integer',
  value,
  unsigned: false,
  hex: false,
  span,
});

export function withoutReturns(body: readonly CStatement[]): readonly CStatement[] {
  let returns = 0;
  const rewrite = (node: CStatement, canBreak: boolean, canContinue: boolean): CStatement => {
    const { span } = node;
    const flag: CExpression = { kind: 'name', name: FLAG, span };
    const leave: CStatement = { kind: 'break', span };
    const same = (inner: CStatement): CStatement => rewrite(inner, canBreak, canContinue);
    const before = returns;
    const passingOn = (catcher: CStatement): CStatement =>
      returns === before
        ? catcher
        : { kind: 'block', span, body: [catcher, { kind: 'if', span, test: flag, ifTrue: leave }] };
    switch (node.kind) {
      case 'return': {
        if (node.value)
          throw new CodeError('c-stray-jump', 'A block returns no value.', 'Set `y1`, then write `return;`.', span);
        returns++;
        const effects: CExpression[] = [{ kind: 'assign', span, target: flag, value: integer(1, node) }];
        return { kind: 'block', span, body: [{ kind: 'effects', span, effects }, leave] };
      }
      case 'block':
        return { ...node, body: node.body.map(same) };
      case 'if':
        return { ...node, ifTrue: same(node.ifTrue), ifFalse: node.ifFalse && same(node.ifFalse) };
      case 'loop':
        return passingOn({ ...node, body: rewrite(node.body, true, true) });
      case 'switch': {
        const cases = node.cases.map((item) => ({
          ...item,
          body: item.body.map((inner) => rewrite(inner, true, canContinue)),
        }));
        return passingOn({ ...node, cases });
      }
      default:
        if ((node.kind !== 'break' || canBreak) && (node.kind !== 'continue' || canContinue)) return node;
        throw new CodeError('c-stray-jump', `There is nothing to \`${node.kind}\` here.`, 'Move it into a loop.', span);
    }
  };
  const rewritten = body.map((node) => rewrite(node, false, false));
  const [first] = body;
  if (returns === 0 || !first) return body;
  const { span } = first;
  return [
    { kind: 'declaration', span, type: ['bool'], declarators: [{ name: FLAG, span, lengths: [] }] },
    { kind: 'loop', span, test: integer(0, first), testsFirst: false, body: { kind: 'block', span, body: rewritten } },
  ];
}
