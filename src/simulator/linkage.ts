import { controlModuleBytes } from '../codegen/wasm/index.ts';
import { plantModuleBytes } from '../codegen/wasm/plant-module.ts';
import { CONTROL_DATA_ADDRESS } from '../compiler/boundary.ts';
import type { Circuit } from '../compiler/index.ts';
import type { PlantFunction } from '../compiler/plant/plant.ts';
import type { Checkpoint } from './checkpoints.ts';
import type { Core, Host } from './core.ts';

const PAGE_BYTES = 0x10000;
/** Below this the core keeps functions of its own; entry 0 means none. */
const RESERVED_TABLE_ENTRIES = 16;

/** The core and a circuit's own modules, over one memory and one function table. No call between them leaves WebAssembly. */
export class Linkage {
  readonly core: Core;
  readonly memory: WebAssembly.Memory;
  readonly #table = new WebAssembly.Table({ element: 'anyfunc', initial: RESERVED_TABLE_ENTRIES });
  readonly #control: WebAssembly.Exports;
  readonly #functionIndices = new Map<PlantFunction, number>();

  constructor({ control, plant }: Circuit, coreModule: WebAssembly.Module, host: Host) {
    const initial = Math.ceil((CONTROL_DATA_ADDRESS + control.boundary.dataBytes) / PAGE_BYTES);
    this.memory = new WebAssembly.Memory({ initial });
    const env = { memory: this.memory, table: this.#table };
    const { exports } = new WebAssembly.Instance(coreModule, { env, host: { ...host } });
    this.core = exports as unknown as Core;

    const link = (bytes: Uint8Array | undefined): WebAssembly.Exports =>
      bytes
        ? new WebAssembly.Instance(new WebAssembly.Module(bytes as BufferSource), { env, core: exports }).exports
        : {};
    this.#control = link(controlModuleBytes(control, true));

    const functions = [plant.feedback, ...plant.signals].flatMap((user) =>
      user && 'function' in user ? [user.function] : [],
    );
    const compiled = link(functions.length > 0 ? plantModuleBytes(functions) : undefined);
    functions.forEach((source, index) => {
      this.#functionIndices.set(source, this.#addToTable(compiled[index]));
    });
  }

  initialiseControl(): void {
    const { init } = this.#control;
    if (typeof init === 'function') init();
  }

  indexOfTask(entry: string): number {
    return this.#addToTable(this.#control[entry]);
  }

  indexOfFunction(source: PlantFunction): number {
    return this.#functionIndices.get(source) ?? 0;
  }

  /** A view, which is valid until the core next runs. */
  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }

  save(): Checkpoint {
    const bytes = new Uint8Array(this.memory.buffer).slice();
    return { seconds: this.core.reachedSeconds(), bytes, globals: this.#globals().map(({ value }) => value) };
  }

  /** The same circuit must have been loaded, since the function table is no part of a checkpoint. */
  restore({ bytes, globals }: Checkpoint): void {
    this.memory.grow(Math.max(bytes.length - this.memory.buffer.byteLength, 0) / PAGE_BYTES);
    new Uint8Array(this.memory.buffer).fill(0, bytes.length).set(bytes);
    for (const [index, global] of this.#globals().entries()) global.value = globals[index];
  }

  #globals(): WebAssembly.Global[] {
    return Object.values(this.core).filter((entry) => entry instanceof WebAssembly.Global);
  }

  #addToTable(entry: WebAssembly.ExportValue | undefined): number {
    const index = this.#table.grow(1);
    this.#table.set(index, entry);
    return index;
  }
}
