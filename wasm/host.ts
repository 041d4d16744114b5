/** What the core asks of JavaScript. None of it happens per event. */

/** Ends the run: the host throws. */
export declare function raise(fault: Fault): void;

/** Warns, about what has been blamed since the last report. */
export declare function notice(kind: Notice): void;

/** Names a culprit of the coming fault or notice. */
export declare function blame(kind: Culprit, index: i32): void;

/** Hands over a full buffer of doubles. */
export declare function deliver(stream: Stream, address: usize, count: i32): void;

// src/simulator/core.ts lists these in the same order.

export enum Fault {
  SourceConflict,
  NoPath,
  Chatter,
  NotFinite,
  Undetermined,
  NoConvergence,
}

export enum Notice {
  InitialValueMoved,
  TooFast,
  Impulse,
  Clamped,
  CoarseValve,
}

export enum Culprit {
  Variable,
  Guard,
  Signal,
  Measure,
  Tap,
}

export enum Stream {
  Rows,
  TaskRuns,
  Averages,
}
