import { inflate, overlap, type Pose, snapUp, UPRIGHT, union } from '../geometry.ts';
import { footprint, placePart, type Terminal } from '../placed.ts';
import type { Part } from '../sheet.ts';

const LEAD_LENGTH = 20;

/** A lone block that commands a power part from above, such as a load's step, stands right there if it has room. */
export function placeCommands(parts: readonly Part[], power: ReadonlyMap<string, Pose>): Map<string, Pose> {
  const placed = parts.flatMap((part) => (power.has(part.id) ? [placePart(part, power.get(part.id) as Pose)] : []));
  const inputs = placed
    .flatMap(({ terminals }) => terminals)
    .filter(({ part, port, facing }) => part.shape.isBox && port.kind === 'input' && port.node && facing[1] < 0);
  const poses = new Map<string, Pose>();
  if (inputs.length === 0) return poses;
  const isLabelled = (terminal: Terminal): boolean => terminal.port.kind === 'input' && !inputs.includes(terminal);
  const taken = placed.flatMap((one) => footprint(one, isLabelled));
  for (const { port, at } of inputs) {
    const command = parts.find(({ ports }) => ports.some(({ kind, node }) => kind === 'output' && node === port.node));
    if (!command || command.isNamed || command.ports.some(({ kind, node }) => kind === 'input' && node)) continue;
    const roomAt = (pose: Pose) => union(footprint(placePart(command, pose), isLabelled));
    const { right, bottom } = roomAt(UPRIGHT);
    const pose = { ...UPRIGHT, x: at[0] - snapUp(right) - LEAD_LENGTH, y: at[1] - snapUp(bottom + 8) };
    const room = inflate(roomAt(pose), 3);
    if (taken.some((other) => overlap(room, other))) continue;
    taken.push(room);
    poses.set(command.id, pose);
  }
  return poses;
}
