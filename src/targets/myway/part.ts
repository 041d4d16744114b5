import type { Design, Instance } from '../../compiler/design.ts';
import { type Diagnostic, note } from '../../language/diagnostic.ts';
import { BaseBoard } from '../base-board.ts';
import { BasePart } from '../base-part.ts';
import { type Argument, float, runtimeCall } from '../calls.ts';
import type { Vector } from '../peripheral.ts';
import { optionalNumberOf, spanOf } from '../settings.ts';
import { CLOCK_HZ, DIGITAL_CHANNELS, type Platform } from './boards.ts';
import type { HookName } from './hooks.ts';
import { madeCall, raise } from './stand-in.ts';

/** A PE-Pro, or a PE-Expert3 with all its boards, while its peripherals are being planned. */
export class Rack extends BaseBoard {
  readonly platform: Platform;

  constructor(design: Design, platform: Platform, instances: readonly Instance[], found: Diagnostic[]) {
    super(design, 'float', CLOCK_HZ, instances, found);
    this.platform = platform;
  }

  parts(...models: string[]): Part[] {
    return this.all(...models).map((instance) => new Part(instance, this));
  }

  /** Always 0 on the PE-Pro. */
  boardOf(instance: Instance): number {
    return this.platform.hasBoards ? (optionalNumberOf(instance, 'board') ?? 0) : 0;
  }
}

export class Part extends BasePart<Rack> {
  get boardNumber(): number {
    return this.board.boardOf(this.instance);
  }

  /** How the adapter and PE-OS address a unit: after its board's number, where there are boards. */
  place(unit: number): number[] {
    return this.board.platform.hasBoards ? [this.boardNumber, unit] : [unit];
  }

  isWritten(key: string): boolean {
    return this.instance.params.get(key)?.span !== undefined;
  }

  note(code: string, key: string, message: string, hint: string): void {
    this.board.diagnostics.push(note(code, spanOf(this.instance, key), message, hint));
  }

  claimUnit(unit: string, purpose: string, key: string, hint: string): boolean {
    return this.claim(this.#onBoard(unit), purpose, key, hint);
  }

  /** A unit or a channel that the user wires up, and so finds in the table of pins. */
  claimConnector(unit: string, purpose: string, key: string, hint: string): boolean {
    const isFree = this.claimUnit(unit, purpose, key, hint);
    if (isFree) this.usePin(this.#onBoard(unit), purpose);
    return isFree;
  }

  claimChannel(bank: 'Din' | 'Dout', channel: number, purpose: string, key: string): void {
    const pin = `${bank} ${channel}`;
    if (channel >= DIGITAL_CHANNELS) {
      const hint = `Use 0 to ${DIGITAL_CHANNELS - 1}.`;
      this.fail('not-on-chip', key, `${this.board.platform.title} has no ${pin}.`, hint);
    } else {
      this.claimConnector(pin, purpose, key, 'Move one of them to another channel.');
    }
  }

  hook(name: HookName, ...args: Argument[]): void {
    this.call(name, ...args);
  }

  /** `verify` checks that start-up makes this call of PE-OS. */
  expectCall(name: string, args: readonly number[], meaning: string): void {
    this.set(madeCall(name, ...args), 1, meaning);
  }

  #onBoard(resource: string): string {
    return this.board.platform.hasBoards ? `${resource} of board ${this.boardNumber}` : resource;
  }
}

/** An interrupt that the user's own code attaches. */
export function hookVector(summary: string, name: HookName, ...args: (number | boolean)[]): Vector {
  const isFraction = (arg: number | boolean): arg is number => typeof arg === 'number' && !Number.isInteger(arg);
  return {
    summary,
    registers: [],
    setUp: (task) => [runtimeCall(name, ...args.map((arg) => (isFraction(arg) ? float(arg) : arg)), task)],
    raise: raise(name, ...args.map((arg) => (isFraction(arg) ? Math.fround(arg) : arg))),
  };
}
