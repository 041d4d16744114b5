import type { Control } from '../compiler/control/program.ts';
import type { Design } from '../compiler/design.ts';
import type { Diagnostic } from '../language/diagnostic.ts';
import type { PrintedStatement } from './origins.ts';
import type { Overview } from './overview.ts';

export interface ProjectFile {
  readonly path: string;
  readonly text: string;
}

export interface Source {
  readonly design: Design;
  /** `onPrinted` hears of each statement that has an origin in the circuit's text. */
  readonly control: Control & { readonly onPrinted?: (printed: PrintedStatement) => void };
}

/** How a host program runs one task. The C expressions are in the order of the task's inputs and outputs. */
export interface TaskAccess {
  readonly inputs: readonly string[];
  readonly run: string;
  readonly outputs: readonly string[];
}

/** How a host program drives the project. Its own identifiers start with `verify_`, which no user's name can. */
export interface HostAccess {
  /** What stands in for the chip and its vendor's files. */
  readonly files?: readonly ProjectFile[];
  readonly declarations: readonly string[];
  readonly start: string;
  readonly tasks: readonly TaskAccess[];
}

export interface Project {
  readonly files: readonly ProjectFile[];
  readonly host: () => HostAccess;
  /** For firmware: its tasks, pins and registers. */
  readonly overview?: Overview;
}

/** A target's way of writing a project. */
export interface Template {
  /** True where the C is the whole program, and so meets the plant only through hardware elements. */
  readonly isFirmware: boolean;
  /** `banner` opens each of the project's own files. */
  readonly write: (source: Source, name: string, banner: readonly string[], diagnostics: Diagnostic[]) => Project;
}
