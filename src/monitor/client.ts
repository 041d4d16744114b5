import { Capture } from './capture.ts';
import { FrameReader } from './frames.ts';
import {
  type Command,
  decodeMessage,
  encodeCommand,
  type InputEntry,
  type Message,
  type Mode,
  type OutputEntry,
  PROTOCOL_VERSION,
  type Samples,
  type Status,
} from './messages.ts';
import { bitsOfValue, valueOfBits } from './values.ts';

/** How often `MonitorClient.tick` should be called. */
export const TICK_MS = 100;
/** After this long with nothing sound from the board it counts as silent, and a new value as not taken. */
const PATIENCE_TICKS = 20;
/** A question is repeated only after a pause, since a long answer on a slow line would start again each time. */
const REPEAT_TICKS = 3;

export type LinkState = 'silent' | 'listing' | 'ready' | 'wrong-version';

/**
 * The PC's end of the SCI monitor, over any pipe of bytes. It repeats each command until the board's answer shows that
 * it has taken effect, so lost and damaged bytes cost only time and samples.
 */
export class MonitorClient {
  /** The stream so far, or the last whole snapshot. */
  capture: Capture | undefined;
  status: Status | undefined;
  /** Inputs whose latest new value the board never confirmed. */
  readonly unconfirmed = new Set<string>();
  readonly #send: (bytes: Uint8Array) => void;
  readonly #reader = new FrameReader();
  readonly #inputs = new Map<number, InputEntry>();
  readonly #outputs = new Map<number, OutputEntry>();
  readonly #settings = new Map<number, { readonly bits: number; ticksLeft: number }>();
  #wanted: { readonly mode: Mode; readonly names: readonly string[] } = { mode: 'stopped', names: [] };
  /** A stream that was running before this client chose it has no known start. */
  #hasSelected = false;
  #filling: Capture | undefined;
  #quietTicks = PATIENCE_TICKS;
  #ticksToRepeat = 0;

  constructor(send: (bytes: Uint8Array) => void) {
    this.#send = send;
  }

  get state(): LinkState {
    const { status } = this;
    if (!status || this.#quietTicks >= PATIENCE_TICKS) return 'silent';
    if (status.version !== PROTOCOL_VERSION) return 'wrong-version';
    return this.#inputs.size === status.inputCount && this.#outputs.size === status.outputCount ? 'ready' : 'listing';
  }

  /** With the values that the board last reported. */
  get inputs(): InputEntry[] {
    return [...this.#inputs.values()].sort((a, b) => a.index - b.index);
  }

  get outputs(): OutputEntry[] {
    return [...this.#outputs.values()].sort((a, b) => a.index - b.index);
  }

  get damagedFrames(): number {
    return this.#reader.damagedFrames;
  }

  /** Outputs go by name, so the choice outlives a restart of the board, even with another program. */
  watch(mode: Mode, names: readonly string[]): void {
    this.#wanted = { mode: names.length > 0 ? mode : 'stopped', names };
    if (this.state === 'ready') this.#command(this.#selection());
  }

  /** False, and nothing is sent, if the board is not ready or the input cannot take the value. */
  set(name: string, value: number): boolean {
    const input = this.inputs.find((candidate) => candidate.name === name);
    const bits = input && bitsOfValue(value, input.format);
    if (this.state !== 'ready' || !input || bits === undefined) return false;
    const stored = valueOfBits(bits, input.format);
    if (stored < input.min || stored > input.max) return false;
    this.unconfirmed.delete(name);
    this.#settings.set(input.index, { bits, ticksLeft: PATIENCE_TICKS });
    this.#command({ kind: 'set', input: input.index, bits });
    return true;
  }

  receive(bytes: Iterable<number>): void {
    for (const payload of this.#reader.push(bytes)) {
      const message = decodeMessage(payload);
      if (!message) continue;
      this.#quietTicks = 0;
      this.#take(message);
    }
  }

  tick(): void {
    // Whatever answers after a silence may be another board or program, and its counters may have gone round.
    if (++this.#quietTicks === PATIENCE_TICKS) this.#forget();
    for (const [input, setting] of this.#settings) {
      if (setting.ticksLeft-- > 0) this.#command({ kind: 'set', input, bits: setting.bits });
      else this.#giveUp(input);
    }
    if (this.#ticksToRepeat-- > 0) return;
    this.#ticksToRepeat = REPEAT_TICKS;
    if (this.state === 'wrong-version') this.#command({ kind: 'status' });
    else if (this.state !== 'ready') this.#command({ kind: 'catalogue' });
    else this.#command(this.#isSelected() ? { kind: 'status' } : this.#selection());
  }

  #command(command: Command): void {
    this.#hasSelected ||= command.kind === 'select';
    this.#send(encodeCommand(command));
  }

  #selection(): Extract<Command, { kind: 'select' }> {
    const outputs = this.outputs.filter(({ name }) => this.#wanted.names.includes(name)).map(({ index }) => index);
    return { kind: 'select', mode: outputs.length > 0 ? this.#wanted.mode : 'stopped', outputs };
  }

  /** A board is always sent one selection, which moves it on from how it starts, so that a restart shows. */
  #isSelected(): boolean {
    const { mode, outputs } = this.#selection();
    const { status } = this;
    return (
      this.#hasSelected &&
      !!status &&
      !isAsStarted(status) &&
      status.mode === mode &&
      status.outputs.join() === outputs.join()
    );
  }

  #take(message: Message): void {
    switch (message.kind) {
      case 'status':
        if (this.status && isAsStarted(message) && !isAsStarted(this.status)) this.#forget();
        this.status = message;
        break;
      case 'input':
      case 'output':
        if (this.state === 'listing') this.#ticksToRepeat = REPEAT_TICKS;
        if (message.kind === 'output') this.#outputs.set(message.index, message);
        else this.#inputs.set(message.index, message);
        if (message.kind === 'input' && this.#settings.get(message.index)?.bits === message.bits)
          this.#settings.delete(message.index);
        break;
      case 'samples':
        this.#addSamples(message);
        break;
      case 'snapshot-end':
        if (this.#filling?.run === message.run) this.#endSnapshot();
    }
  }

  #addSamples({ mode, run, samples }: Samples): void {
    if (!this.status || this.state !== 'ready' || mode !== this.#wanted.mode || !this.#hasSelected) return;
    if (this.#filling?.run !== run) {
      this.#endSnapshot();
      this.#filling = new Capture(run, mode === 'snapshot');
      if (mode === 'continuous') this.capture = this.#filling;
    }
    for (const sample of samples) {
      const output = this.#outputs.get(sample.output);
      if (output) this.#filling.add(sample, output, this.status.clockHz);
    }
  }

  #endSnapshot(): void {
    const snapshot = this.#filling;
    if (!snapshot?.isSnapshot || !this.status) return;
    // The counters cannot show what is missing from the very end.
    snapshot.droppedCount = this.status.bufferSamples - snapshot.receivedCount;
    this.capture = snapshot;
    this.#filling = undefined;
  }

  #giveUp(input: number): void {
    this.#settings.delete(input);
    this.unconfirmed.add(this.#inputs.get(input)?.name ?? '');
  }

  /** Values that are still waiting were meant for the program as it ran before. */
  #forget(): void {
    for (const input of this.#settings.keys()) this.#giveUp(input);
    this.#inputs.clear();
    this.#outputs.clear();
    this.status = undefined;
    this.#hasSelected = false;
    this.#filling = undefined;
  }
}

const isAsStarted = ({ run, mode }: Status): boolean => run === 0 && mode === 'stopped';
