import { isInFamily } from './layout/branches.ts';
import { netNode, type Part, type Sheet } from './sheet.ts';

/** The expressions by which a probe or a measure reads what is on a sheet. */

/** What stands before a level's names, as seen from the top: `Leg1.` inside that part. */
export const prefixOf = (entered: readonly Part[]): string => entered.map(({ id }) => `${id}.`).join('');

/** A part's first output, which for a power part is its current. */
export function partReading(part: Part, prefix: string): string | undefined {
  if (part.kind === 'state') return prefix + part.id;
  const port = part.ports.find(({ kind }) => kind === 'output');
  return port && part.isNamed ? prefix + port.text : undefined;
}

export function nodeReading(sheet: Sheet, node: string, prefix: string): string | undefined {
  if (node === netNode('gnd') || node.startsWith('goto:')) return undefined;
  for (const part of sheet.parts) {
    const port = part.ports.find((candidate) => candidate.node === node && candidate.kind !== 'input');
    if (port?.kind === 'pin') return `v(${prefix}${port.text})`;
    if (port) return part.isNamed ? prefix + port.text : undefined;
  }
  return undefined;
}

export const isSwitch = (part: Part): boolean =>
  isInFamily(part, 'switches') && part.ports.some(({ name }) => name === 'i');
