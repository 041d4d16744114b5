import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FLAGS } from '../../src/cli/host-compiler.ts';
import { writeProject } from '../../src/codegen/index.ts';
import { compile } from '../../src/compiler/index.ts';

/** A board on the host: a circuit's whole firmware, with the SCI's receive pin on stdin and its transmit pin on stdout. */

function board(host, tasks, characterClocks) {
  const runs = tasks.map(({ periodClocks, handler }, k) =>
    handler ? '' : `{ static double due; for (; due <= now; due += ${periodClocks}) { ${host.tasks[k].run} } }`,
  );
  return `#undef main
    #define _POSIX_C_SOURCE 200809L
    #include <poll.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include <unistd.h>
    ${host.declarations.join('\n')}
    int main(int count, char **words) {
      const long burst = count > 1 ? atol(words[1]) : 0;
      long passed = 0;
      ${host.start}
      for (double now = 0;; now += ${characterClocks}) {
        struct pollfd line = { 0, POLLIN, 0 };
        unsigned char byte;
        const int pauses = burst > 0 && ++passed % burst == 0;
        if (pauses) fflush(stdout);
        if (burst == 0 || poll(&line, 1, pauses) > 0) {
          if (read(0, &byte, 1) != 1) return 0;
          verify_sci_give(byte);
        }
        ${runs.join('\n')}
        for (int pass = 0; pass < 3; pass++) PS_ServeSciMonitor();
        const int sent = verify_sci_take();
        if (sent >= 0) putchar(sent);
      }
    }\n`;
}

/**
 * Gives the path of a program that ends when its stdin does. Converters and pins read 0, and handlers never run.
 *
 * With no argument, each byte on stdin is one character's time, so a run can be repeated exactly: send zeros to wait.
 * With an argument N it runs freely, and pauses for a millisecond after every N characters' time.
 */
export function buildSciFirmware(source, compiler) {
  const { circuit, diagnostics } = compile(source);
  const project = circuit && writeProject(circuit, {}, diagnostics);
  if (!project) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  const { tasks, peripherals, boundary } = circuit.control;
  const { params } = peripherals.find(({ instance }) => instance.schema.id === 'sci_config').instance;
  const bits = params.get('parity').value === 'none' ? 10 : 11;
  const host = project.host();
  const main = { path: 'board.main.c', text: board(host, tasks, (bits * boundary.clockHz) / params.get('baud').value) };
  const cwd = mkdtempSync(join(tmpdir(), 'loopsmith-'));
  const files = [...project.files, ...host.files, main];
  for (const { path, text } of files) writeFileSync(join(cwd, path), text);
  const sources = files.map(({ path }) => path).filter((path) => path.endsWith('.c'));
  execFileSync(compiler, [...FLAGS, '-O0', ...sources, '-o', 'board.exe'], { cwd });
  return { program: join(cwd, 'board.exe'), remove: () => rmSync(cwd, { recursive: true, force: true }) };
}
