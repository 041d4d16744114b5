import { fileText, indent, paragraphs, plainLines } from '../../../codegen/c/text.ts';
import { markdownTable, type Overview, pinTable, taskTable } from '../../../codegen/overview.ts';
import type { ProjectFile } from '../../../codegen/project.ts';
import { describeHertz } from '../../quantities.ts';
import type { Recipe } from './builds.ts';

export function readme({ name, banner, chip, builds }: Recipe, overview: Required<Overview>): ProjectFile {
  const [chosen] = builds;
  const lines = paragraphs(
    [`# \`${name}\` on the TMS320${chip}`],
    indent(plainLines(banner)),
    [
      "**Nothing here has run on a chip, or been through TI's tools.** Check every gate signal with the power stage",
      'disconnected. The board must hold its gate drivers off from reset. A halted debugger leaves the PWM running.',
    ],
    ['## Pins'],
    markdownTable(pinTable(overview)),
    ['## Tasks'],
    [
      `The CPU runs at ${describeHertz(overview.clockHz)}. Each task must end well within its period: nothing detects an overrun.`,
    ],
    markdownTable(taskTable(overview)),
    ['## Building'],
    [
      `You need TI's C2000 compiler and C2000Ware, both free of charge. The design asks for the build \`${chosen.name}\`.`,
    ],
    markdownTable({
      title: 'Builds',
      headings: ['Build', 'What it is'],
      rows: builds.map((build) => [build.name, build.summary]),
    }),
    [
      'In Code Composer Studio:',
      '',
      `1. Choose Project, Import CCS Projects, and pick \`${name}.projectspec\` in this folder. Keep the folder outside the`,
      '   workspace, and where it is: the project links to its files.',
      `2. Under Project, Build Configurations, make \`${chosen.name}\` active, and build.`,
      "3. In the project's properties choose your debug probe as the connection, and start a debug session.",
      '',
      'Or with GNU make:',
      '',
      `    make CGT=/path/to/ti-cgt-c2000 C2000WARE=/path/to/C2000Ware BUILD=${chosen.name}`,
      '',
      `Then load \`${chosen.name}/${name}.out\`. For a flash build, set the boot pins to start from flash. If the linker finds`,
      'no room, use `flash_release`. Its warning that the entry point is not `_c_int00` is expected.',
      '',
      'No build writes to the password locations, so the chip stays unlocked.',
    ],
    ['## Files'],
    [
      `\`${name}.c\` is the design. The \`PS_*\` files are the runtime, under the MIT licence. Each build has its \`.cmd\` file.`,
      '`loopsmith gen` stops before it would overwrite a file that you have changed.',
    ],
  );
  return { path: 'README.md', text: fileText(lines) };
}
