import { blockComment, comment, fileText, indent, paragraphs } from '../../../codegen/c/text.ts';
import type { ProjectFile } from '../../../codegen/project.ts';
import type { Variant } from '../variants.ts';
import { type Build, linkerFileOf, STACK_WORDS } from './builds.ts';

/** Addresses and lengths count 16-bit words. Program and data share one memory, so all of it is page 0. */

/** The boot ROM keeps the words below this. */
const STACK_START = 0x50;
const RAM_START = 0x8000;
/** The CPU fetches ahead, and must not reach past the end of RAM. */
const PREFETCH_WORDS = 8;
/** At the top of flash: words that the security module reserves, the entry, and eight of password. */
const SECURITY_WORDS = 128;
const ENTRY_WORDS = 2;
const PASSWORD_WORDS = 8;
const RESET_VECTOR = 0x3fffc0;

const hex = (value: number): string => `0x${value.toString(16).toUpperCase().padStart(6, '0')}`;

function memory({ family: { flashEnd }, ramWords, flashWords }: Variant, { storedIn }: Build): string[] {
  const range = (name: string, origin: number, length: number): string =>
    `${name.padEnd(5)} : origin = ${hex(origin)}, length = ${hex(length)}`;
  const isFlash = storedIn === 'FLASH';
  return [
    range('BEGIN', isFlash ? flashEnd - PASSWORD_WORDS - ENTRY_WORDS : 0, ENTRY_WORDS),
    range('STACK', STACK_START, STACK_WORDS),
    range('RAM', RAM_START, ramWords - PREFETCH_WORDS),
    ...(isFlash ? [range('FLASH', flashEnd - flashWords, flashWords - SECURITY_WORDS)] : []),
    range('RESET', RESET_VECTOR, 2),
  ];
}

function sections({ storedIn, runsIn }: Build): string[] {
  const place = (name: string, where: string, more = ''): string => `${name.padEnd(9)} : > ${where}, PAGE = 0${more}`;
  const copied = (name: string, contents: string, symbols: string): string[] => [
    `${name.padEnd(9)} : ${contents}LOAD = FLASH, RUN = RAM,`,
    `            ${symbols}, PAGE = 0`,
  ];
  const code = ['.text', '.econst', '.switch'];
  return [
    place('codestart', 'BEGIN'),
    ...['startup', '.cinit', '.pinit'].map((name) => place(name, storedIn)),
    ...(storedIn === runsIn
      ? code.map((name) => place(name, storedIn))
      : copied(
          '.text',
          `{ ${code.map((name) => `*(${name})`).join(' ')} } `,
          'LOAD_START(PS_textLoad), RUN_START(PS_textRun), SIZE(PS_textWords)',
        )),
    ...(storedIn === 'RAM'
      ? [place('ramfuncs', 'RAM')]
      : copied(
          'ramfuncs',
          '',
          'LOAD_START(_RamfuncsLoadStart), LOAD_END(_RamfuncsLoadEnd), RUN_START(_RamfuncsRunStart)',
        )),
    place('.stack', 'STACK'),
    place('.ebss', 'RAM', ', RUN_START(PS_dataStart), RUN_SIZE(PS_dataWords)'),
    place('.esysmem', 'RAM'),
    place('.reset', 'RESET', ', TYPE = DSECT'),
  ];
}

export function linkerFile(variant: Variant, chip: string, build: Build): ProjectFile {
  const heading = [
    `The memory of the ${chip} for the build ${build.name}.`,
    build.summary,
    '',
    'No range here covers the passwords at the top of flash. Leave it so: wrong ones lock the chip, and zeros for good.',
  ];
  const nothingToCopy = [
    comment('PS_start.asm has no code to copy.'),
    'PS_textLoad = 0;',
    'PS_textRun = 0;',
    'PS_textWords = 0;',
  ];
  const lines = paragraphs(
    blockComment(heading),
    ['MEMORY', '{', 'PAGE 0:', ...indent(memory(variant, build)), '}'],
    ['SECTIONS', '{', ...indent(sections(build)), '}'],
    build.storedIn === build.runsIn ? nothingToCopy : [],
  );
  return { path: linkerFileOf(build), text: fileText(lines) };
}
