import { spawnSync } from 'node:child_process';

/** `npm run fuzz -- [ROUNDS] [FIRST_SEED]`: the fuzz tests, with many more cases and a new seed for each round. */

const CASES_PER_ROUND = 20_000;
/** A hang blocks the test's own timer, so it is caught from outside. */
const HANG_MS = 15 * 60_000;

const [rounds = 10, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
for (let seed = firstSeed; seed < firstSeed + rounds; seed++) {
  console.log(`Seed ${seed}`);
  const args = ['node_modules/vitest/vitest.mjs', 'run', 'test/front/fuzz', '--pool=threads', '--testTimeout=0'];
  const env = { ...process.env, FUZZ_SEED: String(seed), FUZZ_RUNS: String(CASES_PER_ROUND) };
  const { status } = spawnSync(process.execPath, args, {
    env,
    stdio: 'inherit',
    timeout: HANG_MS,
    killSignal: 'SIGKILL',
  });
  if (status !== 0) throw new Error(`Seed ${seed} ${status === null ? 'hung' : 'failed'}.`);
}
