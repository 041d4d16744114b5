import type { Registry } from '../../elements/schema.ts';
import type { TargetId } from '../../elements/target-ids.ts';
import type { Literal } from './value.ts';

/** A number, with its unit and prefix if it was typed with them, so that they are checked as in the text. */
export type Override = number | ({ readonly value: number } & Literal);

export interface CompileOptions {
  /** Replaces the built-in elements. */
  readonly registry?: Registry;
  /** New values for `param`s, by name. */
  readonly overrides?: Readonly<Record<string, Override>>;
  /** Moves params within their tolerances, by name: from -1 for the least value to 1 for the greatest. */
  readonly deviation?: (name: string) => number;
  /** Replaces the `stop` of `simulate`. */
  readonly stopSeconds?: number;
  /** Replaces the id on the `target` line, whose other settings stay. */
  readonly target?: TargetId;
  /** The text of each included file, by the name that `include` gives. */
  readonly files?: Readonly<Record<string, string>>;
}
