import type { Task } from '../../compiler/control/program.ts';
import type { Circuit } from '../../compiler/index.ts';
import type { Variable } from '../../compiler/ir/nodes.ts';
import { fractionBits } from '../../compiler/ir/types.ts';
import type { ProjectFile } from '../project.ts';

export interface Difference {
  readonly signal: string;
  readonly rateHz: number;
  /** Of that rate, from 0. */
  readonly sample: number;
  readonly seconds: number;
  /** Real values. `compiled` is absent if the program stopped before this sample. */
  readonly simulated: number;
  readonly compiled?: number;
}

/** What to simulate, and the C that must then do the same. */
export interface Trial {
  readonly circuit: Circuit;
  /** With the harness. */
  readonly files: readonly ProjectFile[];
  readonly onTaskRun: Recording['onTaskRun'];
  /** Once the simulation has ended. */
  readonly recording: () => Recording;
}

const scratch = new DataView(new ArrayBuffer(4));

function toWord(stored: number, { type }: Variable): number {
  if (type !== 'float') return stored >>> 0;
  scratch.setFloat32(0, stored);
  return scratch.getUint32(0);
}

function toStored(word: number, { type }: Variable): number {
  scratch.setUint32(0, word);
  return type === 'float' ? scratch.getFloat32(0) : type === 'u32' ? word : word | 0;
}

/** Every task run of a simulation, to be replayed through the compiled C. */
export class Recording {
  readonly #tasks: readonly Task[];
  /** For each run: its task, its time, then the stored values of its inputs and outputs. */
  readonly #numbers: number[] = [];
  #runCount = 0;
  readonly #hasRun = new Set<number>();

  constructor(tasks: readonly Task[]) {
    this.#tasks = tasks;
  }

  /** For `SimulationOptions`. */
  readonly onTaskRun = (task: number, seconds: number, values: ArrayLike<number>): void => {
    this.#numbers.push(task, seconds);
    for (let index = 0; index < values.length; index++) this.#numbers.push(values[index] as number);
    this.#runCount++;
    this.#hasRun.add(task);
  };

  get runCount(): number {
    return this.#runCount;
  }

  /** The tasks that have not run. */
  get idleTasks(): Task[] {
    return this.#tasks.filter((_, index) => !this.#hasRun.has(index));
  }

  /** The names of the outputs of all others. */
  get signals(): string[] {
    return this.#tasks.flatMap(({ outputs }, index) =>
      this.#hasRun.has(index) ? outputs.map(({ variable }) => variable.name) : [],
    );
  }

  *#runs(): Generator<{ index: number; task: Task; seconds: number; inputs: number[]; outputs: number[] }> {
    let at = 0;
    const take = (count: number): number[] => {
      at += count;
      return this.#numbers.slice(at - count, at);
    };
    while (at < this.#numbers.length) {
      const [index, seconds] = take(2) as [number, number];
      const task = this.#tasks[index] as Task;
      yield { index, task, seconds, inputs: take(task.inputs.length), outputs: take(task.outputs.length) };
    }
  }

  /** What the harness reads. */
  stimulus(): string {
    const lines: string[] = [];
    for (const { index, task, inputs } of this.#runs()) {
      const words = task.inputs.map(({ variable }, at) => toWord(inputs[at] as number, variable));
      lines.push([index, ...words].map((word) => word.toString(16)).join(' '));
    }
    return `${lines.join('\n')}\n`;
  }

  /** Compares what the harness printed, bit for bit, except that any NaN equals any other. */
  firstDifference(response: string): Difference | undefined {
    const words = response.matchAll(/^[\da-f]+(?=\r?\n)/gm);
    const samples = this.#tasks.map(() => 0);
    for (const { index, task, seconds, outputs } of this.#runs()) {
      const sample = samples[index] as number;
      samples[index] = sample + 1;
      for (const [at, { variable }] of task.outputs.entries()) {
        const word = words.next().value?.[0];
        const stored = word === undefined ? undefined : toStored(Number.parseInt(word, 16), variable);
        if (Object.is(stored, outputs[at])) continue;
        const scale = 2 ** -fractionBits(variable.type);
        const [simulated, compiled] = [(outputs[at] as number) * scale, stored && stored * scale];
        return { signal: variable.name, rateHz: task.rateHz, sample, seconds, simulated, compiled };
      }
    }
    return undefined;
  }
}
