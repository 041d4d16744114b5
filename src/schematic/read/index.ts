import { FIRST_ENTRY } from '../../compiler/events.ts';
import type { PortDeclaration, Statement, StatementOf } from '../../language/ast.ts';
import { hasErrors, type Span } from '../../language/diagnostic.ts';
import { type Expression, operandsOf } from '../../language/expression.ts';
import { parse, parser } from '../../language/parse.ts';
import { readPositions } from '../positions.ts';
import type { Sheet } from '../sheet.ts';
import { PartReader } from './parts.ts';
import { expressionsWithin, isVoltage, termsOf, textOf } from './syntax.ts';

/** Reads the level at the end of `path`, or the deepest one on the way that exists. Never throws. */
export function readSheet(source: string, path: readonly string[] = []): Sheet {
  const parsed = parse(source);
  const params = new Map<string, Expression>();
  const subcircuits = new Map<string, StatementOf<'subcircuit'>>();
  const changing = new Set<string>();
  const reached: string[] = [];
  let statements: readonly Statement[] = parsed.statements;
  let ports: readonly PortDeclaration[] = [];
  let span: Span = { start: 0, end: source.length };

  for (const name of [...path, undefined]) {
    for (const statement of statements) {
      if (statement.kind === 'param') params.set(statement.name.text, statement.value);
      if (statement.kind === 'variable' || statement.kind === 'states' || statement.kind === 'state')
        changing.add(statement.name.text);
      if (statement.kind === 'subcircuit') subcircuits.set(statement.name.text, statement);
    }
    const inner = statements.find((line) => 'body' in line && line.name.text === name);
    if (!inner || !('body' in inner)) break;
    reached.push(inner.name.text);
    // A state sees the signals around it, and a subcircuit does not.
    const around = [
      ...ports.filter(({ kind }) => kind === 'input'),
      ...statements.filter((line) => line.kind === 'assignment' || line.kind === 'handler'),
    ];
    if (inner.kind !== 'subcircuit') for (const signal of around) changing.add(signal.name.text);
    if (inner.kind === 'state') changing.add(FIRST_ENTRY);
    statements = inner.body;
    ports = inner.kind === 'subcircuit' ? inner.ports : [];
    for (const port of ports) params.delete(port.name.text);
    span = bodySpan(source, inner.span);
  }

  const reader = new PartReader({ source, params, subcircuits, ports, statements, changing });
  const parts = reader.read();
  const voltages = expressionsWithin(statements).flatMap(termsOf).filter(isVoltage);
  return {
    source,
    path: reached,
    span,
    statements,
    parts,
    poses: readPositions(source, span).poses,
    readNets: new Set(voltages.flatMap(operandsOf).map((net) => textOf(source, net))),
    subcircuits,
    isWhole: reader.isWhole && !hasErrors(parsed.diagnostics),
  };
}

function bodySpan(source: string, statement: Span): Span {
  const block = parser.parse(textOf(source, { span: statement })).topNode.firstChild?.getChild('Block');
  return { start: statement.start + (block?.from ?? 0) + 1, end: statement.end - 1 };
}

/** The names that can follow a sheet's path. */
export const innerLevels = ({ statements }: Sheet): string[] =>
  statements.flatMap((statement) => ('body' in statement ? [statement.name.text] : []));
