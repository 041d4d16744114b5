import type { SyntaxNode } from '@lezer/common';
import type { ExpectClause, PortDeclaration, Statement, StatementOf } from './ast.ts';
import type { Expression, Name } from './expression.ts';
import { child, readArguments, readExpression, readName, readNumberNode, readText, spanOf } from './read-expression.ts';

/** Turns a statement node that has no syntax error, outside its block, into the AST. */
export function readStatement(
  node: SyntaxNode,
  source: string,
  readBlock: (block: SyntaxNode) => Statement[],
): Statement {
  const span = spanOf(node);
  const name = (): Name => readName(child(node, 'Definition'), source);
  const value = (): Expression => readExpression(child(node, 'Expression'), source);
  const args = readArguments(node.getChild('ArgumentList'), source);
  const body = (): Statement[] => readBlock(child(node, 'Block'));
  const has = (word: string): boolean => node.getChild(word) !== null;
  const reference = (): Name => readName(child(node, 'Reference'), source);
  const clause = (type: string): Expression | undefined =>
    has(type) ? readExpression(child(child(node, type), 'Expression'), source) : undefined;
  const typed = has('TypeName') ? { type: readName(child(node, 'TypeName'), source) } : {};

  switch (node.name) {
    case 'Assignment':
      return { kind: 'assignment', span, name: name(), value: value(), output: has('output'), ...typed };
    case 'ParamStatement':
      return {
        kind: 'param',
        span,
        name: name(),
        value: value(),
        global: has('global'),
        ...typed,
        ...readKnobClauses(node, source),
      };
    case 'VersionStatement':
      return { kind: 'version', span, version: readNumberNode(child(node, 'Number'), source).value };
    case 'IncludeStatement':
      return { kind: 'include', span, path: readText(child(node, 'Text'), source) };
    case 'TargetStatement':
      return { kind: 'target', span, id: readName(child(node, 'TargetName'), source), args };
    case 'SimulateStatement':
      return { kind: 'simulate', span, args };
    case 'ProbeStatement':
      return {
        kind: 'probe',
        span,
        values: node.getChildren('Expression').map((item) => readExpression(item, source)),
      };
    case 'MeasureStatement': {
      const check = node.getChild('Expectation');
      return {
        kind: 'measure',
        span,
        name: name(),
        value: value(),
        ...(check && { expect: readExpect(check, source) }),
      };
    }
    case 'SubcircuitStatement': {
      const ports = child(node, 'PortList').getChildren('PortDeclaration');
      return {
        kind: 'subcircuit',
        span,
        name: name(),
        ports: ports.map((port) => readPort(port, source)),
        body: body(),
      };
    }
    case 'VariableStatement':
      return { kind: 'variable', span, name: name(), value: value(), ...typed };
    case 'SetStatement':
      return { kind: 'set', span, variable: reference(), value: value() };
    case 'StatesStatement':
      return { kind: 'states', span, name: name(), args, body: body() };
    case 'StateStatement':
      return { kind: 'state', span, name: name(), isDefault: has('default'), args, body: body() };
    case 'GotoStatement':
      return { kind: 'goto', span, target: reference(), after: clause('Wait'), when: clause('Condition') };
    case 'HandlerStatement': {
      const interrupts = node.getChildren('Reference').map((item) => readName(item, source));
      return { kind: 'handler', span, name: name(), interrupts, body: body() };
    }
    default:
      throw new Error(`The grammar has no statement called ${node.name}.`);
  }
}

function readKnobClauses(node: SyntaxNode, source: string): Pick<StatementOf<'param'>, 'range' | 'tolerance'> {
  const range = node.getChild('Range');
  const tolerance = node.getChild('Tolerance');
  return {
    ...(range && { range: { span: spanOf(range), args: readArguments(range.getChild('ArgumentList'), source) } }),
    ...(tolerance && {
      tolerance: {
        bound: readExpression(child(tolerance, 'Expression'), source),
        percent: tolerance.getChild('Percent') !== null,
      },
    }),
  };
}

function readExpect(node: SyntaxNode, source: string): ExpectClause {
  return {
    span: spanOf(node),
    value: readExpression(child(node, 'Expression', 0), source),
    tolerance: readExpression(child(node, 'Expression', 1), source),
    percent: node.getChild('Percent') !== null,
  };
}

function readPort(node: SyntaxNode, source: string): PortDeclaration {
  const fallback = node.getChild('Expression');
  return {
    kind: node.firstChild?.name as PortDeclaration['kind'],
    name: readName(child(node, 'Definition'), source),
    ...(fallback && { default: readExpression(fallback, source) }),
  };
}
