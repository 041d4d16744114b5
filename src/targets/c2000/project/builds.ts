import type { Family } from '../families.ts';

/** The four builds and the options of TI's tools, for the makefile and the Code Composer project alike. */

export interface Build {
  readonly name: string;
  readonly summary: string;
  readonly storedIn: 'RAM' | 'FLASH';
  readonly runsIn: 'RAM' | 'FLASH';
  readonly options: string;
}

export const BUILDS: readonly Build[] = [
  {
    name: 'ram_debug',
    summary: 'Loaded into RAM by the debugger. Probes are variables. Not optimised, so tasks take longer.',
    storedIn: 'RAM',
    runsIn: 'RAM',
    options: '--opt_level=off --define=_DEBUG',
  },
  {
    name: 'ram_release',
    summary: 'Loaded into RAM by the debugger, and optimised.',
    storedIn: 'RAM',
    runsIn: 'RAM',
    options: '--opt_level=2',
  },
  {
    name: 'flash_release',
    summary: 'Starts at power-up and runs from flash, which is slower and has the most room.',
    storedIn: 'FLASH',
    runsIn: 'FLASH',
    options: '--opt_level=2 --define=PS_FLASH',
  },
  {
    name: 'flash_ram_release',
    summary: 'Starts at power-up, and copies itself from flash to RAM.',
    storedIn: 'FLASH',
    runsIn: 'RAM',
    options: '--opt_level=2 --define=PS_FLASH',
  },
];

export const STACK_WORDS = 0x7b0;

export const linkerFileOf = ({ name }: Build): string => `${name}.cmd`;

/** Floating point stays in the order written, as it is simulated. A section for each function lets unused ones drop out. */
export const compilerOptions = ({ hasFloatUnit }: Family): string =>
  `-v28 -ml -mt${hasFloatUnit ? ' --float_support=fpu32' : ''} --abi=coffabi --c99 --fp_mode=strict --fp_reassoc=off --gen_func_subsections=on -g --diag_warning=225`;

export const linkerOptions = ({ hasFloatUnit }: Family): string =>
  `--rom_model --entry_point=code_start --stack_size=0x${STACK_WORDS.toString(16)} --warn_sections --reread_libs -lrts2800_${hasFloatUnit ? 'fpu32' : 'ml'}.lib`;

/** What the project takes from C2000Ware, which lies at `root`. */
export function vendorPaths({ name }: Family, root: string): Record<'include' | 'variables' | 'placement', string> {
  const [folder, stem] = [`${root}/device_support/${name.toLowerCase()}/headers`, `DSP${name.slice(1)}`];
  return {
    include: `${folder}/include`,
    variables: `${folder}/source/${stem}_GlobalVariableDefs.c`,
    placement: `${folder}/cmd/${stem}_Headers_nonBIOS.cmd`,
  };
}

/** What each file that describes the project needs to know. */
export interface Recipe {
  /** Only letters, digits, `_` and `-`. */
  readonly name: string;
  /** Any text. */
  readonly banner: readonly string[];
  /** Such as `F28335`. */
  readonly chip: string;
  readonly family: Family;
  /** The chosen one comes first. */
  readonly builds: readonly [Build, ...Build[]];
  readonly sources: readonly string[];
  readonly headers: readonly string[];
}
