import { makeListing } from '../../codegen/c/listing.ts';
import { Names } from '../../codegen/c/names.ts';
import { blockComment, fileText, paragraphs } from '../../codegen/c/text.ts';
import type { Project, ProjectFile, Source, Template } from '../../codegen/project.ts';
import { type Diagnostic, note, type Span, warning } from '../../language/diagnostic.ts';
import { probeDefinitions } from '../firmware-text.ts';
import { sourcesIn } from '../sources.ts';
import { forEachPlatform, type Platform } from './boards.ts';
import { HOOKS, type HookName, hooksCalledIn, signatureOf } from './hooks.ts';
import { hostAccess } from './host/access.ts';
import { LIBRARY } from './library.ts';
import { overviewOf } from './overview.ts';
import { paceTasks, programFunctions } from './program.ts';

const UNTRIED =
  'This program has never met PE-OS or a board. Check the gate signals and every scale before applying power.';

function hooksHeader(hooks: readonly HookName[]): ProjectFile {
  const opening =
    hooks.length > 0
      ? [
          'The hooks that this program needs. It does not link until you define each of them.',
          'Put them in a file of your own, which generating again leaves alone.',
        ]
      : ['This program needs no hooks.'];
  const lines = paragraphs(
    blockComment(opening),
    ['#ifndef PE_HOOKS_H', '#define PE_HOOKS_H'],
    ['#include "PE_board.h"'],
    ...hooks.map((name) => [...blockComment(HOOKS[name].contract.split(/(?<=\.) (?=[A-Z])/)), `${signatureOf(name)};`]),
    ['#endif'],
  );
  return { path: 'PE_hooks.h', text: fileText(lines) };
}

function adapterFiles({ id }: Platform, view: string | undefined): ProjectFile[] {
  const withView = (text: string): string => (view ? text.replace(/(?<=#define PE_VIEW )\d/, view) : text);
  return sourcesIn(`myway/adapter/${id}`).map(({ path, text }) => ({ path, text: withView(text) }));
}

function hookWarning(name: HookName, span: Span): Diagnostic {
  const message = `The project does not link until you write the hook \`${signatureOf(name)}\`.`;
  return warning('hook-needed', span, message, HOOKS[name].contract);
}

function write(
  platform: Platform,
  source: Source,
  name: string,
  banner: readonly string[],
  diagnostics: Diagnostic[],
): Project {
  const { design, control } = source;
  const { span, pe_view: view } = design.target;
  const isExpert = platform.id === 'pe_expert3';
  const paced = paceTasks(control.tasks);
  const names = new Names(['Initialize', ...paced.map((item) => item.name)]);
  const listing = makeListing(
    control,
    names,
    (probe) => names.claim(`fGbl${probe.name}`, true),
    isExpert ? LIBRARY : {},
  );
  const text = fileText(
    paragraphs(
      blockComment([...banner, '', UNTRIED]),
      ['#include "PE_board.h"', '#include "PE_hooks.h"'],
      listing.preamble,
      probeDefinitions(listing),
      programFunctions(platform, control, paced, listing, names),
    ),
  );
  const hooks = hooksCalledIn(text);
  diagnostics.push(...hooks.map((hook) => hookWarning(hook, span)));
  if (text.includes('PE_CheckLibrary();')) {
    const message = "The C takes its mathematics from Myway's library, whose last bits may differ from the simulation.";
    diagnostics.push(note('vendor-math', span, message, '`verify` puts our own functions in its place.'));
  }
  return {
    files: [{ path: `${name}.c`, text }, hooksHeader(hooks), ...adapterFiles(platform, view)],
    overview: overviewOf(control, paced),
    host: () => hostAccess(platform, control, paced, hooks, listing),
  };
}

export const MYWAY_TEMPLATES = forEachPlatform(
  (platform): Template => ({ isFirmware: true, write: (...args) => write(platform, ...args) }),
);
