import { deliver, Stream } from '../host';
import { allocate, Doubles } from '../memory';

const LEAST_CAPACITY = 1 << 14;

/** Collects records for the host, so that JavaScript runs once for thousands of them. */
@final
export class Outbox {
  private buffer: Doubles;
  private capacity: i32;
  private count: i32 = 0;

  constructor(
    private stream: Stream,
    longestRecord: i32,
  ) {
    const capacity = max(LEAST_CAPACITY, longestRecord);
    this.capacity = capacity;
    this.buffer = allocate<f64>(capacity);
  }

  /** Room for a record. It counts once it is committed, so a fault half way leaves no half record. */
  reserve(length: i32): Doubles {
    if (this.count + length > this.capacity) this.flush();
    return this.buffer.from(this.count);
  }

  commit(length: i32): void {
    this.count += length;
  }

  flush(): void {
    const count = this.count;
    this.count = 0;
    if (count > 0) deliver(this.stream, this.buffer.address, count);
  }
}
