import { printKernel } from '../../../codegen/c/kernels.ts';
import type { Listing } from '../../../codegen/c/listing.ts';
import { fileText, functionDefinition, paragraphs } from '../../../codegen/c/text.ts';
import type { HostAccess, ProjectFile, TaskAccess } from '../../../codegen/project.ts';
import type { Control } from '../../../compiler/control/program.ts';
import { call } from '../../../compiler/ir/build.ts';
import type { Statement } from '../../../compiler/ir/nodes.ts';
import { kernelsUsed } from '../../../compiler/kernels/index.ts';
import { hostDeclarations, type Paced, taskAccess } from '../../firmware-text.ts';
import { sourcesIn } from '../../sources.ts';
import type { Platform } from '../boards.ts';
import { HOOKS, type HookName, signatureOf } from '../hooks.ts';
import { LIBRARY } from '../library.ts';
import { conversionsFor } from '../program.ts';

/** What a host build has in place of PE-OS and of the user's hooks. */

function hookStandIn(name: HookName): string[] {
  const { parameters, standIn } = HOOKS[name];
  const args = parameters.map((parameter) => parameter.split(' ')[1]);
  const key = `"${name}", ${args.filter((arg) => arg !== 'task').join(', ')}`;
  const body = standIn ?? (args.includes('task') ? `VERIFY_ATTACH(task, ${key});` : `VERIFY_RECORD(${key});`);
  return functionDefinition(signatureOf(name), [body]);
}

/** Our own functions stand in for Myway's library, so that the bits can be compared. */
function mathFile(): ProjectFile {
  const uses = Object.keys(LIBRARY).map((kernel): Statement => ({ kind: 'return', value: call(kernel, 'float') }));
  const kernels = kernelsUsed(uses, 'chip').map((kernel) => printKernel(kernel));
  return { path: 'verify.math.h', text: fileText(paragraphs(...kernels)) };
}

/** A handler reads what the task of a trigger has converted, and the recording has that only as the handler's input. */
function accessOf(paced: Paced, listing: Listing): TaskAccess {
  const { handler, inputs } = paced.task;
  const converted = inputs.map((input) => {
    const { reading } = input;
    if (!handler || !reading?.trigger) return input;
    const feed = (value: string): string => [reading.feed(value), ...conversionsFor([input], listing)].join(' ');
    return { ...input, reading: { ...reading, feed } };
  });
  return taskAccess({ ...paced, task: { ...paced.task, inputs: converted } }, listing);
}

export function hostAccess(
  platform: Platform,
  { peripherals }: Control,
  paced: readonly Paced[],
  hooks: readonly HookName[],
  listing: Listing,
): HostAccess {
  const includes = ['#include "PE_hooks.h"', '#include "verify.log.h"'];
  const expected = [...peripherals, ...paced.flatMap(({ vectors }) => vectors)].flatMap(({ registers }) => registers);
  return {
    files: [
      ...sourcesIn('myway/host/common'),
      ...sourcesIn(`myway/host/${platform.id}`),
      ...(platform.id === 'pe_expert3' ? [mathFile()] : []),
      { path: 'verify.hooks.c', text: fileText(paragraphs(includes, ...hooks.map(hookStandIn))) },
    ],
    declarations: [...includes, ...hostDeclarations(paced, listing)],
    start: [
      'Initialize();',
      ...expected.map(({ name, value }) => `VERIFY_EQUAL(${name}, ${value});`),
      'PE_EnableInterrupts();',
    ].join('\n    '),
    tasks: paced.map((item) => accessOf(item, listing)),
  };
}
