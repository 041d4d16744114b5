// Runs on `npm ci`, on `npm pack`, and on an install from git. Plain JavaScript, for whatever Node the user has.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename } from 'node:path';

// What the user asked of their own install must not apply to the commands here.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|omit|dry_run|json)$/i.test(name)),
);
// Standard output is left to `npm pack`, whose callers read the file's name from it.
const run = (command) => execSync(command, { env, stdio: ['ignore', 2, 2] });

// From git, npm packs a temporary clone. It runs no `prepack` there, and runs this script twice.
const isGitInstall = basename(process.cwd()).startsWith('git-clone');
const isPacking = isGitInstall || ['pack', 'publish'].includes(process.env.npm_command);

if (!existsSync('node_modules/esbuild')) {
  // A global install from git comes without the tools. Installing them runs this script again.
  run('npm ci --include=dev --no-audit --no-fund');
} else if (!isGitInstall || !existsSync('dist/index.html')) {
  run('npm run generate && npm run build:cli && npm run build:library');
}
if (isPacking && !(isGitInstall && existsSync('dist/index.html'))) run('npm run build');
