import { fileText, indent, plainLines } from '../../../codegen/c/text.ts';
import type { ProjectFile } from '../../../codegen/project.ts';
import { compilerOptions, linkerFileOf, linkerOptions, type Recipe, vendorPaths } from './builds.ts';

/** Any later version of the compiler that Code Composer has is taken in its place. */
const COMPILER_VERSION = '22.6.0.LTS';

const variable = (name: string): string => `\${${name}}`;

function attributes(values: Readonly<Record<string, string>>): string {
  const escaped = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return Object.entries(values)
    .map(([key, value]) => `${key}="${escaped(value)}"`)
    .join(' ');
}

/** Files are linked and not copied, so that Code Composer never builds an older design than the one last generated. */
export function projectSpec({ name, banner, chip, family, builds, sources, headers }: Recipe): ProjectFile {
  const vendor = vendorPaths(family, variable('COM_TI_C2000WARE_INSTALL_DIR'));
  const tools = variable('CG_TOOL_ROOT');
  const project = attributes({
    name,
    description: plainLines(banner).filter(Boolean).join(' '),
    device: `TMS320${chip}`,
    cgtVersion: COMPILER_VERSION,
    products: 'C2000WARE',
    outputFormat: 'COFF',
    launchWizard: 'False',
    linkerCommandFile: '',
  });
  const configurations = builds.map((build) => ({
    name: build.name,
    compilerBuildOptions: `${compilerOptions(family)} ${build.options} -I${tools}/include -I${vendor.include}`,
    linkerBuildOptions: `-i${tools}/lib ${linkerOptions(family)}`,
  }));
  const files = [
    ...[...sources, ...headers, vendor.variables, vendor.placement].map((path) => ({ path })),
    ...builds.map((build) => ({ path: linkerFileOf(build), applicableConfigurations: build.name })),
  ];
  const contents = [
    ...configurations.map((configuration) => `<configuration ${attributes(configuration)} />`),
    ...files.map((file) => `<file ${attributes({ action: 'link', ...file, targetDirectory: '.' })} />`),
  ];
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<projectSpec>',
    ...indent([`<project ${project}>`, ...indent(contents), '</project>']),
    '</projectSpec>',
  ];
  return { path: `${name}.projectspec`, text: fileText(lines) };
}
