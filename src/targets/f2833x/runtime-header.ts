import { STANDARD_INCLUDES } from '../../codegen/c/listing.ts';
import { blockComment, comment, fileText, paragraphs } from '../../codegen/c/text.ts';
import type { ProjectFile } from '../../codegen/project.ts';
import { RUNTIME_CONSTANTS, type RuntimeFunction } from './runtime-calls.ts';

export const RUNTIME_HEADER = 'PS_bios.h';

export function runtimeHeader(functions: readonly RuntimeFunction[]): ProjectFile {
  const lines = paragraphs(
    blockComment([
      "The runtime calls that this project makes, declared by Loopsmith. It is not Powersim's header.",
      '',
      'No runtime comes with it: the project compiles, and links once these functions are supplied.',
      "The constants' values are Loopsmith's own, so do not link against another vendor's library.",
    ]),
    ['#ifndef PS_BIOS_H', '#define PS_BIOS_H'],
    STANDARD_INCLUDES,
    [comment("A keyword of TI's compiler only."), '#ifndef __TI_COMPILER_VERSION__', '#define interrupt', '#endif'],
    ['typedef interrupt void (*PS_Vector)(void);'],
    RUNTIME_CONSTANTS,
    ...functions.map(({ prototype, meaning }) => [comment(meaning), `${prototype};`]),
    ['#endif'],
  );
  return { path: RUNTIME_HEADER, text: fileText(lines) };
}
