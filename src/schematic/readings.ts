import { isInFamily } from './layout/branches.ts';
import { readSheet } from './read/index.ts';
import { netNode, type Part, type Sheet } from './sheet.ts';

/** The expressions by which a probe or a measure reads what is on a sheet. */

/** What stands before the level's names, as seen from the top: `Leg1.` inside the first use of a subcircuit. */
export function prefixOf({ source, path }: Sheet, entered: readonly string[] = []): string | undefined {
  let prefix = '';
  for (const [depth, level] of path.entries()) {
    const uses = readSheet(source, path.slice(0, depth)).parts.filter((part) => part.isNamed && part.level === level);
    const use = uses.find(({ id }) => id === entered[depth]) ?? uses[0];
    if (!use) return undefined;
    prefix += `${use.id}.`;
  }
  return prefix;
}

/** A part's first output, which for a power part is its current. */
export function partReading(part: Part, prefix: string): string | undefined {
  const port = part.ports.find(({ kind }) => kind === 'output');
  return port && part.isNamed ? prefix + port.text : undefined;
}

export function nodeReading(sheet: Sheet, node: string, prefix: string): string | undefined {
  if (node === netNode('gnd')) return undefined;
  for (const part of sheet.parts) {
    const port = part.ports.find((candidate) => candidate.node === node && candidate.kind !== 'input');
    if (port?.kind === 'pin') return `v(${prefix}${port.text})`;
    if (port) return part.isNamed ? prefix + port.text : undefined;
  }
  return undefined;
}

export const isSwitch = (part: Part): boolean =>
  isInFamily(part, 'switches') && part.ports.some(({ name }) => name === 'i');
