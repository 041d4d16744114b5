import type { Statement } from '../../language/ast.ts';
import type { TextEdit } from '../../language/diagnostic.ts';
import type { Pose } from '../geometry.ts';
import { readSheet } from '../read/index.ts';
import type { PartPort, Sheet } from '../sheet.ts';
import { keepingPoses } from './arrange.ts';
import type { Added } from './parts.ts';
import { adding, EditRefused, edited, insertion, nameMaker } from './text.ts';

/** Edits of the ways into and out of a level. */

const STEMS = { pin: 'pin', input: 'in', output: 'out' } as const;

function ownerOf({ source, path }: Sheet): Statement | undefined {
  if (path.length === 0) return undefined;
  return readSheet(source, path.slice(0, -1)).statements.find(
    (line) => 'body' in line && line.name.text === path.at(-1),
  );
}

export function portKindsOf(sheet: Sheet): PartPort['kind'][] {
  const kind = ownerOf(sheet)?.kind;
  if (kind === 'subcircuit') return ['pin', 'input', 'output'];
  return kind === 'state' || kind === 'handler' ? ['output'] : [];
}

/** It comes last, so that the arguments of every use keep their meaning. An input or an output is 0 until it is wired. */
export function addPort(sheet: Sheet, kind: PartPort['kind'], pose: Pose): Added {
  if (!portKindsOf(sheet).includes(kind))
    throw new EditRefused(`This level has no ${kind}s. Enter a subcircuit first.`);
  const name = nameMaker(sheet.source)(STEMS[kind]);
  const id = kind === 'pin' ? `${name}#pin` : name;
  const owner = ownerOf(sheet);
  const declaring = (): TextEdit => {
    if (kind === 'output' || owner?.kind !== 'subcircuit') return adding(sheet, [`output ${name} = 0`]);
    const text = kind === 'pin' ? `pin ${name}` : `input ${name} = 0`;
    const last = owner.ports.at(-1);
    if (last) return insertion((last.default ?? last.name).span.end, `, ${text}`);
    return insertion(sheet.source.indexOf('(', owner.name.span.end) + 1, text);
  };
  const next = keepingPoses(sheet, (poses) => {
    poses.set(id, pose);
    return edited(sheet, [declaring()]);
  });
  return { sheet: next, ids: [id] };
}
