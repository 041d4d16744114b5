import type { Instance } from '../../compiler/design.ts';
import { type Diagnostic, error, warning } from '../../language/diagnostic.ts';
import { spanOf, wordOf } from '../settings.ts';

export interface AdcTrigger {
  readonly pwm: Instance;
  /** `ab` is the cascaded sequencer, which converts both groups. */
  readonly group: 'a' | 'b' | 'ab';
}

function checkGroup(pwm: Instance, adc: Instance, group: string): Diagnostic[] {
  const cure = 'Use `mode: start_stop_16` on the converter';
  if (group === 'ab') {
    const message = `\`${adc.name}\` converts one group in mode \`start_stop_8\`, but \`${pwm.name}\` triggers both.`;
    return [error('adc-group', spanOf(pwm, 'trigger_adc'), message, `${cure}, or trigger one group.`)];
  }
  return [...adc.inputs].flatMap(([channel, { span }]) => {
    const message = `Channel \`${channel}\` is never converted: \`${pwm.name}\` triggers group \`${group}\` only.`;
    return channel.startsWith(group) ? [] : [error('adc-group', span, message, `${cure}, or move the channel.`)];
  });
}

/** Which PWM generator starts the conversions, if any does. */
export function planAdcTrigger(
  pwms: readonly Instance[],
  adc: Instance | undefined,
  diagnostics: Diagnostic[],
): AdcTrigger | undefined {
  const [pwm, ...others] = pwms.filter((candidate) => wordOf(candidate, 'trigger_adc') !== 'none');
  for (const other of others) {
    const message = `Only one generator can trigger the converter, and \`${pwm?.name}\` already does.`;
    diagnostics.push(
      error('adc-trigger-twice', spanOf(other, 'trigger_adc'), message, 'Use `trigger_adc: none` here.'),
    );
  }
  const mode = adc && adc.inputs.size > 0 ? wordOf(adc, 'mode') : undefined;
  if (!adc || !mode || mode === 'continuous') {
    if (!pwm) return undefined;
    const cause = mode ? 'the converter runs continuously' : 'no A/D channel is in use';
    const message = `The trigger has no effect, since ${cause}; the task starts with the carrier period.`;
    const hint = 'Give the `adc` a channel and a `start_stop` mode, or remove `trigger_adc`.';
    diagnostics.push(warning('adc-trigger-unused', spanOf(pwm, 'trigger_adc'), message, hint));
    return undefined;
  }
  if (!pwm) {
    const message = `\`${adc.name}\` waits for a trigger in mode \`${mode}\`, and no PWM generator gives one.`;
    const hint = 'Set `trigger_adc` on a generator, or use `mode: continuous`.';
    diagnostics.push(error('adc-not-triggered', spanOf(adc, 'mode'), message, hint));
    return undefined;
  }
  if (mode === 'start_stop_16') return { pwm, group: 'ab' };
  const group = wordOf(pwm, 'trigger_adc') as AdcTrigger['group'];
  diagnostics.push(...checkGroup(pwm, adc, group));
  return { pwm, group };
}
