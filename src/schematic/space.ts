import { type Bounds, overlap } from './geometry.ts';

const BUCKET_SIZE = 100;

/** The rectangles that are taken, kept by neighbourhood so that a large sheet stays quick. */
export class Space {
  readonly #buckets = new Map<string, Bounds[]>();

  take(bounds: Bounds): void {
    for (const key of keysOf(bounds)) this.#buckets.set(key, [...(this.#buckets.get(key) ?? []), bounds]);
  }

  isFree(bounds: Bounds): boolean {
    return keysOf(bounds).every((key) => !this.#buckets.get(key)?.some((other) => overlap(bounds, other)));
  }
}

function keysOf({ left, top, right, bottom }: Bounds): string[] {
  const keys: string[] = [];
  for (let row = Math.floor(top / BUCKET_SIZE); row * BUCKET_SIZE <= bottom; row++) {
    for (let column = Math.floor(left / BUCKET_SIZE); column * BUCKET_SIZE <= right; column++)
      keys.push(`${column} ${row}`);
  }
  return keys;
}
