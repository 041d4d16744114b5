import { makeListing } from '../../codegen/c/listing.ts';
import { Names } from '../../codegen/c/names.ts';
import { blockComment, fileText, paragraphs } from '../../codegen/c/text.ts';
import type { Project, Source, Template } from '../../codegen/project.ts';
import { type Diagnostic, warning } from '../../language/diagnostic.ts';
import { probeDefinitions } from '../firmware-text.ts';
import { overviewOf, planFirmware } from './firmware.ts';
import { hostAccess } from './host/access.ts';
import { entryNames, programFunctions } from './program.ts';
import { buildFiles } from './project/index.ts';
import { runtimeFiles, runtimeNames } from './runtime-files.ts';
import { forEachVariant, type Variant } from './variants.ts';

const UNTRIED = 'Neither this program nor its runtime has run on a chip. Check the gate signals before applying power.';

function write(
  variant: Variant,
  source: Source,
  name: string,
  banner: readonly string[],
  diagnostics: Diagnostic[],
): Project {
  const { design, control } = source;
  const { family } = variant;
  const usesFloat = (design.target.type ?? family.defaultType) === 'float';
  if (usesFloat && !family.hasFloatUnit) {
    const message = `The ${family.name} has no floating-point unit, so each operation is a slow library call.`;
    diagnostics.push(
      warning('no-float-unit', design.target.span, message, 'Use an IQ `type`, or check that the tasks end in time.'),
    );
  }
  const firmware = planFirmware(source, variant);
  const usesSpi = control.peripherals.some(({ setUp }) => setUp.some((call) => call.name === 'PS_InitSpi'));
  const runtime = runtimeFiles(variant, usesFloat, usesSpi);
  const taskNames = firmware.paced.flatMap((item) => [item.name, ...entryNames(item)]);
  const names = new Names(['Initialize', ...taskNames, ...runtimeNames(runtime)]);
  const listing = makeListing(control, names, (probe) => names.claim(`fGbl${probe.name}`, true));
  const lines = paragraphs(
    blockComment([...banner, '', UNTRIED]),
    ['#include "PS_bios.h"'],
    listing.preamble,
    probeDefinitions(listing),
    programFunctions(firmware, control.peripherals, listing, names),
  );
  const code = [{ path: `${name}.c`, text: fileText(lines) }, ...runtime];
  const overview = overviewOf(firmware, variant, design.target);
  return {
    files: [...code, ...buildFiles(variant, design.target, { name, banner, code, overview })],
    overview,
    host: () => hostAccess(family, firmware, control.peripherals, listing),
  };
}

export const C2000_TEMPLATES = forEachVariant(
  (variant): Template => ({ isFirmware: true, write: (...args) => write(variant, ...args) }),
);
