import type { CExpression, CStatement } from '../../language/c/ast.ts';
import { CodeError } from '../../language/c/code-error.ts';
import { promoted } from '../arithmetic/integers.ts';
import { isIntegerValue, type Value } from '../arithmetic/value.ts';
import { assign, cast, constant } from '../ir/build.ts';
import type { Case, Constant, Expression, Statement } from '../ir/nodes.ts';
import { jumpsOut } from '../ir/walk.ts';
import { bindingOf, type Context, nested } from './context.ts';
import { lower, lowerConstant, matchesWord } from './expressions.ts';
import type { LowerStatements } from './statements.ts';

type Switch = CStatement & { readonly kind: 'switch' };

function integer(value: Value, { span }: CExpression): Expression {
  if (isIntegerValue(value)) return cast(value, promoted(value.type));
  throw new CodeError('integer-needed', 'A `switch` takes integers.', 'Cast it, as in `(int32_t)x`.', span);
}

/** An enum becomes a constant: the position of the case that has its word. */
function selectorAndLabels(node: Switch, context: Context): [Expression, (Constant | undefined)[]] {
  if (bindingOf(node.value, context)?.kind === 'word') {
    const matches = node.cases.map(({ label }) => label && matchesWord(node.value, label, context));
    const labels = node.cases.map(({ label }, index) => label && constant('i32', index));
    return [constant('i32', matches.indexOf(true)), labels];
  }
  const selector = integer(lower(node.value, context), node.value);
  const label = (item: CExpression): Constant =>
    constant(selector.type, (cast(integer(lowerConstant(item, context), item), selector.type) as Constant).value);
  return [selector, node.cases.map((item) => item.label && label(item.label))];
}

/** A jump to a later case would skip a declaration, so declarations move ahead of the switch. */
function withoutDeclarations(body: readonly Statement[], ahead: Statement[]): Statement[] {
  return body.flatMap((statement): Statement[] => {
    if (statement.kind !== 'declare') return [statement];
    ahead.push({ kind: 'declare', variable: statement.variable });
    return statement.value ? [assign(statement.variable, statement.value)] : [];
  });
}

/** A case that is jumped over still declares its variables, though it gives them no value. */
function declareSkipped(cases: Switch['cases'], inner: Context, lowerStatements: LowerStatements): void {
  const declarations = cases.flatMap(({ body }) => body).filter(({ kind }) => kind === 'declaration');
  const out: Statement[] = [];
  lowerStatements(declarations, { ...inner, out });
  withoutDeclarations(out, inner.out);
}

export function lowerSwitch(node: Switch, context: Context, lowerStatements: LowerStatements): void {
  const [value, labels] = selectorAndLabels(node, context);
  const values = labels.map((label) => label?.value);
  if (new Set(values).size < values.length) {
    throw new CodeError('c-duplicate-case', 'The `switch` has a case twice.', 'Remove one of them.');
  }
  const inner = nested(context, { canBreak: true });
  const caseOf = (label: Constant | undefined, body: readonly Statement[]): Case => ({
    label,
    body: withoutDeclarations(body, context.out),
  });

  if (value.kind === 'constant' && !context.exhaustive) {
    const first = values.includes(value.value) ? values.indexOf(value.value) : values.indexOf(undefined);
    const reached = first < 0 ? [] : node.cases.slice(first).flatMap(({ body }) => body);
    declareSkipped(node.cases.slice(0, Math.max(first, 0)), inner, lowerStatements);
    for (const statement of reached) if (inner.out.at(-1)?.kind !== 'break') lowerStatements([statement], inner);
    if (inner.out.at(-1)?.kind === 'break') inner.out.pop();
    if (!jumpsOut(inner.out, 'break')) context.out.push(...inner.out);
    else context.out.push({ kind: 'switch', value, cases: [caseOf(undefined, inner.out)] });
    return;
  }
  const cases = node.cases.map(({ body }, index) => {
    const out: Statement[] = [];
    lowerStatements(body, { ...inner, out });
    return caseOf(labels[index], out);
  });
  context.out.push({ kind: 'switch', value, cases });
}
