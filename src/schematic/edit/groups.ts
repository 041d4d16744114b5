import { FIRST_ENTRY } from '../../compiler/events.ts';
import { builtInRegistry } from '../../elements/registry.ts';
import type { Span } from '../../language/diagnostic.ts';
import { type Point, snap, UPRIGHT } from '../geometry.ts';
import { layOut } from '../layout/index.ts';
import { positionComments } from '../positions.ts';
import { readSheet } from '../read/index.ts';
import { expressionsOf, termsOf, textOf } from '../read/syntax.ts';
import { templateOf } from '../read/templates.ts';
import type { Part, Sheet } from '../sheet.ts';
import { keepingPoses, storePoses } from './arrange.ts';
import type { Added } from './parts.ts';
import { adding, checkName, contains, EditRefused, edited, nameMaker, removal, rewritten } from './text.ts';
import { type Use, usesOf } from './uses.ts';
import { giveNames } from './wiring.ts';

/** Edits of several parts at once: the clipboard, and making a subcircuit. */

const MOVABLE: readonly Part['kind'][] = ['element', 'subcircuit', 'operator'];

interface Selection {
  readonly sheet: Sheet;
  /** Each has a statement of its own. */
  readonly owners: readonly Part[];
  /** The owners, and the parts inside their expressions. */
  readonly members: readonly Part[];
}

/** A part that was chosen without the statement it stands in gets its own. */
function select(sheet: Sheet, ids: readonly string[]): Selection {
  const chosen = sheet.parts.filter(({ id, kind }) => ids.includes(id) && MOVABLE.includes(kind));
  const outermost = chosen.filter((part) => !chosen.some((other) => other !== part && contains(other.span, part.span)));
  let names = new Map<string, string>();
  const next = keepingPoses(sheet, () => {
    const named = giveNames(
      sheet,
      outermost.map(({ id }) => id),
    );
    names = named.names;
    return named.sheet;
  });
  const owners = next.parts.filter(({ id }) => outermost.some((part) => (names.get(part.id) ?? part.id) === id));
  return {
    sheet: next,
    owners,
    members: next.parts.filter(({ span }) => owners.some((owner) => contains(owner.span, span))),
  };
}

const posesOf = ({ sheet, members }: Selection) =>
  new Map([...sheet.poses].filter(([id]) => members.some((part) => part.id === id)));

/** Plain circuit text, so that it can be pasted into the source, or into another tab. */
export function copyParts(sheet: Sheet, ids: readonly string[]): string {
  const selection = select(sheet, ids);
  const lines = selection.owners.map((part) => textOf(selection.sheet.source, part));
  return [...lines, ...positionComments(posesOf(selection))].map((line) => `${line}\n`).join('');
}

/** The copies get new names and nets, but still read the same signals from outside. */
export function pasteParts(sheet: Sheet, text: string, [x, y]: Point): Added {
  const definitions = [...sheet.subcircuits.values()]
    .map((definition) => `${textOf(sheet.source, definition)}\n`)
    .join('');
  const copied = readSheet(`${text}\n${definitions}`);
  const owners = copied.parts.filter(({ isNamed, kind }) => isNamed && MOVABLE.includes(kind));
  if (!copied.isWhole || owners.length === 0) throw new EditRefused('The clipboard holds no parts of a circuit.');

  const fresh = nameMaker(`${sheet.source} ${text}`);
  const words = new Set(sheet.source.match(/\w+/g));
  const renamed = (name: string, stem: string): [string, string] => [name, words.has(name) ? fresh(stem) : name];
  const uses = usesOf(copied);
  const names = new Map(owners.map(({ id }) => renamed(id, id.replace(/_?\d+$/, '') || 'x')));
  const joined = new Set(uses.filter(({ kind, name }) => kind === 'pin' && name !== 'gnd').map(({ name }) => name));
  const nets = new Map([...joined].map((net) => renamed(net, 'n')));
  const edits = uses.map(({ kind, name, span }) => ({
    span,
    text: (kind === 'signal' ? names : nets).get(name) ?? name,
  }));
  const lines = copied.statements.flatMap((line) => {
    if (line.kind !== 'assignment') return [];
    const mark = line.output && sheet.path.length > 0 ? 'output ' : '';
    const rest = rewritten(copied.source, { start: line.name.span.end, end: line.span.end }, edits);
    return `${mark}${names.get(line.name.text)}${rest.replace(/^ +/, ' ')}`;
  });

  const poses = [...layOut(copied)];
  const [left, top] = [Math.min(...poses.map(([, pose]) => pose.x)), Math.min(...poses.map(([, pose]) => pose.y))];
  const ids: string[] = [];
  const next = keepingPoses(sheet, (all) => {
    for (const [id, pose] of poses) {
      ids.push(id.replace(/^\w+/, (owner) => names.get(owner) ?? owner));
      all.set(ids.at(-1) as string, { ...pose, x: pose.x - left + x, y: pose.y - top + y });
    }
    return edited(sheet, [adding(sheet, lines)]);
  });
  return { sheet: next, ids };
}

/** The uses of a level's nets and signals and of those that it sees around it, but for what a subcircuit sees too. */
function wiredUses({ source, path, statements, parts }: Sheet): Use[] {
  const isShared = ({ kind, name }: Use): boolean =>
    kind === 'signal' &&
    name !== FIRST_ENTRY &&
    !parts.some(({ id }) => id === name) &&
    !statements.some((line) => (line.kind === 'states' || line.kind === 'state') && line.name.text === name);
  const outer = path.length > 0 ? readSheet(source, path.slice(0, -1)) : undefined;
  const around = outer && !outer.subcircuits.has(path.at(-1) as string) ? wiredUses(outer) : [];
  return [...usesOf({ source, path }).filter((use) => !isShared(use)), ...around];
}

/** With the comment that ends its line. */
function lineOf(source: string, { span: { start, end } }: Part): Span {
  return { start, end: end + (/^[ \t]*\/\/.*/.exec(source.slice(end))?.[0].length ?? 0) };
}

/** Nets that cross the border become pins, and signals become inputs and outputs. */
export function makeSubcircuit(original: Sheet, ids: readonly string[], title: string): Added {
  checkName(title);
  if (original.subcircuits.has(title) || builtInRegistry.has(title.toLowerCase()) || title === 'v') {
    throw new EditRefused(`\`${title}\` already names an element or a subcircuit. Choose another name.`);
  }
  const selection = select(original, ids);
  const { sheet, owners, members } = selection;
  if (owners.length === 0) throw new EditRefused('Select the parts that should go into the subcircuit.');
  const { source } = sheet;
  const fresh = nameMaker(source);
  const instance = fresh(title);
  const uses = wiredUses(sheet);
  const isInside = ({ span }: Use): boolean => owners.some((owner) => contains(owner.span, span));
  const ownStarts = new Set(usesOf(sheet).map(({ span }) => span.start));
  const isOwned = ({ name, span }: Use): boolean => ownStarts.has(span.start) && owners.some(({ id }) => id === name);
  const link = uses.find((use) => use.isLink && isInside(use) !== isOwned(use));
  if (link) {
    throw new EditRefused(
      `\`${link.name}\` must stay on one level with what refers to it by name. Change the selection.`,
    );
  }
  const [netUses, signalUses] = [
    uses.filter(({ kind, name }) => kind !== 'signal' && name !== 'gnd'),
    uses.filter(({ kind }) => kind === 'signal'),
  ];

  const isShared = (net: string): boolean =>
    netUses.some((use) => use.name === net && !isInside(use)) || sheet.parts.some(({ id }) => id === `${net}#pin`);
  const pins = [...new Set(netUses.filter(isInside).map(({ name }) => name))].filter(isShared);
  const keys = new Set(pins.map((pin) => pin.toLowerCase()));
  /** For each reading that crosses the border, its port. */
  const portsFor = (crossing: readonly Use[]): Map<string, string> => {
    const ports = new Map<string, string>();
    for (const text of new Set(crossing.map(readingOf))) {
      const wanted = text.replace(/\W+/g, '_');
      const isFree = !keys.has(wanted.toLowerCase()) && (wanted === text || !source.includes(wanted));
      ports.set(text, isFree ? wanted : fresh(wanted));
      keys.add((ports.get(text) as string).toLowerCase());
    }
    return ports;
  };
  const spanFrom = ({ span, reading }: Use) => ({
    start: span.start,
    end: span.end + (/^(\s*\.\s*\w+)*/.exec(source.slice(span.end, reading.span.end))?.[0].length ?? 0),
  });
  const readingOf = (use: Use): string => textOf(source, { span: spanFrom(use) });
  const incoming = signalUses.filter((use) => isInside(use) && !isOwned(use));
  const outgoing = signalUses.filter((use) => !isInside(use) && isOwned(use));
  // Probes and measures may look inside, so they need no port, but an element that stands in one does.
  const isWatching = ({ statement, span }: Use): boolean =>
    (statement.kind === 'probe' || statement.kind === 'measure') &&
    !expressionsOf(statement)
      .flatMap(termsOf)
      .some((term) => contains(term.span, span) && templateOf(sheet.subcircuits, term));
  const wasOutput = owners
    .filter((part) =>
      textOf(source, part)
        .toLowerCase()
        .match(/^output\s+\w/),
    )
    .map(({ id }) => id);
  const inputs = portsFor(incoming);
  const outputs = portsFor(outgoing.filter((use) => !isWatching(use)));

  const inner = incoming.map((use) => ({ span: spanFrom(use), text: inputs.get(readingOf(use)) as string }));
  const body = [
    ...owners.map((part) => {
      const isMarked = outputs.get(part.id) === part.id && !wasOutput.includes(part.id);
      return `${isMarked ? 'output ' : ''}${rewritten(source, lineOf(source, part), inner)}`;
    }),
    ...[...outputs].flatMap(([reading, port]) => (reading === port ? [] : [`output ${port} = ${reading}`])),
  ];
  const ports = [...pins.map((pin) => `pin ${pin}`), ...[...inputs.values()].map((port) => `input ${port}`)];
  const lines = [
    '',
    `subcircuit ${title}(${ports.join(', ')}) {`,
    ...body.map((line) => `  ${line}`),
    '}',
    `${instance} = ${title}(${[...pins, ...inputs.keys()].join(', ')})`,
    ...wasOutput.map((id) => `output ${id} = ${instance}.${id}`),
  ];
  const outer = outgoing
    .filter(({ name }) => !wasOutput.includes(name))
    .map((use) => ({
      span: spanFrom(use),
      text: `${instance}.${(!isWatching(use) && outputs.get(readingOf(use))) || readingOf(use)}`,
    }));
  const added = edited(sheet, [...outer, adding(sheet, lines)]);
  const leaving = added.parts.filter((part) => owners.some(({ id }) => id === part.id));
  const next = edited(
    added,
    leaving.map((part) => removal(added.source, lineOf(added.source, part))),
  );

  const moved = [...posesOf(selection).values()];
  const mean = (axis: 'x' | 'y'): number => snap(moved.reduce((sum, pose) => sum + pose[axis], 0) / members.length);
  const poses = new Map([...sheet.poses, [instance, { ...UPRIGHT, x: mean('x'), y: mean('y') }]]);
  return { sheet: storePoses(next, poses), ids: [instance] };
}
