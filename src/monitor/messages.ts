import { encodeFrame } from './frames.ts';
import { valueOfBits } from './values.ts';

/** The messages of the SCI monitor. content/targets/sci-protocol.mdx defines them; PS_monitor.c is the other end. */

export const PROTOCOL_VERSION = 1;
export const MOST_CHANNELS = 127;
export const LONGEST_NAME = 48;
/** With full frames, as on a busy link. */
export const WIRE_BYTES_PER_SAMPLE = 9;

const MODES = ['stopped', 'continuous', 'snapshot'] as const;
export type Mode = (typeof MODES)[number];

/** Each may be repeated until its answer comes. */
export type Command =
  | { readonly kind: 'status' | 'catalogue' }
  | { readonly kind: 'select'; readonly mode: Mode; readonly outputs: readonly number[] }
  | { readonly kind: 'set'; readonly input: number; readonly bits: number };

export interface Status {
  readonly kind: 'status';
  readonly version: number;
  readonly inputCount: number;
  readonly outputCount: number;
  readonly bufferSamples: number;
  readonly clockHz: number;
  readonly mode: Mode;
  readonly run: number;
  /** Commands that the board could not use, modulo 2^16. */
  readonly rejectedFrames: number;
  /** Samples of this run that found the buffer full. */
  readonly overflowedSamples: number;
  readonly outputs: readonly number[];
}

interface Entry {
  readonly index: number;
  readonly name: string;
  readonly format: number;
}

export interface InputEntry extends Entry {
  readonly kind: 'input';
  readonly bits: number;
  readonly value: number;
  readonly min: number;
  readonly max: number;
}

export interface OutputEntry extends Entry {
  readonly kind: 'output';
  /** In continuous mode, one run of the task in this many gives a sample. */
  readonly step: number;
  readonly periodClocks: number;
}

export interface Sample {
  readonly output: number;
  /** Counts the output's samples in this run, sent or not, modulo 2^24. */
  readonly counter: number;
  readonly bits: number;
}

export interface Samples {
  readonly kind: 'samples';
  readonly mode: Exclude<Mode, 'stopped'>;
  readonly run: number;
  readonly samples: readonly Sample[];
}

export type Message =
  | Status
  | InputEntry
  | OutputEntry
  | Samples
  | { readonly kind: 'snapshot-end'; readonly run: number; readonly sampleCount: number };

const SAMPLE_BYTES = 8;
const COUNTER_MODULUS = 2 ** 24;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

function selectionBytes(outputs: readonly number[]): number[] {
  const byteOf = (k: number): number => upTo(8).reduce((sum, bit) => sum | (+outputs.includes(8 * k + bit) << bit), 0);
  return upTo(Math.ceil(MOST_CHANNELS / 8))
    .filter((k) => outputs.some((output) => output >= 8 * k))
    .map(byteOf);
}

export function encodeCommand(command: Command): Uint8Array {
  if (command.kind === 'select')
    return encodeFrame([3, MODES.indexOf(command.mode), ...selectionBytes(command.outputs)]);
  if (command.kind !== 'set') return encodeFrame([command.kind === 'status' ? 1 : 2]);
  return encodeFrame([4, command.input, ...upTo(4).map((k) => (command.bits >>> (8 * k)) & 0xff)]);
}

/** Nothing for a payload of a kind or a length that this version does not know. */
export function decodeMessage(payload: Uint8Array): Message | undefined {
  const { length } = payload;
  const at = (start: number, bytes = 1): number =>
    payload.subarray(start, start + bytes).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const entry = (nameAt: number): Entry => ({
    index: at(1),
    format: at(2),
    name: String.fromCharCode(...payload.subarray(nameAt)),
  });
  const [type, mode] = [at(0), MODES[at(10)]];
  if (type === 0x81 && length >= 18 && mode) {
    return {
      kind: 'status',
      version: at(1),
      inputCount: at(2),
      outputCount: at(3),
      bufferSamples: at(4, 2),
      clockHz: at(6, 4),
      mode,
      run: at(11),
      rejectedFrames: at(12, 2),
      overflowedSamples: at(14, 4),
      outputs: upTo(at(3)).filter((output) => (at(18 + (output >> 3)) >> (output & 7)) & 1),
    };
  }
  if (type === 0x82 && length >= 15) {
    const value = (start: number): number => valueOfBits(at(start, 4), at(2));
    return { kind: 'input', ...entry(15), bits: at(3, 4), value: value(3), min: value(7), max: value(11) };
  }
  if (type === 0x83 && length >= 9) return { kind: 'output', ...entry(9), step: at(3, 2), periodClocks: at(5, 4) };
  if ((type === 0x84 || type === 0x85) && length % SAMPLE_BYTES === 2) {
    const samples = upTo((length - 2) / SAMPLE_BYTES)
      .map((k) => 2 + SAMPLE_BYTES * k)
      .map((start) => ({ output: at(start), counter: at(start + 1, 3), bits: at(start + 4, 4) }));
    return { kind: 'samples', mode: type === 0x84 ? 'continuous' : 'snapshot', run: at(1), samples };
  }
  return type === 0x86 && length === 4 ? { kind: 'snapshot-end', run: at(1), sampleCount: at(2, 2) } : undefined;
}

/** How many samples are missing before this one. `expected` is 0, or one more than the number of the last that came. */
export function samplesMissed(expected: number, { counter }: Sample): number {
  return (counter - (expected % COUNTER_MODULUS) + COUNTER_MODULUS) % COUNTER_MODULUS;
}
