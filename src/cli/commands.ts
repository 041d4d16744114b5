/** Every command and option. Parsing and help both come from here. */

export interface Option {
  /** What help calls its value; absent for a switch. */
  readonly value?: string;
  readonly help: string;
  readonly isRequired?: boolean;
  readonly isRepeatable?: boolean;
}

export interface Invocation {
  /** Empty for a command that takes none. */
  readonly file: string;
  /** Each option given, with its values; a switch has none. */
  readonly options: ReadonlyMap<string, readonly string[]>;
}

export interface Command {
  readonly summary: string;
  readonly takesFile: boolean;
  readonly options: Readonly<Record<string, Option>>;
  /** Lazy, so that a command pays only for the code that it runs. `execute` returns the exit status. */
  readonly load: () => Promise<{ execute(invocation: Invocation): Promise<number> }>;
}

/** Where `npm start` serves the site. */
export const DEFAULT_BASE = 'http://localhost:4321/';

const set: Option = { value: 'N=V', help: 'Give the param N the value V, such as fs=20k.', isRepeatable: true };
const stop: Option = { value: 'T', help: 'Stop at this time, such as 5m.' };
const target: Option = { value: 'ID', help: "Use this target instead of the circuit's." };

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries<Command>({
    check: {
      summary: 'Report what is wrong with a circuit, without running it.',
      takesFile: true,
      options: { set, target, json: { help: 'Print the diagnostics as JSON.' } },
      load: () => import('./commands/check.ts'),
    },
    run: {
      summary: 'Simulate a circuit and print its measures.',
      takesFile: true,
      options: {
        set,
        target,
        stop,
        csv: { value: 'OUT', help: 'Write the probes to this file, or to standard output for -.' },
        json: { help: 'Print the measures and diagnostics as JSON.' },
      },
      load: () => import('./commands/run.ts'),
    },
    gen: {
      summary: "Write the C for a circuit's control.",
      takesFile: true,
      options: { out: { value: 'DIR', help: 'The folder to write to.', isRequired: true }, set, target },
      load: () => import('./commands/gen.ts'),
    },
    verify: {
      summary: "Build the C with this machine's compiler, and check it against the simulation bit for bit.",
      takesFile: true,
      options: { set, target, stop },
      load: () => import('./commands/verify.ts'),
    },
    fmt: {
      summary: 'Rewrite a circuit in the canonical format, keeping its comments.',
      takesFile: true,
      options: { check: { help: 'Change nothing, and fail if the file is not in that format.' } },
      load: () => import('./commands/fmt.ts'),
    },
    draw: {
      summary: "Draw a circuit's schematic as SVG.",
      takesFile: true,
      options: {
        out: { value: 'OUT', help: 'The file to write. The default is standard output.' },
        inside: { value: 'NAME', help: 'Draw this subcircuit or state, or Outer.Inner, instead of the top level.' },
      },
      load: () => import('./commands/draw.ts'),
    },
    link: {
      summary: 'Print a permalink that opens the circuit in the playground.',
      takesFile: true,
      options: { base: { value: 'URL', help: `The site's root. The default is ${DEFAULT_BASE}` } },
      load: () => import('./commands/link.ts'),
    },
    elements: {
      summary: 'List the elements.',
      takesFile: false,
      options: { json: { help: 'Print their whole schemas as JSON.' } },
      load: () => import('./commands/elements.ts'),
    },
  }),
);
