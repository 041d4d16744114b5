import type { Listing } from '../../../codegen/c/listing.ts';
import type { HostAccess, ProjectFile } from '../../../codegen/project.ts';
import { hostDeclarations, taskAccess } from '../../firmware-text.ts';
import type { Peripheral } from '../../peripheral.ts';
import { sourcesIn } from '../../sources.ts';
import type { Family } from '../families.ts';
import type { Firmware } from '../firmware.ts';
import { deviceHeader } from './device-header.ts';

/** What a host build needs beside the project: the model of the chip, in place of TI's files. */
export const hostFiles = (family: Family): ProjectFile[] => [deviceHeader(family), ...sourcesIn('c2000/host')];

/** The firmware starts itself, must leave the registers as planned, and is then driven through its vectors alone. */
export function hostAccess(
  family: Family,
  { paced, registers }: Firmware,
  peripherals: readonly Peripheral[],
  listing: Listing,
): HostAccess {
  const models = peripherals.flatMap(({ host }) => host ?? []);
  return {
    files: hostFiles(family),
    declarations: ['#include "PS_device.h"', ...hostDeclarations(paced, listing)],
    start: [
      ...models.flatMap(({ before }) => before),
      'Initialize(); verify_settle();',
      ...registers.map(({ name, value }) => `VERIFY_EQUAL(${name}, ${value}u);`),
      'PS_EnableIntr();',
    ].join('\n    '),
    tasks: paced
      .map((item) => taskAccess(item, listing))
      .map((task) => ({ ...task, run: [task.run, ...models.map(({ afterTask }) => afterTask)].join(' ') })),
  };
}
