import { TARGET_IDS, type TargetId } from '../../elements/target-ids.ts';
import type { Statement, StatementOf } from '../../language/ast.ts';
import { NOWHERE } from '../../language/diagnostic.ts';
import { didYouMean, listOf } from '../../language/near-miss.ts';
import type { RunSettings, TargetChoice } from '../design.ts';
import type { Context } from './context.ts';
import { NUMBER_TYPES } from './number-type.ts';
import type { Site } from './resolve.ts';
import { type Declared, readOptions } from './settings.ts';

/** The statements that a circuit has at most one of: `target` and `simulate`. */

export function statementsOf<Kind extends Statement['kind']>(
  statements: readonly Statement[],
  kind: Kind,
): StatementOf<Kind>[] {
  return statements.filter((statement): statement is StatementOf<Kind> => statement.kind === kind);
}

function single<Kind extends Statement['kind']>(
  context: Context,
  statements: readonly Statement[],
  kind: Kind,
): StatementOf<Kind> | undefined {
  const [first, ...others] = statementsOf(statements, kind);
  for (const { span } of others) {
    context.fail('duplicate-statement', span, `A circuit has only one \`${kind}\` line.`, 'Remove one of them.');
  }
  return first;
}

export const TARGET_OPTIONS: readonly Declared[] = [
  { name: 'type', type: 'enum', optional: true, options: [...NUMBER_TYPES] },
  { name: 'dmc', type: 'enum', optional: true, options: ['4.0', '4.1', '4.2'] },
  {
    name: 'build',
    type: 'enum',
    optional: true,
    options: ['ram_debug', 'ram_release', 'flash_release', 'flash_ram_release'],
  },
  { name: 'package', type: 'enum', optional: true, options: ['pgf', 'ptp', 'zhh', 'zjz', 'pn', 'pag'] },
  { name: 'pe_view', type: 'enum', optional: true, options: ['8', '9'] },
  { name: 'comment', type: 'text', optional: true },
];

export function readTarget(
  site: Site,
  statements: readonly Statement[],
  override?: TargetId,
): TargetChoice | undefined {
  const statement = single(site.context, statements, 'target');
  if (!statement) return { id: override ?? 'none', span: NOWHERE };
  const { span, args, id: written } = statement;
  const settings = readOptions(site, 'target', span, TARGET_OPTIONS, args);
  const id = override ?? TARGET_IDS.find((known) => known === written.text.toLowerCase());
  if (id === undefined) {
    const hint = didYouMean(written.text, TARGET_IDS, `Choose ${listOf(TARGET_IDS, 'or')}.`);
    return site.context.fail('unknown-target', written.span, `There is no target \`${written.text}\`.`, hint);
  }
  return { ...Object.fromEntries(Array.from(settings ?? [], ([key, { value }]) => [key, value])), id, span };
}

export const SIMULATE_OPTIONS: readonly Declared[] = [
  { name: 'stop', type: 'number', unit: 's', above: 0 },
  { name: 'step', type: 'number', unit: 's', above: 0, optional: true },
];

const DEFAULT_ROWS = 1000;

export interface Run {
  readonly settings: RunSettings;
  /** Differs from the settings' when the stop time is overridden. */
  readonly writtenStopSeconds: number;
}

export function readRun(site: Site, statements: readonly Statement[], stopOverride?: number): Run | undefined {
  const statement = single(site.context, statements, 'simulate');
  const options = statement && readOptions(site, 'simulate', statement.span, SIMULATE_OPTIONS, statement.args);
  const written = options?.get('stop')?.value as number | undefined;
  const stopSeconds = stopOverride ?? written;
  if (stopSeconds === undefined) return undefined;
  if (!(stopSeconds > 0 && Number.isFinite(stopSeconds))) {
    return site.context.fail('out-of-range', NOWHERE, `The stop time is set to ${stopSeconds}.`, 'Set it above 0 s.');
  }
  const stepSeconds = (options?.get('step')?.value as number | undefined) ?? stopSeconds / DEFAULT_ROWS;
  return {
    settings: { span: statement?.span ?? NOWHERE, stopSeconds, stepSeconds },
    writtenStopSeconds: written ?? Infinity,
  };
}
