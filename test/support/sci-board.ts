import { spawn } from 'node:child_process';
import { buildSciFirmware } from './sci-firmware.ts';

/** `Count` numbers its own samples, so each value says when it was taken. `Twice` is twice the input `Level`. */
export const BOARD_CIRCUIT = `target f28335
simulate(stop: 10m)
Link = sci_config(baud: 115200, buffer: 64)
Level = sci_in(initial: 1.5, min: -4, max: 4)
n = delay(n + 1, fs: 2k)
Count = sci_out(n, step: 4)
Twice = sci_out(2 * zoh(Level, fs: 2k), step: 4)
Flood = sci_out(n, step: 1)`;

/** About four times as fast as the real line. */
const CHARACTERS_PER_MILLISECOND = 48;

/** Builds that circuit's firmware. `start` runs it as a process, and gives the way to write to it and to end it. */
export function buildBoard(compiler) {
  const { program, remove } = buildSciFirmware(BOARD_CIRCUIT, compiler);
  const start = (onBytes) => {
    const child = spawn(program, [String(CHARACTERS_PER_MILLISECOND)]);
    child.stdout.on('data', onBytes);
    const stop = () => {
      child.stdout.off('data', onBytes);
      child.stdin.end();
    };
    return { write: (bytes) => child.stdin.writable && child.stdin.write(bytes), stop };
  };
  return { start, remove };
}
