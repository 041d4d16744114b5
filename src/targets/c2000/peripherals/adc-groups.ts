import { leavesOf } from '../../../compiler/control/domains.ts';
import { canonicalRate } from '../../../compiler/control/rates.ts';
import type { Instance, Signal } from '../../../compiler/design.ts';
import { note, warning } from '../../../language/diagnostic.ts';
import { describeHertz } from '../../quantities.ts';
import { numberOf, optionalNumberOf, spanOf, wordOf } from '../../settings.ts';
import type { Board } from '../board.ts';
import { TASK_TIMERS } from '../families.ts';
import { GENERATOR_MODELS } from './trigger-module.ts';

/** Channels that one trigger converts together. */
export interface AdcGroup {
  /** From 1, fastest first. */
  readonly number: number;
  readonly rateHz: number;
  readonly channels: readonly number[];
  /** A generator, or the number of a CPU timer. */
  readonly trigger: Instance | number;
}

/** The F2803x's ADCINTs, fastest rate first. 2 and 9 share the PIE group of 1, where they would hold up the fastest task. */
const GROUP_INTERRUPTS = [1, 3, 4, 5, 6, 7, 8];
export const CHANNELS = Array.from({ length: 16 }, (_, channel) => channel);
export const inputOf = (channel: number): string => `${channel < 8 ? 'a' : 'b'}${channel % 8}`;

const rateOf = (pwm: Instance): number => canonicalRate(numberOf(pwm, 'fs'));

function warnUnused(board: Board, pwm: Instance, cause: string, hint: string): void {
  const message = `The trigger has no effect, since ${cause}; the task starts with the carrier period.`;
  const span = spanOf(pwm, 'trigger_adc');
  board.diagnostics.push(warning('adc-trigger-unused', span, message, `${hint}, or remove \`trigger_adc\`.`));
}

function refuseSecondTrigger(board: Board, pwm: Instance, message: string): void {
  board.fail('adc-trigger-twice', spanOf(pwm, 'trigger_adc'), message, 'Use `trigger_adc: none` here.');
}

function checkHalf(board: Board, pwm: Instance, adc: Instance): void {
  const half = wordOf(pwm, 'trigger_adc');
  const cure = 'Use `mode: start_stop_16` on the converter';
  if (half === 'ab') {
    const message = `\`${adc.name}\` converts one group in mode \`start_stop_8\`, but \`${pwm.name}\` triggers both.`;
    board.fail('adc-group', spanOf(pwm, 'trigger_adc'), message, `${cure}, or trigger one group.`);
    return;
  }
  for (const [channel, { span }] of adc.inputs) {
    const message = `Channel \`${channel}\` is never converted: \`${pwm.name}\` triggers group \`${half}\` only.`;
    if (!channel.startsWith(half)) board.fail('adc-group', span, message, `${cure}, or move the channel.`);
  }
}

/** The F2833x has one sequence, which one generator starts. */
function sequencerGroups(board: Board, adc: Instance, channels: number[], [pwm, ...others]: Instance[]): AdcGroup[] {
  for (const other of others) {
    refuseSecondTrigger(
      board,
      other,
      `Only one generator can trigger the converter, and \`${pwm?.name}\` already does.`,
    );
  }
  const mode = wordOf(adc, 'mode');
  if (mode === 'continuous') {
    if (pwm) warnUnused(board, pwm, 'the converter runs continuously', 'Give the `adc` a `start_stop` mode');
    return [];
  }
  if (!pwm) {
    const message = `\`${adc.name}\` waits for a trigger in mode \`${mode}\`, and no PWM generator gives one.`;
    const hint = 'Set `trigger_adc` on a generator, or use `mode: continuous`.';
    board.fail('adc-not-triggered', spanOf(adc, 'mode'), message, hint);
    return [];
  }
  if (mode === 'start_stop_8') checkHalf(board, pwm, adc);
  return [{ number: 1, rateHz: rateOf(pwm), channels, trigger: pwm }];
}

/** For each result of the converter, the rates of the elements with an `fs` that read it through expressions alone. */
function readersRates({ design }: Board, adc: Instance): ReadonlyMap<string, number[]> {
  const rates = new Map<string, number[]>();
  for (const reader of design.instances.values()) {
    const rateHz = optionalNumberOf(reader, 'fs');
    if (rateHz === undefined) continue;
    const reached = new Set<Signal>(reader.inputs.values());
    for (const signal of reached) {
      for (const leaf of leavesOf(signal)) {
        if (leaf.kind === 'named') reached.add(design.signals.get(leaf.name)?.value ?? signal);
        if (leaf.kind !== 'output' || leaf.instance !== adc.name) continue;
        rates.set(leaf.port, [...(rates.get(leaf.port) ?? []), canonicalRate(rateHz)]);
      }
    }
  }
  return rates;
}

/** On the F2803x each channel takes the trigger of the rate that reads it: a generator's, or else a timer's. */
function channelGroups(board: Board, adc: Instance, channels: number[], pwms: Instance[]): AdcGroup[] {
  const mode = adc.params.get('mode');
  if (mode?.value === 'continuous' && pwms.length === 0) return [];
  if (mode?.span && mode.value !== 'start_stop_16' && pwms.length > 0) {
    const message = 'The F2803x has no groups or modes of conversion: each channel takes the trigger of its own rate.';
    board.diagnostics.push(note('adc-no-groups', mode.span, message, 'The setting may stay, for other targets.'));
  }
  const readers = readersRates(board, adc);
  const pwmRates = pwms.map(rateOf);
  const rateFor = (channel: number): number | undefined => {
    const rates = readers.get(`d${channel}`) ?? [];
    return pwmRates.find((rate) => rates.includes(rate)) ?? rates[0] ?? pwmRates[0];
  };
  const rates = [...new Set(channels.map(rateFor))].sort((a = 0, b = 0) => b - a);
  const timers: number[] = [...TASK_TIMERS];
  const groups = rates.flatMap((rateHz, index): AdcGroup[] => {
    const members = channels.filter((channel) => rateFor(channel) === rateHz);
    const trigger = pwms.find((pwm) => rateOf(pwm) === rateHz) ?? timers.shift();
    const number = GROUP_INTERRUPTS[index];
    if (rateHz && trigger && number) return [{ number, rateHz, channels: members, trigger }];
    const input = inputOf(members[0] as number);
    const lack = trigger ? `the converter serves at most ${GROUP_INTERRUPTS.length} rates` : 'both timers are taken';
    const cause = rateHz ? `at ${describeHertz(rateHz)}: ${lack}` : 'at any rate';
    const hint = 'Read it through `zoh(…, fs: …)` at the rate of another channel or of a triggering generator.';
    board.fail(
      'adc-not-triggered',
      adc.inputs.get(input)?.span ?? adc.span,
      `Nothing triggers \`${input}\` ${cause}.`,
      hint,
    );
    return [];
  });
  for (const pwm of pwms) {
    const taken = groups.find(({ rateHz }) => rateHz === rateOf(pwm))?.trigger as Instance | undefined;
    if (!taken) warnUnused(board, pwm, 'no A/D channel is read at its rate', 'Read a channel at that rate');
    else if (taken !== pwm)
      refuseSecondTrigger(board, pwm, `\`${taken.name}\` already triggers the channels of this rate.`);
  }
  return groups;
}

/** None if the converter runs continuously. */
export function planAdcGroups(board: Board): AdcGroup[] {
  const pwms = board.all(...GENERATOR_MODELS).filter((pwm) => wordOf(pwm, 'trigger_adc') !== 'none');
  const adc = board.only('adc');
  const channels = CHANNELS.filter((channel) => adc?.inputs.has(inputOf(channel)));
  if (adc && channels.length > 0) {
    return (board.family.name === 'F2833x' ? sequencerGroups : channelGroups)(board, adc, channels, pwms);
  }
  for (const pwm of pwms) warnUnused(board, pwm, 'no A/D channel is in use', 'Give an `adc` a channel');
  return [];
}
