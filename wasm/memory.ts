/** A bare pointer to values of type T. It has no length and no checks, so it costs nothing in the hot loop. */
@unmanaged
@final
export class View<T> {
  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline @operator('[]') get(index: i32): T {
    return load<T>(this.address + ((index as usize) << alignof<T>()));
  }

  @inline @operator('[]=') set(index: i32, value: T): void {
    store<T>(this.address + ((index as usize) << alignof<T>()), value);
  }

  @inline from(index: i32): View<T> {
    return changetype<View<T>>(this.address + ((index as usize) << alignof<T>()));
  }

  /** Two doubles at once. */
  @inline pair(index: i32): v128 {
    return v128.load(this.from(index).address);
  }

  @inline setPair(index: i32, value: v128): void {
    v128.store(this.from(index).address, value);
  }

  @inline clear(count: i32): void {
    memory.fill(this.address, 0, (count as usize) << alignof<T>());
  }

  @inline copyFrom(source: View<T>, count: i32): void {
    memory.copy(this.address, source.address, (count as usize) << alignof<T>());
  }
}

export type Doubles = View<f64>;
export type Ints = View<i32>;

export const NONE = changetype<Doubles>(0);

/** Zeroed memory that lasts for the run. */
export function allocate<T>(count: i32): View<T> {
  return changetype<View<T>>(heap.alloc((count as usize) << alignof<T>()));
}

const CHUNK_BYTES: usize = 1 << 20;

/** Memory for what is worked out per switch state. It is bounded by throwing all of it away at once. */
export class Cache {
  static usedBytes: usize = 0;
  private static chunks: usize[] = [];
  private static chunkSizes: usize[] = [];
  private static nextChunk: i32 = 0;
  private static free: usize = 0;
  private static end: usize = 0;

  static view<T>(count: i32): View<T> {
    return changetype<View<T>>(Cache.take((count as usize) << alignof<T>()));
  }

  /** A zeroed instance of an unmanaged class. */
  static object<T>(): T {
    return changetype<T>(Cache.take(offsetof<T>()));
  }

  static reset(): void {
    Cache.usedBytes = 0;
    Cache.nextChunk = 0;
    Cache.free = Cache.end = 0;
  }

  private static take(bytes: usize): usize {
    const size = max<usize>((bytes + 15) & ~15, 16);
    while (Cache.free + size > Cache.end) {
      if (Cache.nextChunk === Cache.chunks.length) {
        const chunkSize = max(CHUNK_BYTES, 4 * size);
        Cache.chunks.push(heap.alloc(chunkSize));
        Cache.chunkSizes.push(chunkSize);
      }
      Cache.free = Cache.chunks[Cache.nextChunk];
      Cache.end = Cache.free + Cache.chunkSizes[Cache.nextChunk++];
    }
    const address = Cache.free;
    Cache.free += size;
    Cache.usedBytes += size;
    memory.fill(address, 0, size);
    return address;
  }
}
