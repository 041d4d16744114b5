import type { FunctionName } from '../../language/arithmetic.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { Slot } from '../boundary.ts';

/** The continuous side of a circuit as plain data, numbered as wasm/network/system.ts describes. */

/** A linear combination. */
export type Terms = readonly (readonly [index: number, coefficient: number])[];

/** The part or statement that something comes from, for messages. */
export interface Owner {
  readonly name: string;
  readonly span: Span;
}

export type Condition =
  | { readonly logic: 'true' }
  | { readonly logic: 'bit' | 'not'; readonly left: number }
  | { readonly logic: 'and' | 'or'; readonly left: number; readonly right: number };

export interface PlantEquation {
  readonly condition: number;
  readonly terms: Terms;
  readonly leak: Terms;
}

export type GuardAction = 'flip' | 'raise' | 'lower';

export interface PlantGuard {
  readonly owner: Owner;
  readonly condition: number;
  readonly margin: Terms;
  /** The condition alone fires it. */
  readonly logical: boolean;
  readonly firesAtZero: boolean;
  readonly rank: number;
  readonly action: GuardAction;
  /** A bit to flip, or a column to step by whole numbers. */
  readonly target: number;
}

/** Everything that is not linear and has no corner; corners are guards. `select` takes a 0 or 1 and two values. */
export type SmoothOperation =
  '*' | '/' | 'select' | Exclude<FunctionName, 'abs' | 'sign' | 'floor' | 'ceil' | 'min' | 'max'>;

/** A straight-line program. Its terms number the constant 1, then the arguments, then the steps. */
export interface PlantFunction {
  readonly arguments: readonly Terms[];
  readonly steps: readonly { readonly operation: SmoothOperation; readonly operands: readonly Terms[] }[];
  readonly results: readonly Terms[];
}

export type PlantSignal = { readonly owner: Owner } & (
  | { readonly terms: Terms }
  | { readonly function: PlantFunction }
);

export interface WavePiece {
  readonly startSeconds: number;
  readonly value: number;
  readonly slope: number;
}

export interface WaveShape {
  /** The first starts at zero. */
  readonly pieces: readonly WavePiece[];
  /** 0 for a wave that does not repeat. */
  readonly periodSeconds: number;
  readonly firstRepeated: number;
}

export interface PlantWave extends WaveShape {
  readonly bit?: number;
  readonly valueColumn?: number;
  readonly slopeColumn?: number;
}

export interface PlantVariable {
  readonly role: 'node' | 'branch' | 'unknown' | 'derivative' | 'charge' | 'flux' | 'state' | 'source' | 'one';
  /** For a node, its net and the first part on it. */
  readonly owner: Owner;
  /** For a node: the parts on it, and those of them that can switch. */
  readonly parts?: readonly Owner[];
  readonly switches?: readonly Owner[];
}

export interface Plant {
  readonly nodeCount: number;
  readonly unknownCount: number;
  readonly stateCount: number;
  readonly movingCount: number;
  readonly bitCount: number;
  readonly variables: readonly PlantVariable[];
  /** One for each column. */
  readonly initial: readonly number[];
  readonly conditions: readonly Condition[];
  readonly equations: readonly PlantEquation[];
  readonly guards: readonly PlantGuard[];
  readonly sourceSlopes: readonly Terms[];
  readonly feedback?: {
    readonly firstValueColumn: number;
    readonly firstCurvatureColumn: number;
    readonly function: PlantFunction;
  };
  readonly waves: readonly PlantWave[];
  readonly noises: readonly { readonly column: number; readonly periodSeconds: number; readonly seed: number }[];
  /** By device of the boundary. */
  readonly gateBits: readonly { readonly a?: number; readonly b?: number }[];
  readonly held: readonly {
    readonly task: number;
    readonly slot: Slot;
    readonly column: number;
    readonly drivesPlant: boolean;
  }[];
  readonly signals: readonly PlantSignal[];
  /** Indices into `signals`, in the order of the design's probes and measures and of each task's taps and device's signals. */
  readonly probes: readonly number[];
  readonly measures: readonly number[];
  readonly taps: readonly (readonly number[])[];
  readonly deviceSignals: readonly (readonly number[])[];
}
