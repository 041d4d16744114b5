import type { Instance } from '../../../compiler/design.ts';
import { didYouMean } from '../../../language/near-miss.ts';
import { wordOf } from '../../settings.ts';
import type { Part } from '../part.ts';

/** Reads the text of an SPI element: its commands, and the formula that says where its data bits are. */

const LONGEST_COMMAND = 32;
/** A code is a signed 32-bit number that is never negative, and so is the count of all codes. */
const MOST_DATA_BITS = 30;

/** Bits `msb` to `lsb` of a word of a command are those of an element's code, from bit `place` up. */
export interface Field {
  readonly owner: Instance;
  readonly word: number;
  readonly msb: number;
  readonly lsb: number;
  readonly place: number;
}

export interface Command {
  readonly words: readonly number[];
  /** Those of one owner stand together, from the top of its code down. */
  readonly fields: readonly Field[];
}

export const widthOf = ({ msb, lsb }: Pick<Field, 'msb' | 'lsb'>): number => msb - lsb + 1;
export const maskOf = (field: Field): number => (2 ** widthOf(field) - 1) << field.lsb;
export const dataMaskOf = ({ fields }: Command, word: number): number =>
  fields.reduce((mask, field) => (field.word === word ? mask | maskOf(field) : mask), 0);

function readWords(part: Part, key: string, text: string, wordBits: number): number[] {
  const items = text.split(',').map((item) => item.trim());
  const fail = (message: string, hint: string): number[] => part.fail('spi-command', key, message, hint) ?? [];
  const unreadable = items.find((item) => !/^0x[\da-f]+$/i.test(item));
  if (unreadable !== undefined)
    return fail(`"${unreadable}" is no word of a command.`, 'Write hexadecimal words, as in "0x23, 0x43, 0x00".');
  const wide = items.find((item) => Number(item) >= 2 ** wordBits);
  if (wide)
    return fail(`${wide} does not fit a word of ${wordBits} bits.`, "Split it, or change the device's `word_bits`.");
  if (items.length > LONGEST_COMMAND)
    return fail(`A command has up to ${LONGEST_COMMAND} words.`, 'Split it, or use longer words.');
  return items.map(Number);
}

/** Semicolons part commands. There are none if the parameter is left out. */
export function readCommands(part: Part, key: string, wordBits: number): Command[] {
  const texts = (wordOf(part.instance, key) ?? '').split(';').filter((text) => text.trim());
  return texts.map((text) => ({ words: readWords(part, key, text, wordBits), fields: [] }));
}

/** Within a subcircuit, an element names its neighbours without the subcircuit's name. */
export function memberNamed(part: Part, key: string, name: string, members: readonly Instance[]): Instance | undefined {
  const beside = part.instance.name.replace(/[^.]*$/, () => name);
  const member = members.find((other) => other.name === beside) ?? members.find((other) => other.name === name);
  const names = members.map((other) => other.name);
  const hint = didYouMean(name, names, `It has ${names.join(', ') || 'none'}.`);
  return member ?? part.fail('spi-element', key, `\`${name}\` is no element of this SPI device.`, hint);
}

const ASSIGNMENT = /^(?:([^=]+)=)?((?:x\d+\[\d+(?:\.\.\d+)?\])+)$/i;

function readAssignment(part: Part, text: string, members: readonly Instance[]): Field[] {
  const [, name = 'y', terms] = ASSIGNMENT.exec(text) ?? [];
  if (!terms) {
    const hint = 'Write it as in "y = x1[3..0] x2[7..0]": words count from 0, and the top bits come first.';
    return part.fail('spi-formula', 'data_bits', `"${text}" does not say where data bits are.`, hint) ?? [];
  }
  const owner = /^y$/i.test(name) ? part.instance : memberNamed(part, 'data_bits', name, members);
  const slices = [...terms.matchAll(/(\d+)\[(\d+)(?:\.\.(\d+))?\]/g)].map(([, word, msb, lsb = msb]) => ({
    word: Number(word),
    msb: Number(msb),
    lsb: Number(lsb),
  }));
  const placeOf = (k: number): number => slices.slice(k + 1).reduce((sum, slice) => sum + widthOf(slice), 0);
  return owner ? slices.map((slice, k) => ({ ...slice, owner, place: placeOf(k) })) : [];
}

function faultOf(field: Field, earlier: Command, wordBits: number): string | undefined {
  const { word, msb, lsb, place } = field;
  const term = `x${word}[${msb}..${lsb}]`;
  if (word >= earlier.words.length) return `${term} is beyond the command, which has ${earlier.words.length} words.`;
  if (msb >= wordBits) return `${term} is beyond a word of ${wordBits} bits.`;
  if (msb < lsb) return `${term} must have its higher bit first.`;
  if (maskOf(field) & dataMaskOf(earlier, word)) return `${term} takes bits that are already in use.`;
  return place + widthOf(field) > MOST_DATA_BITS ? `A value has up to ${MOST_DATA_BITS} bits.` : undefined;
}

/** The commands of `key`. The data bits are in the last, and may be those of any of the device's `members`. */
export function readDataCommands(part: Part, key: string, wordBits: number, members: readonly Instance[]): Command[] {
  const commands = readCommands(part, key, wordBits);
  const { words = [] } = commands.pop() ?? {};
  const texts = (wordOf(part.instance, 'data_bits') ?? '')
    .replace(/[\s{}]/g, '')
    .split(/[,;]/)
    .filter(Boolean);
  const fields: Field[] = [];
  for (const field of texts.flatMap((text) => readAssignment(part, text, members))) {
    const fault = faultOf(field, { words, fields }, wordBits);
    if (fault)
      return (
        part.fail('spi-formula', 'data_bits', fault, `Check it against \`${key}\`. Words and bits count from 0.`) ?? []
      );
    fields.push(field);
  }
  return words.length > 0 ? [...commands, { words, fields }] : [];
}
