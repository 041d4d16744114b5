import { type Diagnostic, warning } from '../../language/diagnostic.ts';
import type { Instance, Setting } from '../design.ts';
import { leavesOf } from './domains.ts';

/** For a setting that depends on a `global param`, but whose present value is built into the code. */
export function frozenWarning(instance: Instance, name: string, { tunable, span }: Setting): Diagnostic {
  const globals = (tunable ? leavesOf(tunable) : []).flatMap((leaf) =>
    leaf.kind === 'param' && leaf.global ? leaf.name : [],
  );
  const subject = globals[0] ? `\`${globals[0]}\`` : 'the global parameter';
  const message = `\`${name}\` of \`${instance.name}\` is worked into the code, so changing ${subject} on the chip does not change it.`;
  return warning(
    'not-tunable',
    span ?? instance.span,
    message,
    'Use a plain `param` here, and generate again to change it.',
  );
}
