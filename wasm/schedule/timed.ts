/** Something that acts at times that it knows in advance. */
export abstract class Timed {
  nextTicks: i64 = 0;

  /** Acts, and moves `nextTicks` on. */
  abstract fire(): void;
}
