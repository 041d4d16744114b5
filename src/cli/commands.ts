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

/** Where `serve` and `npm start` serve the site. */
export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 4321;
export const DEFAULT_BASE = `http://localhost:${DEFAULT_PORT}/`;

/** What a worker thread is started with, in place of a command. */
export const WORKER_FLAG = '--worker-thread';

const jobs: Option = { value: 'N', help: 'Use this many threads. The default is one for each core.' };
const set: Option = { value: 'N=V', help: 'Give the param N the value V, such as fs=20k.', isRepeatable: true };
const stop: Option = { value: 'T', help: 'Stop at this time, such as 5m.' };
const target: Option = { value: 'ID', help: "Use this target instead of the circuit's." };
const subcircuit: Option = { value: 'NAME', help: 'Take only this use of a subcircuit, such as S1.' };
const form: Option = {
  value: 'FORM',
  help: "With --subcircuit: task, for your own firmware (the default), or psim, for PSIM's C block.",
};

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
    range: {
      summary: 'Simulate a fixed-point circuit, and list the range of each signal and the format that fits it.',
      takesFile: true,
      options: {
        set,
        target,
        stop,
        fix: { help: 'Where a value overflows, write the format that fits into the file.' },
        json: { help: 'Print the table and diagnostics as JSON.' },
      },
      load: () => import('./commands/range.ts'),
    },
    gen: {
      summary: "Write the C for a circuit's control.",
      takesFile: true,
      options: {
        out: { value: 'DIR', help: 'The folder to write to.', isRequired: true },
        force: { help: 'Overwrite files that you have changed.' },
        keep: { help: 'Leave files that you have changed as they are, and write the others.' },
        set,
        target,
        subcircuit,
        form,
      },
      load: () => import('./commands/gen.ts'),
    },
    verify: {
      summary: "Build the C with this machine's compiler, and check it against the simulation bit for bit.",
      takesFile: true,
      options: { set, target, stop, subcircuit, form },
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
    sweep: {
      summary: 'Run a circuit for many values of its params, and tabulate its measures.',
      takesFile: true,
      options: {
        param: {
          value: 'N=V1,V2,…',
          help: 'Values of the param N. An item may be FROM:TO:COUNT or FROM:TO:COUNT:log.',
          isRepeatable: true,
        },
        runs: { value: 'N', help: 'Make N Monte Carlo runs, drawing each param that has a tolerance.' },
        seed: { value: 'N', help: 'Seed those draws. The default is 1.' },
        shard: { value: 'I/N', help: 'Run only part I of N, counting from 1.' },
        jobs,
        set,
        target,
        stop,
        csv: { value: 'OUT', help: 'Write the table to this file, or to standard output for -.' },
        json: { help: "Print a list of each point's params and measures as JSON." },
      },
      load: () => import('./commands/sweep.ts'),
    },
    bode: {
      summary: "Measure the loop gain at a circuit's inject element, and print its margins.",
      takesFile: true,
      options: {
        from: { value: 'F', help: 'The lowest frequency.', isRequired: true },
        to: { value: 'F', help: 'The highest frequency.', isRequired: true },
        points: { value: 'N', help: 'The number of frequencies, at even ratios. The default is 31.' },
        csv: { value: 'OUT', help: 'Write freq, gain_db and phase_deg to this file, or to standard output for -.' },
        inject: { value: 'NAME', help: 'The injection point, where there are several.' },
        probe: { value: 'P', help: "Measure this probe's response instead of the loop gain." },
        per: { value: 'sine|out', help: "Divide that by the injected sine (the default) or the injection's output." },
        jobs,
        set,
        target,
        stop,
        json: { help: 'Print the points, margins and diagnostics as JSON.' },
      },
      load: () => import('./commands/bode.ts'),
    },
    fft: {
      summary: "Find a probe's spectrum and its total harmonic distortion.",
      takesFile: true,
      options: {
        probe: { value: 'P', help: 'A probe, as the circuit writes it.', isRequired: true },
        from: { value: 'T', help: 'The start of the window. The default is 0.' },
        to: { value: 'T', help: 'Its end. The default is the stop time.' },
        fundamental: { value: 'F', help: 'The fundamental. The default is the strongest oscillation.' },
        set,
        target,
        stop,
        csv: { value: 'OUT', help: 'Write freq and peak amplitude to this file, or to standard output for -.' },
        json: { help: 'Print the figures and diagnostics as JSON.' },
      },
      load: () => import('./commands/fft.ts'),
    },
    discretize: {
      summary: "Rewrite a circuit's continuous blocks as sampled ones.",
      takesFile: true,
      options: {
        fs: { value: 'F', help: 'The sampling frequency, such as 20k, or a param that holds it.', isRequired: true },
        method: { value: 'M', help: 'backward_euler, which is the default, or bilinear.' },
        block: { value: 'NAME', help: 'Convert this block only, and not all of them.', isRepeatable: true },
        out: { value: 'OUT', help: 'Write the circuit to this file instead of standard output.' },
      },
      load: () => import('./commands/discretize.ts'),
    },
    link: {
      summary: 'Print a permalink that opens the circuit in the playground.',
      takesFile: true,
      options: { base: { value: 'URL', help: `The site's root. The default is ${DEFAULT_BASE}` } },
      load: () => import('./commands/link.ts'),
    },
    serve: {
      summary: 'Serve the manual and the playground, with no need of a network.',
      takesFile: false,
      options: {
        port: { value: 'N', help: `The port. The default is ${DEFAULT_PORT}, and 0 takes any free one.` },
        host: { value: 'ADDRESS', help: `Listen on this address. The default, ${DEFAULT_HOST}, is this machine only.` },
      },
      load: () => import('./commands/serve.ts'),
    },
    elements: {
      summary: 'List the elements.',
      takesFile: false,
      options: { json: { help: 'Print their whole schemas as JSON.' } },
      load: () => import('./commands/elements.ts'),
    },
  }),
);
