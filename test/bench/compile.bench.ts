import { generate } from '../../src/codegen/index.ts';
import { controlModuleBytes } from '../../src/codegen/wasm/index.ts';
import { compile } from '../../src/compiler/index.ts';
import { printTable } from './timing.ts';

/** Each stage has four blocks, and follows the one before. */
const DIAGRAMS: Record<string, (k: number) => string> = {
  Chain: (k) => `s${k + 1} = delay(integrator_z(filter_z(zoh(0.5 * s${k}), b: [1, 1], a: [2, 1])))`,
  Subcircuits: (k) => `s${k + 1} = Stage(s${k})`,
  States: (k) => `
    global variable g${k} = 0
    set g${k} = s${k}
    states M${k} {
      default state A {
        output y = delay(integrator_z(s${k}))
        goto B when g${k} > 1
      }
      state B(reset: true) {
        output y = delay(integrator_z(-s${k}))
        goto A after 1m
      }
    }
    s${k + 1} = M${k}.y`,
};

/** Processor time, which other work on the machine disturbs far less than it does the clock. */
function processorSeconds(work: () => unknown): number {
  const before = process.threadCpuUsage();
  work();
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1e6;
}

function timeOf(stage: (k: number) => string, blocks: number): number {
  const stages = Array.from({ length: blocks / 4 }, (_, k) => stage(k));
  const source = `target none(type: iq20)
    subcircuit Stage(input x) { output y = delay(integrator_z(delay(zoh(0.5 * x)))) }
    s0 = zoh(t, fs: 10k)
    ${stages.join('\n')}
    probe s${stages.length}`;
  const build = (): void => {
    const { circuit, diagnostics } = compile(source);
    if (!circuit) throw new Error(diagnostics[0]?.message);
    controlModuleBytes(circuit.control, true);
    generate(circuit);
  };
  // Equal work in each try, since a short one can slip between collections of garbage.
  const repeats = Math.ceil(2000 / blocks);
  const tries = [1, 2, 3].map(() => processorSeconds(() => Array.from({ length: repeats }, build)));
  return Math.min(...tries) / repeats;
}

printTable(
  'From text to WebAssembly and C, in IQ20, in processor time',
  Object.entries(DIAGRAMS).map(([Diagram, stage]) => {
    // The large one goes first, so that the small one is not charged for warming up.
    const [largeMs, mediumMs, smallMs] = [8000, 2000, 200].map((blocks) => 1e3 * timeOf(stage, blocks));
    return { Diagram, '200 blocks, ms': smallMs, '2,000 blocks, ms': mediumMs, '8,000 blocks, ms': largeMs };
  }),
);
