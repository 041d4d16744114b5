import type { Design } from '../../compiler/design.ts';
import { type Diagnostic, error, NOWHERE } from '../../language/diagnostic.ts';
import { didYouMean } from '../../language/near-miss.ts';

const withoutSpaces = (label: string): string => label.replace(/\s/g, '');

/** The index of the probe that is written so. */
export function findProbe({ probes }: Design, label: string): number | undefined {
  const index = probes.findIndex((probe) => withoutSpaces(probe.label) === withoutSpaces(label));
  return index < 0 ? undefined : index;
}

export function unknownProbe({ probes }: Design, label: string): Diagnostic {
  const hint = didYouMean(
    label,
    probes.map((probe) => probe.label),
    `Add the line \`probe ${label}\`.`,
  );
  return error('unknown-probe', NOWHERE, `There is no probe \`${label}\`.`, hint);
}
