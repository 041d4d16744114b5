import type { Listing } from '../../../codegen/c/listing.ts';
import { typeName } from '../../../codegen/c/literals.ts';
import type { HostAccess, ProjectFile, TaskAccess } from '../../../codegen/project.ts';
import { machineType } from '../../../compiler/ir/types.ts';
import type { RegisterValue } from '../../peripheral.ts';
import { sourcesIn } from '../../sources.ts';
import type { Family } from '../families.ts';
import type { Paced } from '../pacing.ts';
import { deviceHeader } from './device-header.ts';

/** What a host build needs beside the project: the model of the chip, in place of TI's files. */
export const hostFiles = (family: Family): ProjectFile[] => [deviceHeader(family), ...sourcesIn('c2000/host')];

/** A recording does not say which of a handler's sources ran it, so they take turns. */
function raiseOneOf({ name, vectors }: Paced): string {
  if (vectors.length <= 1) return vectors[0]?.raise ?? `${name}(); verify_settle();`;
  const cases = vectors.map(({ raise }, k) => `case ${k}: ${raise} break;`);
  return `{ static unsigned turn; switch (turn++ % ${vectors.length}) { ${cases.join(' ')} } }`;
}

function taskAccess(paced: Paced, listing: Listing): TaskAccess {
  const { inputs, outputs } = paced.task;
  const places = inputs.map((_, k) => `verify_input[${k}]`);
  const feeds = inputs.map(({ reading }, k) => reading?.feed(places[k] as string) ?? `verify_set_clock(${places[k]});`);
  return {
    inputs: places,
    run: [...feeds, raiseOneOf(paced)].join(' '),
    outputs: outputs.map(({ variable, observe }) => observe ?? listing.spelling.variable(variable)),
  };
}

/** The firmware starts itself, must leave the registers as planned, and is then driven through its vectors alone. */
export function hostAccess(
  family: Family,
  paced: readonly Paced[],
  registers: readonly RegisterValue[],
  listing: Listing,
): HostAccess {
  const spell = listing.spelling.variable;
  return {
    files: hostFiles(family),
    declarations: [
      '#include "PS_device.h"',
      `int32_t verify_input[${Math.max(1, ...paced.map(({ task }) => task.inputs.length))}];`,
      ...listing.variables('output').map((v) => `extern volatile ${typeName(machineType(v.type))} ${spell(v)};`),
      ...['Initialize', ...paced.map(({ name }) => name)].map((name) => `void ${name}(void);`),
    ],
    start: [
      'Initialize(); verify_settle();',
      ...registers.map(({ name, value }) => `VERIFY_EQUAL(${name}, ${value}u);`),
      'PS_EnableIntr();',
    ].join('\n    '),
    tasks: paced.map((item) => taskAccess(item, listing)),
  };
}
