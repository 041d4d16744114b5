import { blockComment, comment, fileText, paragraphs } from '../../codegen/c/text.ts';
import type { ProjectFile } from '../../codegen/project.ts';
import { sourcesIn } from '../sources.ts';
import { unitNamesFile } from './unit-names.ts';
import type { Variant } from './variants.ts';

function configFile({ family, adcWindow }: Variant, usesFloat: boolean, usesSpi: boolean): ProjectFile {
  const lines = paragraphs(
    blockComment(['Part of PS_bios.h: what the runtime must know of the chip.']),
    ['#ifndef PS_CONFIG_H', '#define PS_CONFIG_H'],
    (['F2833x', 'F2803x'] as const).map((name) => `#define PS_${name.toUpperCase()} ${Number(name === family.name)}`),
    [comment('With 0, the calls that use floating point are left out.'), `#define PS_FLOAT ${Number(usesFloat)}`],
    [
      comment("With 0, the SPI is left out. TI's linker keeps every interrupt function, and all that it calls."),
      `#define PS_SPI ${Number(usesSpi)}`,
    ],
    [comment("The converter's sample window, in its own clocks."), `#define PS_ADC_WINDOW ${adcWindow}`],
    ['#endif'],
  );
  return { path: 'PS_config.h', text: fileText(lines) };
}

/** The whole runtime, whatever the program uses of it, so that it also serves programs from elsewhere. */
export function runtimeFiles(variant: Variant, usesFloat: boolean, usesSpi = true): ProjectFile[] {
  return [...sourcesIn('c2000/runtime'), configFile(variant, usesFloat, usesSpi), unitNamesFile()];
}

/** The names that the runtime's headers take from the user's program. */
export function runtimeNames(files: readonly ProjectFile[]): string[] {
  const header = files.find(({ path }) => path === 'PS_bios.h')?.text ?? '';
  return [...header.matchAll(/\benum \{([^}]*)\}/g)].flatMap(([, list = '']) => list.match(/[A-Za-z]\w+/g) ?? []);
}
