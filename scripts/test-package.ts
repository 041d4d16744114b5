import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { globSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/**
 * Installs the package outside the checkout, from `npm pack` and from git, and uses it. Name `pack` or `git` for one.
 * The git install takes the last commit. Both run on the machine's own Node, which in CI is the oldest that is supported.
 */

const checkout = resolve('.');
const scratch = mkdtempSync(join(tmpdir(), 'loopsmith-package-'));
const env: NodeJS.ProcessEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name))),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
}

const USE_OF_THE_API = `import { compile, type ElementSchema, generate, simulate } from 'loopsmith';
import elements from 'loopsmith/elements.json' with { type: 'json' };

const { circuit } = compile('simulate(stop: 1m)\\ny = 2 * zoh(3, fs: 10k)\\nprobe y\\nmeasure m = max(y)');
if (!circuit) throw new Error('It did not compile.');
const value: number | undefined = simulate(circuit).measures[0]?.value;
// @ts-expect-error: the types are real, and not \`any\`.
const id: ElementSchema['id'] = 1;
console.log(value, generate(circuit).files.length > 0, elements.some(({ id }) => id === 'resistor'));
`;

async function useInstallation(folder: string, program: string, root: string): Promise<void> {
  assert.deepEqual(globSync(['**/*.cache', 'node_modules/*'], { cwd: root }), []);
  const buck = join(root, 'content/examples/buck-current-loop.loop');
  assert.match(run(folder, program, 'run', buck), /\bok\b/);
  assert.match(run(folder, program, 'gen', buck, '--out', 'buck'), /\.c$/m);
  assert.match(run(folder, program, 'verify', buck), /bit for bit/);

  const server = spawn(program, ['serve', '--port', '0'], { cwd: folder, env, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const [printed] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(30_000) });
    const url = /http:\/\/127\.0\.0\.1:\S+/.exec(String(printed))?.[0];
    assert.match(await (await fetch(`${url}playground/`)).text(), /<title>Playground/);
  } finally {
    server.kill();
  }
}

const INSTALLS: Record<string, (folder: string) => Promise<void>> = {
  async pack(folder) {
    const archive = run(checkout, 'npm', 'pack', '--silent', '--pack-destination', scratch);
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    run(folder, 'npm', 'install', '--offline', '--no-audit', join(scratch, archive));
    assert.deepEqual(globSync('*', { cwd: join(folder, 'node_modules') }), ['loopsmith']);
    await useInstallation(folder, join(folder, 'node_modules/.bin/loopsmith'), join(folder, 'node_modules/loopsmith'));

    writeFileSync(join(folder, 'use.ts'), USE_OF_THE_API);
    run(folder, 'node', resolve('node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', 'use.ts');
    assert.equal(run(folder, 'node', '--no-warnings', 'use.js'), '6 true true');
  },

  async git(folder) {
    const url = `git+${pathToFileURL(checkout)}#${run(checkout, 'git', 'rev-parse', 'HEAD')}`;
    run(folder, 'npm', 'install', '--global', '--prefix', folder, '--install-links', '--allow-git=root', url);
    assert.deepEqual(readdirSync(join(folder, 'lib/node_modules')), ['loopsmith']);
    await useInstallation(folder, join(folder, 'bin/loopsmith'), join(folder, 'lib/node_modules/loopsmith'));
  },
};

try {
  const chosen = process.argv.slice(2);
  for (const [name, install] of Object.entries(INSTALLS)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    const folder = join(scratch, name);
    mkdirSync(folder);
    await install(folder);
    console.log(`The install from ${name} works on Node ${run(folder, 'node', '--version')}.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
