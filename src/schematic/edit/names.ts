import { FIRST_ENTRY } from '../../compiler/events.ts';
import type { TextEdit } from '../../language/diagnostic.ts';
import { parse } from '../../language/parse.ts';
import { readSheet } from '../read/index.ts';
import { netName } from '../read/parts.ts';
import { expressionsOf, termsOf, textOf } from '../read/syntax.ts';
import { netNode, type Part, type Sheet } from '../sheet.ts';
import { storePoses } from './arrange.ts';
import { renameState } from './states.ts';
import { adding, checkName, EditRefused, edited, partOf, statementOf } from './text.ts';
import { usesOf } from './uses.ts';

/** Edits of what things are called. */

/** Every use follows, and so do the stored positions. */
export function renamePart(sheet: Sheet, id: string, name: string): Sheet {
  const part = partOf(sheet, id);
  if (part.kind === 'port' && part.ports[0]?.kind === 'pin') return renameNet(sheet, part.ports[0].text, name);
  if (name === id) return sheet;
  if (part.kind === 'state') return renameState(sheet, part, name);
  if (part.kind === 'sink') throw new EditRefused('A `set` has no name of its own.');
  checkName(name);
  // Outputs of one name in a set of states are one signal, so they are renamed together.
  const around = readSheet(sheet.source, sheet.path.slice(0, -1));
  const states = around.statements.filter((line) => line.kind === 'state');
  const isJoined = part.isOutput && states.some((state) => state.name.text === sheet.path.at(-1));
  if (isTaken(isJoined ? around : sheet, name)) {
    throw new EditRefused(`\`${name}\` already names something here. Choose another name.`);
  }
  if (!isJoined) return renameOnLevel(sheet, part, name);
  let { source } = edited(sheet, renamingUses(around, id, name));
  for (const state of states) {
    const inside = readSheet(source, [...around.path, state.name.text]);
    const output = inside.parts.find((other) => other.id === id && other.isOutput);
    if (output) source = renameOnLevel(inside, output, name).source;
  }
  return readSheet(source, sheet.path);
}

/** States and handlers see the names around them, so one of theirs would hide the new name, or be hidden by it. */
function isTaken(sheet: Sheet, name: string): boolean {
  const netStarts = new Set(usesOf(sheet).flatMap(({ kind, span }) => (kind === 'signal' ? [] : [span.start])));
  const mentions = (statement: Sheet['statements'][number]): boolean =>
    (statement.kind !== 'measure' && 'name' in statement && statement.name?.text === name) ||
    ('body' in statement && statement.kind !== 'subcircuit' && statement.body.some(mentions)) ||
    expressionsOf(statement)
      .flatMap(termsOf)
      .some((term) => term.kind === 'name' && term.name === name && !netStarts.has(term.span.start));
  return name === FIRST_ENTRY || sheet.statements.some(mentions) || sheet.parts.some(({ id }) => id === name);
}

function renameOnLevel(sheet: Sheet, part: Part, name: string): Sheet {
  const { id } = part;
  const next = part.isNamed ? edited(sheet, renamingSignal(sheet, id, name)) : hoist(sheet, id, name);
  const follow = (old: string): string =>
    old === id || old.startsWith(`${id}.`) || old.startsWith(`${id}#`) ? name + old.slice(id.length) : old;
  return sheet.poses.size > 0
    ? storePoses(next, new Map([...sheet.poses].map(([old, pose]) => [follow(old), pose])))
    : next;
}

function renamingSignal(sheet: Sheet, old: string, text: string): TextEdit[] {
  const part = partOf(sheet, old);
  const statement = statementOf(sheet, part);
  const definition = statement && 'name' in statement && statement.name ? statement.name.span : part.span;
  const keys = part.kind === 'port' ? renamingKeys(sheet, old, text) : [];
  return [{ span: definition, text }, ...renamingUses(sheet, old, text), ...keys];
}

const renamingUses = (sheet: Sheet, old: string, text: string): TextEdit[] =>
  usesOf(sheet).flatMap(({ kind, name, span }) => (kind === 'signal' && name === old ? [{ span, text }] : []));

/** A port's name is also a key wherever its subcircuit is placed. */
function renamingKeys({ source, path }: Sheet, old: string, text: string): TextEdit[] {
  const within = (statements: Sheet['statements']): TextEdit[] =>
    statements.flatMap((statement) => [
      ...('body' in statement ? within(statement.body) : []),
      ...expressionsOf(statement)
        .flatMap(termsOf)
        .flatMap((term) => (term.kind === 'call' && term.callee.text === path.at(-1) ? term.args : []))
        .flatMap(({ key }) => (key?.text.toLowerCase() === old.toLowerCase() ? [{ span: key.span, text }] : [])),
    ]);
  return within(parse(source).statements);
}

export const isPortNet = (sheet: Sheet, net: string): boolean => sheet.parts.some(({ id }) => id === `${net}#pin`);

export const renamingNet = (sheet: Sheet, old: string, text: string): TextEdit[] =>
  usesOf(sheet).flatMap(({ kind, name, span }) => (kind !== 'signal' && name === old ? [{ span, text }] : []));

export function renameNet(sheet: Sheet, old: string, written: string): Sheet {
  checkName(written);
  const name = netName(written);
  if (name === old) return sheet;
  if (old === 'gnd')
    throw new EditRefused('The reference net is always `gnd`. Disconnect the pins that should leave it.');
  if (sheet.parts.some(({ ports }) => ports.some(({ node }) => node === netNode(name))) || name === 'gnd') {
    throw new EditRefused(`There is a net \`${name}\` already. To join the two, draw a wire.`);
  }
  const edits = renamingNet(sheet, old, name);
  if (!isPortNet(sheet, old)) return edited(sheet, edits);
  const next = edited(sheet, [
    ...edits,
    { span: partOf(sheet, `${old}#pin`).span, text: name },
    ...renamingKeys(sheet, old, name),
  ]);
  const poses = [...sheet.poses].map(([id, pose]) => [id === `${old}#pin` ? `${name}#pin` : id, pose] as const);
  return storePoses(next, new Map(poses));
}

/** Moves a part out of the expression that it stands in, to a statement of its own. */
function hoist(sheet: Sheet, id: string, name: string): Sheet {
  const { span } = partOf(sheet, id);
  return edited(sheet, [{ span, text: name }, adding(sheet, [`${name} = ${textOf(sheet.source, { span })}`])]);
}
