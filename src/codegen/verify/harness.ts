import type { Task } from '../../compiler/control/program.ts';
import type { Variable } from '../../compiler/ir/nodes.ts';
import { fileText, functionDefinition, indent, paragraphs } from '../c/text.ts';
import type { HostAccess, ProjectFile, TaskAccess } from '../project.ts';

/** The project is compiled with these, so that its probes exist and its own `main` steps aside. */
export const HARNESS_DEFINES = ['_DEBUG', 'main=verify_firmware_main'];

const EXCHANGE = [
  'static union { uint32_t bits; int32_t integer; float real; } verify_word;',
  'static int verify_read(void) { unsigned n = 0; int got = scanf("%x", &n); verify_word.bits = n; return got == 1; }',
  'static void verify_write(void) { printf("%x\\n", (unsigned)verify_word.bits); }',
];

function wordAs({ type }: Variable): string {
  return `verify_word.${type === 'float' ? 'real' : type === 'u32' ? 'bits' : 'integer'}`;
}

function replayCase(task: Task, { inputs, run, outputs }: TaskAccess, index: number): string[] {
  const body = [
    ...task.inputs.map(({ variable }, at) => `verify_read(); ${inputs[at]} = ${wordAs(variable)};`),
    run,
    ...task.outputs.map(({ variable }, at) => `${wordAs(variable)} = ${outputs[at]}; verify_write();`),
    'break;',
  ];
  return [`case ${index}:`, ...indent(body)];
}

/** A program that reads a task's number and inputs, runs the task and prints its outputs, all as hexadecimal words. */
export function harnessFile(tasks: readonly Task[], host: HostAccess): ProjectFile {
  const cases = tasks.flatMap((task, index) => replayCase(task, host.tasks[index] as TaskAccess, index));
  const replay = ['while (verify_read()) {', ...indent(['switch (verify_word.bits) {', ...cases, '}']), '}'];
  const lines = paragraphs(
    ['#undef main', '#include <stdint.h>', '#include <stdio.h>'],
    host.declarations,
    EXCHANGE,
    functionDefinition('int main(void)', [host.start, ...replay, 'return 0;']),
  );
  // No project's own file has two dots in its name.
  return { path: 'verify.main.c', text: fileText(lines) };
}
