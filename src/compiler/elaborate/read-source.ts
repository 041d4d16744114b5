import type { Statement } from '../../language/ast.ts';
import { type Diagnostic, error, hasErrors } from '../../language/diagnostic.ts';
import { parseParameterFile } from '../../language/parameter-file.ts';
import { type Parsed, parse } from '../../language/parse.ts';
import { statementsOf } from './directives.ts';

const FORMAT_VERSION = 1;

export interface Source extends Parsed {
  /** Too much is missing for any further message to be trusted. */
  readonly isUnreadable: boolean;
}

/** Parses a circuit, and puts the definitions of its parameter files among its statements. */
export function readSource(source: string, files: Readonly<Record<string, string>>): Source {
  const parsed = parse(source);
  // A newer file may be full of syntax that this version would only misreport.
  const refusal = checkVersion(parsed.statements);
  if (refusal) return { statements: [], diagnostics: [refusal], isUnreadable: true };

  const parts = [parsed];
  const seen = new Set<string>();
  const missing: Diagnostic[] = [];
  for (const { path, span } of statementsOf(parsed.statements, 'include')) {
    if (seen.has(path)) continue;
    seen.add(path);
    const text = Object.hasOwn(files, path) ? files[path] : undefined;
    const hint = 'Keep it beside the circuit, or in a tab of the playground. A link must carry its own files.';
    if (text === undefined) missing.push(error('missing-include', span, `The file "${path}" was not found.`, hint));
    else parts.push(parseParameterFile(text, path));
  }
  return {
    statements: parts.flatMap(({ statements }) => statements),
    diagnostics: [...parts.flatMap(({ diagnostics }) => diagnostics), ...missing],
    isUnreadable: hasErrors(missing) || parts.slice(1).some(isRefused),
  };
}

const isRefused = ({ statements, diagnostics }: Parsed): boolean => statements.length === 0 && hasErrors(diagnostics);

function checkVersion(statements: readonly Statement[]): Diagnostic | undefined {
  const other = statementsOf(statements, 'version').find(({ version }) => version !== FORMAT_VERSION);
  if (!other) return undefined;
  const message = `This circuit is in format version ${other.version}; this Loopsmith reads version ${FORMAT_VERSION}.`;
  const hint = other.version > FORMAT_VERSION ? 'Update Loopsmith to open it.' : `Write \`version ${FORMAT_VERSION}\`.`;
  return error('unsupported-version', other.span, message, hint);
}

/** The files that a circuit includes, for a caller that must fetch them. */
export function includedPaths(source: string): string[] {
  // Most circuits include nothing, and need not be parsed twice.
  if (!/include/i.test(source)) return [];
  return [...new Set(statementsOf(parse(source).statements, 'include').map(({ path }) => path))];
}
