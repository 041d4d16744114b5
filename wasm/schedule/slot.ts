/** src/simulator/core.ts lists these in the same order. */
export enum Storage {
  F32,
  F64,
  I32,
  U32,
}

/** A variable in the control module's memory. */
@final
export class Slot {
  static all: Slot[] = [];

  constructor(
    private address: usize,
    private storage: Storage,
    /** The real value is the stored one times this. */
    private scale: f64,
  ) {}

  @inline get stored(): f64 {
    if (this.storage === Storage.F32) return load<f32>(this.address);
    if (this.storage === Storage.F64) return load<f64>(this.address);
    return this.storage === Storage.I32 ? f64(load<i32>(this.address)) : f64(load<u32>(this.address));
  }

  /** Of a slot that is known to hold an i32. */
  @inline get integer(): i32 {
    return load<i32>(this.address);
  }

  @inline set integer(value: i32) {
    store<i32>(this.address, value);
  }

  @inline get value(): f64 {
    return this.stored * this.scale;
  }

  /** Integers round down and saturate. */
  @inline write(value: f64): void {
    const stored = this.scale === 1 ? value : value / this.scale;
    if (this.storage === Storage.F32) store<f32>(this.address, f32(stored));
    else if (this.storage === Storage.F64) store<f64>(this.address, stored);
    else if (this.storage === Storage.I32) store<i32>(this.address, i32(floor(stored)));
    else store<u32>(this.address, u32(floor(stored)));
  }
}
