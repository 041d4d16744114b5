import { comment } from '../../../codegen/c/text.ts';
import type { Instance } from '../../../compiler/design.ts';
import { wordOf } from '../../settings.ts';
import type { Part } from '../part.ts';
import { type Command, dataMaskOf, type Field, readCommands, readDataCommands } from './spi-commands.ts';

/** What a device is sent in each sample. PS_spi.c carries it out. */

export type Step =
  (Command & { readonly kind: 'send' | 'receive'; readonly label: string }) | { readonly kind: 'sync' | 'await' };

export interface Wiring {
  readonly wordBits: number;
  readonly hasSyncPin: boolean;
  readonly timing: 'none' | 'series' | 'once';
}

export const stepsOf = (
  kind: 'send' | 'receive',
  { instance }: Part,
  key: string,
  commands: readonly Command[],
): Step[] => commands.map((command) => ({ ...command, kind, label: `${instance.name}.${key}` }));

const plain = (part: Part, key: string, { wordBits }: Wiring): Step[] =>
  stepsOf('send', part, key, readCommands(part, key, wordBits));

const syncOf = ({ hasSyncPin }: Wiring): Step[] => (hasSyncPin ? [{ kind: 'sync' }] : []);

/** All the data, then each different sync command, and then the sync pin. */
export function outputScript(parts: readonly Part[], wiring: Wiring): Step[] {
  const members = parts.map(({ instance }) => instance);
  const sends = parts.flatMap((part) =>
    stepsOf('send', part, 'send', readDataCommands(part, 'send', wiring.wordBits, members)),
  );
  const syncs = parts.map((part) => plain(part, 'sync', wiring));
  const distinct = new Map(syncs.map((steps) => [steps.map((step) => 'words' in step && step.words).join(';'), steps]));
  return [...sends, ...[...distinct.values()].flat(), ...syncOf(wiring)];
}

/** A conversion for each input, or with `once` one for all. An input that has no commands shares another's. */
export function inputScript(parts: readonly Part[], wiring: Wiring): Step[] {
  const members = parts.map(({ instance }) => instance);
  const converting: Step[] = [...syncOf(wiring), ...(wiring.timing === 'none' ? [] : [{ kind: 'await' } as const])];
  const groups = wiring.timing === 'once' ? [parts] : parts.map((part) => [part]);
  return groups.flatMap((group) => {
    const starts = group.flatMap((part) => plain(part, 'start', wiring));
    const receives = group.flatMap((part) =>
      stepsOf('receive', part, 'receive', readDataCommands(part, 'receive', wiring.wordBits, members)),
    );
    return receives.length > 0 ? [...starts, ...converting, ...receives] : starts;
  });
}

export const timingOf = (device: Instance): Wiring['timing'] => wordOf(device, 'interrupt_timing') as Wiring['timing'];

export const commandsIn = (script: readonly Step[]): Command[] =>
  script.flatMap((step) => ('words' in step ? step : []));

/** Each field, with its word counted through all the commands. */
export function fieldsIn(script: readonly Step[]): Field[] {
  let before = 0;
  return commandsIn(script).flatMap(({ words, fields }) => {
    const shifted = fields.map((field) => ({ ...field, word: before + field.word }));
    before += words.length;
    return shifted;
  });
}

/** The data bits of a word that is sent are cleared, for the runtime to fill. */
function fixedWords(step: Step & Command): number[] {
  return step.words.map((word, k) => (step.kind === 'send' ? word & ~dataMaskOf(step, k) : word));
}

export function scriptDefinition(name: string, script: readonly Step[], channels: readonly Instance[]): string[] {
  const lines = script.flatMap((step) => {
    const kind = `PS_SPI_${step.kind.toUpperCase()}`;
    if (!('words' in step)) return [`${kind},`];
    const words = fixedWords(step).map((word) => `0x${word.toString(16).toUpperCase().padStart(2, '0')}`);
    const fields = step.fields.map(
      ({ owner, word, msb, lsb, place }) =>
        `    PS_SPI_FIELD(${[channels.indexOf(owner), word, msb, lsb, place].join(', ')}), ${comment(owner.name)}`,
    );
    return [`${[kind, words.length, fields.length, ...words].join(', ')}, ${comment(step.label)}`, ...fields];
  });
  return [`static const uint16_t ${name}[] = {`, ...[...lines, 'PS_SPI_END'].map((line) => `    ${line}`), '};'];
}

/** Tells the host model each word that the device should see, and what must come before it. */
export function expectedWords(script: readonly Step[]): string[] {
  let before: string[] = [];
  return script.flatMap((step) => {
    if (!('words' in step)) {
      before.push(step.kind === 'sync' ? 'VERIFY_SPI_AFTER_SYNC' : 'VERIFY_SPI_AFTER_SIGNAL');
      return [];
    }
    const flags = ['VERIFY_SPI_FIRST', ...before].join(' | ');
    before = [];
    return fixedWords(step).map(
      (word, k) =>
        `verify_spi_word(${word}, ${step.kind === 'send' ? dataMaskOf(step, k) : 0}, ${k === 0 ? flags : 0});`,
    );
  });
}
