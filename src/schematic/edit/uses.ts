import { FIRST_ENTRY } from '../../compiler/events.ts';
import type { Statement } from '../../language/ast.ts';
import type { Span } from '../../language/diagnostic.ts';
import { type Expression, operandsOf } from '../../language/expression.ts';
import { parse } from '../../language/parse.ts';
import { netName } from '../read/parts.ts';
import { expressionsOf, isVoltage, keyOfArgument } from '../read/syntax.ts';
import { templateOf } from '../read/templates.ts';
import type { Sheet } from '../sheet.ts';

/** Finds every place in a file that names one of a level's nets or signals, even from outside the level. */

export interface Use {
  readonly kind: 'pin' | 'voltage' | 'signal';
  readonly name: string;
  /** Of the name alone. */
  readonly span: Span;
  /** What stands for a value there: `v(a, b)`, or `PWM.a`. */
  readonly reading: Expression;
  readonly statement: Statement;
  /** It names the element itself and reads nothing, as an interrupt's `device` does. */
  readonly isLink: boolean;
}

interface Scope {
  readonly path: string;
  readonly parent?: Scope;
  readonly statements: readonly Statement[];
  readonly names: ReadonlySet<string>;
  readonly subcircuits: Sheet['subcircuits'];
  readonly inner: Map<Statement, Scope>;
  /** A state shares the nets around it; a subcircuit does not. */
  readonly hasOwnNets: boolean;
}

const nameOf = (statement: Statement): string | undefined => ('name' in statement ? statement.name?.text : undefined);

function scopeOf(statements: readonly Statement[], parent?: Scope, owner?: Statement): Scope {
  const ports = owner?.kind === 'subcircuit' ? owner.ports.filter(({ kind }) => kind !== 'pin') : [];
  const values = statements.filter(({ kind }) => kind !== 'measure' && kind !== 'subcircuit');
  const definitions = statements.flatMap((line) =>
    line.kind === 'subcircuit' ? [[line.name.text, line] as const] : [],
  );
  const scope: Scope = {
    path: parent && owner ? `${parent.path}/${nameOf(owner)}` : '',
    parent,
    statements,
    names: new Set([
      ...ports.map(({ name }) => name.text),
      ...values.flatMap((line) => nameOf(line) ?? []),
      ...(owner?.kind === 'state' ? [FIRST_ENTRY] : []),
    ]),
    subcircuits: new Map([...(parent?.subcircuits ?? []), ...definitions]),
    inner: new Map(),
    hasOwnNets: !owner || owner.kind === 'subcircuit',
  };
  for (const line of statements) if ('body' in line) scope.inner.set(line, scopeOf(line.body, scope, line));
  return scope;
}

const homeOf = (scope: Scope | undefined, name: string): Scope | undefined =>
  !scope || scope.names.has(name) ? scope : homeOf(scope.parent, name);

/** The level that a dot after this expression looks into. */
function levelBehind(scope: Scope, expression: Expression): Scope | undefined {
  let home: Scope | undefined = scope;
  let target: Statement | Expression | undefined = expression;
  if (expression.kind === 'name' || expression.kind === 'member') {
    const name = expression.kind === 'name' ? expression.name : expression.member.text;
    home = expression.kind === 'name' ? homeOf(scope, name) : levelBehind(scope, expression.owner);
    target = home?.statements.find(
      (line) => line.kind !== 'subcircuit' && line.kind !== 'measure' && nameOf(line) === name,
    );
    if (target && 'body' in target) return home?.inner.get(target);
    if (target?.kind === 'assignment') target = target.value;
  }
  const definition = target?.kind === 'call' ? home?.subcircuits.get(target.callee.text) : undefined;
  while (definition && home && !home.inner.has(definition)) home = home.parent;
  return definition && home?.inner.get(definition);
}

export function usesOf(sheet: Pick<Sheet, 'source' | 'path'>): Use[] {
  const path = sheet.path.map((name) => `/${name}`).join('');
  const uses: Use[] = [];
  const netHome = (scope: Scope | undefined): Scope | undefined =>
    !scope || scope.hasOwnNets ? scope : netHome(scope.parent);

  const visit = (
    scope: Scope,
    statement: Statement,
    expression: Expression,
    reading = expression,
    isLink = false,
  ): void => {
    const note = (kind: Use['kind'], written: Expression, whole: Expression): void => {
      if (written.kind !== 'name' && written.kind !== 'member') return;
      const { text, span } = written.kind === 'name' ? { text: written.name, span: written.span } : written.member;
      let home = kind === 'signal' ? homeOf(scope, text) : netHome(scope);
      if (written.kind === 'member') home = levelBehind(scope, written.owner);
      // An expression's span takes in the brackets around it.
      const start = span.start + sheet.source.slice(span.start, span.end).indexOf(text);
      const name = kind === 'signal' ? text : netName(text);
      if (home?.path === path)
        uses.push({ kind, name, span: { start, end: start + text.length }, reading: whole, statement, isLink });
      if (written.kind === 'member') visit(scope, statement, written.owner, whole, isLink);
    };
    const template = templateOf(scope.subcircuits, expression);
    if (expression.kind === 'name' || expression.kind === 'member') note('signal', expression, reading);
    else if (template && expression.kind === 'call') {
      for (const [index, { value }] of expression.args.entries()) {
        const key = keyOfArgument(template, expression, index);
        const type = template.schema?.params.find(({ name }) => name === key?.name)?.type;
        if (key?.kind === 'pin') note('pin', value, value);
        else if (type !== 'enum') visit(scope, statement, value, value, type === 'text');
      }
    } else if (isVoltage(expression)) for (const net of operandsOf(expression)) note('voltage', net, expression);
    else for (const operand of operandsOf(expression)) visit(scope, statement, operand);
  };
  const walk = (scope: Scope): void => {
    for (const statement of scope.statements) {
      for (const expression of expressionsOf(statement)) visit(scope, statement, expression);
      for (const { text, span } of statement.kind === 'handler' ? statement.interrupts : []) {
        visit(scope, statement, { kind: 'name', name: text, span }, undefined, true);
      }
    }
    for (const inner of scope.inner.values()) walk(inner);
  };
  walk(scopeOf(parse(sheet.source).statements));
  return uses;
}
