import type { Instance } from '../../../compiler/design.ts';
import { describeHertz } from '../../quantities.ts';
import { optionalNumberOf } from '../../settings.ts';
import type { Part } from '../part.ts';

/** A counter in a synchronising chain. */
export interface Link {
  /** Such as `PWM 2`. */
  readonly name: string;
  readonly owner: Instance;
  readonly periodClocks: number;
}

export const isShifted = (pwm: Instance): boolean => pwm.params.has('phase') || pwm.inputs.has('phase');

/** The counts by which a fixed phase leads, from 0 up to the period. */
export function leadCounts(pwm: Instance, periodCounts: number): number {
  const degrees = optionalNumberOf(pwm, 'phase') ?? optionalNumberOf(pwm, 'initial_phase') ?? 0;
  return Math.round(((degrees + 360) * periodCounts) / 360) % periodCounts;
}

/** A shifted counter takes the pulse of the one before it, which is the reference or passes the reference's on. */
export function checkLink(part: Part, links: readonly Link[], beforeName: string | undefined): void {
  const link = links.find(({ owner }) => owner === part.instance) as Link;
  const before = links.find((other) => other.name === beforeName);
  const { name, periodClocks } = link;
  if (!beforeName) {
    const message = `${name} starts the chain, so there is nothing to shift it against.`;
    part.fail(
      'phase-chain',
      'phase',
      message,
      'Make it the reference, and shift the generator with the next `source`.',
    );
  } else if (!before) {
    const message = `${name} takes its phase from ${beforeName}, which no generator uses.`;
    part.fail('phase-chain', 'phase', message, `Give the generators consecutive sources: put one on ${beforeName}.`);
  } else if (before.periodClocks !== periodClocks) {
    const [own, other] = [link, before].map((item) => describeHertz(part.board.clockHz / item.periodClocks));
    const message = `${name} runs at ${own}, but takes its phase from \`${before.owner.name}\` at ${other}.`;
    part.fail('phase-period', 'fs', message, 'Give both the same frequency, and the same shape of carrier.');
  }
}
