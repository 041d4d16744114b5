import { type OutputEntry, type Sample, samplesMissed } from './messages.ts';
import { valueOfBits } from './values.ts';

/** An output's oldest half goes when it has this many samples. */
const MOST_SAMPLES = 200_000;

interface Channel {
  /** Each sample's number in the run, counting those that never came. */
  readonly numbers: number[];
  readonly values: number[];
  readonly stepSeconds: number;
}

/** The samples of one run of the board's monitor: a snapshot, or a continuous stream. Time counts from its start. */
export class Capture {
  readonly run: number;
  readonly isSnapshot: boolean;
  receivedCount = 0;
  /** Whether the board's buffer was full or the line was bad. */
  droppedCount = 0;
  readonly #channels = new Map<string, Channel>();

  constructor(run: number, isSnapshot: boolean) {
    this.run = run;
    this.isSnapshot = isSnapshot;
  }

  get seconds(): number {
    const ends = [...this.#channels.values()].map(
      ({ numbers, stepSeconds }) => ((numbers.at(-1) ?? 0) + 1) * stepSeconds,
    );
    return Math.max(0, ...ends);
  }

  add(sample: Sample, { name, format, step, periodClocks }: OutputEntry, clockHz: number): void {
    const stepSeconds = ((this.isSnapshot ? 1 : step) * periodClocks) / clockHz;
    const channel = this.#channels.get(name) ?? { numbers: [], values: [], stepSeconds };
    this.#channels.set(name, channel);
    const expected = (channel.numbers.at(-1) ?? -1) + 1;
    const missed = samplesMissed(expected, sample);
    channel.numbers.push(expected + missed);
    channel.values.push(valueOfBits(sample.bits, format));
    this.receivedCount++;
    this.droppedCount += missed;
    if (channel.numbers.length < MOST_SAMPLES) return;
    for (const list of [channel.numbers, channel.values]) list.splice(0, MOST_SAMPLES / 2);
  }

  /** One output's samples from that time on. A dropped stretch is a NaN, at the time of its first sample. */
  trace(name: string, fromSeconds = 0): { seconds: number[]; values: number[]; stepSeconds: number } {
    const { numbers = [], values = [], stepSeconds = 0 } = this.#channels.get(name) ?? {};
    const trace = { seconds: [] as number[], values: [] as number[], stepSeconds };
    const first = Math.max(
      numbers.findLastIndex((number) => number * stepSeconds <= fromSeconds),
      0,
    );
    for (let index = first; index < numbers.length; index++) {
      const number = numbers[index] as number;
      trace.seconds.push(number * stepSeconds);
      trace.values.push(values[index] as number);
      if ((numbers[index + 1] ?? 0) <= number + 1) continue;
      trace.seconds.push((number + 1) * stepSeconds);
      trace.values.push(Number.NaN);
    }
    return trace;
  }
}
