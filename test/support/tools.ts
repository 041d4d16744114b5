import { test } from 'vitest';
import { findProgram } from '../../src/cli/find-program.ts';
import { findCCompiler, INSTALL_A_COMPILER } from '../../src/cli/host-compiler.ts';

/** Programs that some tests need. Without one they skip and say what to install; in CI they fail instead. */

export const C_COMPILER = { path: findCCompiler(), advice: `No C compiler was found. ${INSTALL_A_COMPILER}` };

export const CLANG = {
  path: findProgram(process.env.CLANG ? [process.env.CLANG] : ['clang']),
  advice: 'The check for a 16-bit int needs Clang. Install it, or set CLANG to its path.',
};

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
export const CHROMIUM = {
  path: findProgram(process.env.CHROMIUM ? [process.env.CHROMIUM] : BROWSERS),
  advice: 'No browser was found. Install Chromium or Chrome, or set CHROMIUM to its path.',
};

/** The tool's path. `skip` is that of the test's context. */
export function need({ path, advice }, skip) {
  if (path) return path;
  if (process.env.CI === 'true') throw new Error(advice);
  return skip(advice);
}

/** A test whose body gets the tool's path. */
export function testWith(tool, title, body) {
  test(title, ({ skip }) => body(need(tool, skip)));
}
