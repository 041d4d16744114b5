import { fileText, paragraphs, plainLines } from '../../../codegen/c/text.ts';
import type { ProjectFile } from '../../../codegen/project.ts';
import { compilerOptions, linkerOptions, type Recipe, vendorPaths } from './builds.ts';

/** A backslash at the end would draw the next line into the comment. */
const remark = (line: string): string => `# ${line}`.trimEnd().replace(/\\$/, '\\.');

/** For GNU make. The tools' folders are only ever quoted arguments, so they may hold spaces. */
export function makefile({ name, banner, family, builds, sources, headers }: Recipe): ProjectFile {
  const vendor = vendorPaths(family, '$(C2000WARE)');
  const demand = (variable: string, what: string): string[] => [`ifndef ${variable}`, `$(error ${what})`, 'endif'];
  const program = `$(BUILD)/${name}.out`;
  const lines = paragraphs(
    plainLines([...banner, '', 'make CGT=FOLDER C2000WARE=FOLDER [BUILD=NAME]']).map(remark),
    [`BUILD = ${builds[0].name}`, ...builds.map((build) => `OPTIONS_${build.name} = ${build.options}`)],
    [
      ...demand('CGT', "Set CGT to the folder of TI's C2000 compiler; it holds bin/cl2000"),
      ...demand('C2000WARE', 'Set C2000WARE to the folder of C2000Ware; it holds device_support'),
      ...demand('OPTIONS_$(BUILD)', `Set BUILD to one of: ${builds.map((build) => build.name).join(' ')}`),
    ],
    [`SOURCES = ${sources.join(' ')}`, `HEADERS = ${headers.join(' ')}`],
    [
      `${program}: $(SOURCES) $(HEADERS) $(BUILD).cmd Makefile | $(BUILD)`,
      `\t"$(CGT)/bin/cl2000" ${compilerOptions(family)} $(OPTIONS_$(BUILD)) \\`,
      `\t  --include_path="$(CGT)/include" --include_path="${vendor.include}" --obj_directory=$(BUILD) \\`,
      `\t  $(SOURCES) "${vendor.variables}" \\`,
      `\t  -z --search_path="$(CGT)/lib" --output_file=$@ --map_file=$(BUILD)/${name}.map \\`,
      `\t  $(BUILD).cmd "${vendor.placement}" ${linkerOptions(family)}`,
    ],
    ['$(BUILD):', '\tmkdir $(BUILD)'],
    ['.DELETE_ON_ERROR:', '.SUFFIXES:'],
  );
  return { path: 'Makefile', text: fileText(lines) };
}
