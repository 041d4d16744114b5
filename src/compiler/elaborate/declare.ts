import type { ElementSchema } from '../../elements/schema.ts';
import { isFunctionName } from '../../language/arithmetic.ts';
import type { Statement, StatementOf } from '../../language/ast.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { Expression, Name } from '../../language/expression.ts';
import { MAX_SUBCIRCUIT_DEPTH } from '../../language/limits.ts';
import { parse } from '../../language/parse.ts';
import { withPortsOfCode } from './code-block.ts';
import type { Context } from './context.ts';
import { describeCycle } from './dependency-order.ts';
import {
  createScope,
  type Definition,
  type Holder,
  outwards,
  type Placement,
  type Scope,
  spanIn,
  type Template,
  titleOf,
} from './scope.ts';
import { checkPlace } from './statement-places.ts';

/** Finds what each name stands for before any expression is read, so that the order of statements does not matter. */

export type Call = Extract<Expression, { kind: 'call' }>;

export function declare(context: Context, scope: Scope, statements: readonly Statement[]): void {
  for (const statement of statements) {
    if (statement.kind === 'subcircuit') declareSubcircuit(context, scope, statement);
    if (statement.kind === 'broken' && statement.name && !scope.subcircuits.has(statement.name.text)) {
      scope.subcircuits.set(statement.name.text, undefined);
    }
  }
  for (const statement of statements) {
    context.grow(1, spanIn(scope, statement));
    const isWellPlaced = checkPlace(context, scope, statement);
    if (statement.kind === 'set') scope.sets.push(statement);
    if (!defines(statement)) continue;
    const { name } = statement;
    if (scope.definitions.has(name.text)) {
      reportDuplicate(context, scope, name);
      continue;
    }
    context.names.set(scope.prefix + name.text, 1);
    scope.definitions.set(name.text, isWellPlaced ? define(context, scope, statement) : { kind: 'broken' });
  }
  for (const statement of statements) {
    const name = statement.kind === 'broken' ? statement.name?.text : undefined;
    if (name !== undefined && !scope.definitions.has(name)) scope.definitions.set(name, { kind: 'broken' });
  }
}

export function reportDuplicate(context: Context, scope: Scope, name: Name): void {
  const hint = 'Rename or remove one of them. A name keeps one meaning, whatever the order of the lines.';
  context.fail('duplicate-name', spanIn(scope, name), `\`${name.text}\` is defined twice.`, hint);
}

const DEFINING = ['param', 'assignment', 'variable', 'states', 'state', 'handler'] as const;
type Defining = StatementOf<(typeof DEFINING)[number]>;

const defines = (statement: Statement): statement is Defining => DEFINING.some((kind) => kind === statement.kind);

function defineHolder(context: Context, scope: Scope, statement: Holder['statement']): Holder {
  const { kind } = statement;
  const name = scope.prefix + statement.name.text;
  context.grow(SCOPE_SIZE, statement.span);
  const inner = createScope({
    prefix: `${name}.`,
    // The names of the other states would hide signals.
    parent: kind === 'state' ? scope.parent : scope,
    ancestry: scope.ancestry,
    owner: scope.owner,
    region: kind === 'states' ? scope.region : name,
    holder: kind,
    isInHandler: kind === 'handler',
  });
  declare(context, inner, statement.body);
  return { kind: 'holder', name, statement, inner };
}

function define(context: Context, scope: Scope, statement: Defining): Definition {
  if (statement.kind === 'param') return { kind: 'param', statement };
  if (statement.kind === 'variable') return { kind: 'variable', statement };
  if (statement.kind !== 'assignment') return defineHolder(context, scope, statement);
  const { name, value, type } = statement;
  const span = spanIn(scope, statement);
  const template = value.kind === 'call' && findTemplate(context, scope, value);
  // With a type, the name stands for the converted output and not for the element.
  if (!template || type) return { kind: 'signal', span, value, type };
  const placement = createPlacement(context, scope, scope.prefix + name.text, span, template, value);
  return placement ? { kind: 'placement', placement } : { kind: 'broken' };
}

function declareSubcircuit(context: Context, scope: Scope, statement: StatementOf<'subcircuit'>): void {
  if (scope.subcircuits.get(statement.name.text)) reportDuplicate(context, scope, statement.name);
  else scope.subcircuits.set(statement.name.text, statement);

  const keys = new Set<string>();
  const signals = new Set<string>();
  for (const { kind, name, default: fallback } of statement.ports) {
    if (keys.has(name.text.toLowerCase())) reportDuplicate(context, scope, name);
    keys.add(name.text.toLowerCase());
    if (kind !== 'pin') signals.add(name.text);
    else if (fallback) context.fail('syntax', fallback.span, 'A pin has no default.', 'Name its net at each use.');
  }
  for (const line of statement.body) {
    if (defines(line) && signals.has(line.name.text)) reportDuplicate(context, scope, line.name);
  }
}

/** A user's subcircuit comes first, so that a new built-in element cannot change an existing circuit. */
export function findTemplate(context: Context, scope: Scope, { callee, args }: Call): Template | undefined {
  for (const home of outwards(scope)) {
    const statement = home.subcircuits.get(callee.text);
    if (statement) return { kind: 'subcircuit', statement, home };
  }
  const id = callee.text.toLowerCase();
  if (isFunctionName(id) && args.every(({ key }) => !key)) return undefined;
  const schema = context.registry.get(id);
  return schema && { kind: 'element', schema: withPortsOfCode(schema, args) };
}

const compositeBodies = new WeakMap<ElementSchema, readonly Statement[]>();

function bodyOf(template: Template): readonly Statement[] | undefined {
  if (template.kind === 'subcircuit') return template.statement.body;
  const { schema } = template;
  if (schema.circuit === undefined) return undefined;
  const body = compositeBodies.get(schema) ?? parse(schema.circuit).statements;
  compositeBodies.set(schema, body);
  return body;
}

const identityOf = (template: Template): object => (template.kind === 'element' ? template.schema : template.statement);

/** A scope takes about as much memory as this many terms. */
const SCOPE_SIZE = 20;

export function createPlacement(
  context: Context,
  scope: Scope,
  name: string,
  span: Span,
  template: Template,
  call: Call,
): Placement | undefined {
  const calleeSpan = spanIn(scope, call.callee);
  const placement = { name, span, calleeSpan, template, args: call.args, scope };
  const body = bodyOf(template);
  if (!body) return placement;

  const repeated = scope.ancestry.findIndex((outer) => identityOf(outer) === identityOf(template));
  if (repeated >= 0) {
    const message = describeCycle(scope.ancestry.slice(repeated).map(titleOf), 'contains');
    return context.fail('recursive-subcircuit', calleeSpan, message, 'Write the repeated part out.');
  }
  if (scope.ancestry.length >= MAX_SUBCIRCUIT_DEPTH) {
    const message = `Subcircuits are nested more than ${MAX_SUBCIRCUIT_DEPTH} deep.`;
    return context.fail('nested-too-deeply', calleeSpan, message, 'Merge some of the levels.');
  }
  context.grow(SCOPE_SIZE, span);
  const inner = createScope({
    prefix: `${name}.`,
    ancestry: [...scope.ancestry, template],
    region: scope.region,
    isInHandler: scope.isInHandler,
    ...(template.kind === 'subcircuit' ? { parent: template.home, owner: name } : { anchor: span, owner: scope.owner }),
  });
  const ports = template.kind === 'subcircuit' ? template.statement.ports : [];
  for (const port of ports) context.names.set(inner.prefix + port.name.text, 1);
  declare(context, inner, body);
  return { ...placement, inner };
}

/** An element inside an expression is `statement.id`, and the next of its kind `statement.id_2`. */
export function nameNested(context: Context, statementName: string, template: Template): string {
  const base = `${statementName}.${titleOf(template)}`;
  let count = context.names.get(base) ?? 0;
  let name = base;
  while (context.names.has(name)) name = `${base}_${++count}`;
  context.names.set(name, 1).set(base, Math.max(count, 1));
  return name;
}
