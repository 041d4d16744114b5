/** A long computation. It pauses every few milliseconds, so that its caller can report progress or give it up. */
export type Work<Result> = Generator<undefined, Result>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/** Why an analysis cannot be made as asked, and what to do about it. */
export interface Refusal {
  readonly message: string;
  readonly hint: string;
}
