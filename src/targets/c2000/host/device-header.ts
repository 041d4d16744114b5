import { blockComment, fileText, indent, paragraphs } from '../../../codegen/c/text.ts';
import type { ProjectFile } from '../../../codegen/project.ts';
import type { Family } from '../families.ts';
import { type RegisterBlock, registerBlocks } from './registers.ts';

export interface Register {
  readonly name: string;
  readonly width: 16 | 32;
  readonly isProtected: boolean;
  readonly access: 'plain' | 'bit' | 'half';
  readonly fields: readonly { readonly name: string; readonly lsb: number; readonly width: number }[];
}

export function readRegisterLine(line: string): Register {
  const [head = '', ...words] = line.trim().split(/\s+/);
  const fields = words.flatMap((word) => {
    const [, name, lsb, width = 1] = /^(\w+)@(\d+)(?::(\d+))?$/.exec(word) ?? [];
    return name ? [{ name, lsb: Number(lsb), width: Number(width) }] : [];
  });
  return {
    name: head.replace(/^!|\/32$/g, ''),
    width: head.endsWith('/32') ? 32 : 16,
    isProtected: head.startsWith('!'),
    access: words.length === 0 ? 'plain' : words[0] === 'half' ? 'half' : 'bit',
    fields: fields.sort((a, b) => a.lsb - b.lsb),
  };
}

/** Reading one of these takes a word from a FIFO. It is an array of one, and a macro makes its index call the model. */
const isReadFromFifo = (name: string): boolean => name.endsWith('RXBUF');

function member({ name: bare, width, access, fields }: Register): string {
  const name = isReadFromFifo(bare) ? `${bare}[1]` : bare;
  // Every 16-bit word may be sent, so the model marks a transmit buffer as unwritten with a wider value.
  const word = `uint${bare.endsWith('TXBUF') ? 32 : width}_t`;
  if (access === 'plain') return `${word} ${name};`;
  const bits = fields.map((field, k) => {
    const before = fields[k - 1];
    const gap = field.lsb - (before ? before.lsb + before.width : 0);
    return `${gap > 0 ? `${word} : ${gap}; ` : ''}${word} ${field.name} : ${field.width};`;
  });
  return `union { ${word} all; ${bits.length > 0 ? `struct { ${bits.join(' ')} } ${access}; ` : ''}} ${name};`;
}

/** Each use of an instance's name first lets the model act on the writes before it, and checks the clock's gate. */
function declarations({ type, instances, registers }: RegisterBlock): string[] {
  return [
    `struct ${type} {`,
    ...indent(registers.map(readRegisterLine).map(member)),
    '};',
    ...registers
      .map((line) => readRegisterLine(line).name)
      .filter(isReadFromFifo)
      .map((name) => `#define ${name} ${name}[verify_pop_${name}()]`),
    ...Object.entries(instances).flatMap(([name, gate]) => [
      `VERIFY_STORAGE volatile struct ${type} verify_${name};`,
      `#define ${name} (*(verify_touch("${name}", ${gate ? `verify_SysCtrlRegs.${gate}` : 1}), &verify_${name}))`,
    ]),
  ];
}

/** Takes the place, and the name, of TI's header. */
export function deviceHeader(family: Family): ProjectFile {
  const blocks = registerBlocks(family);
  const guarded = blocks.flatMap(({ instances, registers }) =>
    Object.keys(instances).flatMap((name) =>
      registers
        .map(readRegisterLine)
        .flatMap((item) =>
          item.isProtected ? `X(${name}, ${item.name}${item.access === 'plain' ? '' : '.all'})` : [],
        ),
    ),
  );
  const text = paragraphs(
    blockComment([
      `Loopsmith's model of the registers of the ${family.name}, for a build on the host. It is not TI's header.`,
    ]),
    ['#include "verify.chip.h"'],
    ...blocks.map(declarations),
    [`#define VERIFY_EACH_PROTECTED(X) ${guarded.join(' ')}`],
  );
  return { path: `DSP${family.name.slice(1)}_Device.h`, text: fileText(text) };
}
