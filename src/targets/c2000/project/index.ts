import type { Overview } from '../../../codegen/overview.ts';
import type { ProjectFile } from '../../../codegen/project.ts';
import type { TargetChoice } from '../../../compiler/design.ts';
import { sourcesIn } from '../../sources.ts';
import type { Variant } from '../variants.ts';
import { BUILDS, type Build, type Recipe } from './builds.ts';
import { linkerFile } from './linker-file.ts';
import { makefile } from './makefile.ts';
import { projectSpec } from './project-spec.ts';
import { readme } from './readme.ts';

interface Program extends Pick<Recipe, 'name' | 'banner'> {
  readonly code: readonly ProjectFile[];
  readonly overview: Required<Overview>;
}

/** What TI's tools need beside the C, and the README. */
export function buildFiles(variant: Variant, target: TargetChoice, program: Program): ProjectFile[] {
  const startUp = sourcesIn('c2000/project');
  const paths = [...program.code, ...startUp].map(({ path }) => path);
  const chosen = BUILDS.find(({ name }) => name === target.build) ?? (BUILDS[0] as Build);
  const recipe: Recipe = {
    name: program.name,
    banner: program.banner,
    chip: target.id.toUpperCase(),
    family: variant.family,
    builds: [chosen, ...BUILDS.filter((build) => build !== chosen)],
    sources: paths.filter((path) => !path.endsWith('.h')),
    headers: paths.filter((path) => path.endsWith('.h')),
  };
  return [
    ...startUp,
    ...BUILDS.map((build) => linkerFile(variant, recipe.chip, build)),
    projectSpec(recipe),
    makefile(recipe),
    readme(recipe, program.overview),
  ];
}
