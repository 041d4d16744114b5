import { isRequired } from '../../elements/describe.ts';
import type { TextEdit } from '../../language/diagnostic.ts';
import { parse } from '../../language/parse.ts';
import { groupBy } from '../collections.ts';
import type { Pose } from '../geometry.ts';
import { readSheet } from '../read/index.ts';
import { textOf } from '../read/syntax.ts';
import { templateNamed } from '../read/templates.ts';
import { netNode, type Sheet, type Template } from '../sheet.ts';
import { keepingPoses } from './arrange.ts';
import { removingTransitionsTo } from './states.ts';
import {
  adding,
  contains,
  EditRefused,
  edited,
  nameMaker,
  partOf,
  removal,
  removingItems,
  settingArgument,
} from './text.ts';
import { usesOf } from './uses.ts';
import { giveNames } from './wiring.ts';

/** Edits that add, change and remove parts. */

export interface Added {
  readonly sheet: Sheet;
  readonly ids: readonly string[];
}

/** The letter that a schematic would give it, where its schema tells. */
function stemOf({ title, schema }: Template): string {
  const pins = schema?.ports.filter(({ kind }) => kind === 'pin') ?? [];
  if (!schema || pins.length === 0 || 'label' in schema.symbol) return title;
  if (schema.page.includes('/switches/')) return schema.ports.some(({ kind }) => kind === 'input') ? 'Q' : 'D';
  if (schema.page.includes('/sources/')) return title.charAt(0).toUpperCase();
  if (pins.some(({ shaft }) => shaft)) return 'M';
  return schema.params.find((param) => isRequired(param) && param.name.length === 1)?.name.toUpperCase() ?? title;
}

/** Its pins get nets of their own. Without a title it is a named signal, to be given a formula. */
export function addPart(sheet: Sheet, title: string | undefined, pose: Pose): Added {
  const template = title === undefined ? undefined : templateNamed(sheet.subcircuits, title);
  if (title !== undefined && !template) throw new EditRefused(`There is no element \`${title}\`.`);
  const fresh = nameMaker(sheet.source);
  const name = fresh(template ? stemOf(template) : 'x');
  const firstOther = template?.keys.findIndex(({ kind }) => kind !== 'pin') ?? -1;
  const pins = template?.keys.flatMap((key, index) =>
    key.kind === 'pin' ? [`${firstOther >= 0 && index > firstOther ? `${key.name}: ` : ''}${fresh('n')}`] : [],
  );
  const next = keepingPoses(sheet, (poses) => {
    poses.set(name, pose);
    return edited(sheet, [adding(sheet, [`${name} = ${template ? `${title}(${pins?.join(', ')})` : '0'}`])]);
  });
  return { sheet: next, ids: [name] };
}

/** Refuses text that is not one whole value, as it could spill into the rest of the statement. */
export function checkValue(text: string): void {
  const { statements, diagnostics } = parse(`x = f(k: ${text})`);
  const [statement] = statements;
  const call = statement?.kind === 'assignment' ? statement.value : undefined;
  const value = call?.kind === 'call' && call.args.length === 1 ? call.args[0]?.value : undefined;
  if (value && value.span.end - value.span.start === text.length && statements.length === 1 && diagnostics.length === 0)
    return;
  const [fault] = diagnostics.filter(({ code }) => code === 'bad-number');
  throw new EditRefused(
    fault ? `${fault.message} ${fault.hint}` : `\`${text}\` is not a value. Write it like 4.7k, or 2 * R.`,
  );
}

/** Sets a parameter, an input or a pin; blank text removes it. Without a key, replaces an operator's formula. */
export function setValue(sheet: Sheet, id: string, key: string | undefined, written: string): Sheet {
  const part = partOf(sheet, id);
  const text = written.trim();
  if (text !== '' || key === undefined) checkValue(text);
  if (key !== undefined) return edited(sheet, settingArgument(sheet.source, part, key, text || undefined));
  const { span } = part.expression ?? part;
  return edited(sheet, [{ span, text: part.isNamed || /^(\(.*\)|[\w.]+)$/.test(text) ? text : `(${text})` }]);
}

/** What read the parts is left open, or reads 0 within a formula. Probes and measures of them go too. */
export function deleteParts(sheet: Sheet, ids: readonly string[]): Sheet {
  if (ids.some((id) => partOf(sheet, id).kind === 'port')) {
    throw new EditRefused('A port is part of every use of the subcircuit. Remove it in the text.');
  }
  return keepingPoses(sheet, () => {
    const inputs = new Set(
      sheet.parts
        .filter(({ id }) => ids.includes(id))
        .flatMap(({ ports }) => ports.filter(({ kind }) => kind === 'input').map(({ node }) => node)),
    );
    const feeders = sheet.parts.filter(({ ports }) =>
      ports.some(({ kind, node }) => kind === 'output' && inputs.has(node)),
    );
    const named = giveNames(sheet, [...ids, ...feeders.map(({ id }) => id)]);
    const doomed = new Set(ids.map((id) => named.names.get(id) ?? id));
    const nets = named.sheet.parts.flatMap(({ id, ports }) =>
      ports.map(({ node }) => ({ node, stays: !doomed.has(id) })),
    );
    const isLost = (net: string): boolean =>
      net !== 'gnd' &&
      nets.some(({ node }) => node === netNode(net)) &&
      !nets.some(({ node, stays }) => stays && node === netNode(net));

    // Each pass mends one statement, since the removal of one argument can change how the next is written.
    for (let current = named.sheet; ; ) {
      const gone = current.parts.filter(({ id }) => doomed.has(id));
      const uses = usesOf(current).filter(
        ({ kind, name, span, statement }) =>
          statement.kind !== 'handler' &&
          (kind === 'signal' ? doomed.has(name) : kind === 'voltage' && isLost(name)) &&
          !gone.some((part) => contains(part.span, span)),
      );
      if (uses.length === 0) {
        const transitions = gone.flatMap((part) => (part.kind === 'state' ? removingTransitionsTo(current, part) : []));
        const outside = transitions.filter(
          ({ span }) => !gone.some((part) => part.span.start < span.end && span.start < part.span.end),
        );
        return edited(current, [...outside, ...gone.map(({ span }) => removal(current.source, span))]);
      }
      const byStatement = groupBy(uses, ({ statement }) => statement);
      current = edited(
        current,
        [...byStatement].flatMap(([statement, [use]]): TextEdit[] => {
          const { span } = use?.reading ?? statement;
          if (statement.kind === 'probe')
            return removingProbe(
              current.source,
              statement,
              statement.values.findIndex((value) => contains(value.span, span)),
            );
          if (statement.kind === 'measure') return [removal(current.source, statement.span)];
          for (const part of current.parts) {
            const port =
              part.template &&
              part.ports.find(({ spans }) => spans[0]?.start === span.start && spans[0].end === span.end);
            if (port) return settingArgument(current.source, part, port.name, undefined);
          }
          return [{ span, text: '0' }];
        }),
      );
    }
  });
}

function removingProbe(
  source: string,
  probe: Extract<Sheet['statements'][number], { kind: 'probe' }>,
  index: number,
): TextEdit[] {
  if (probe.values.length === 1) return [removal(source, probe.span)];
  return removingItems(
    source,
    probe.values.map(({ span }) => span),
    (at) => at === index,
  );
}

const compact = (text: string): string => text.replace(/\s+/g, '');

export function probedExpressions(source: string): Set<string> {
  const values = parse(source).statements.flatMap((statement) => (statement.kind === 'probe' ? statement.values : []));
  return new Set(values.map((value) => compact(textOf(source, value))));
}

/** Adds an expression to the probes, or takes it away if it is there. Probes belong to the top level. */
export function toggleProbe(sheet: Sheet, expression: string): Sheet {
  const top = readSheet(sheet.source);
  const probes = top.statements.filter((statement) => statement.kind === 'probe');
  for (const probe of probes) {
    const index = probe.values.findIndex((value) => compact(textOf(sheet.source, value)) === compact(expression));
    if (index >= 0) return edited(sheet, removingProbe(sheet.source, probe, index));
  }
  const end = probes.at(-1)?.span.end;
  if (end !== undefined) return edited(sheet, [{ span: { start: end, end }, text: `, ${expression}` }]);
  return edited(sheet, [adding(top, ['', `probe ${expression}`])]);
}
