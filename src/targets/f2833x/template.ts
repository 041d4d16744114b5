import { printCall } from '../../codegen/c/expressions.ts';
import { type Listing, makeListing } from '../../codegen/c/listing.ts';
import { Names } from '../../codegen/c/names.ts';
import {
  blockComment,
  comment,
  fileText,
  functionDefinition,
  indent,
  paragraphs,
  section,
} from '../../codegen/c/text.ts';
import type { Project, Source, Template } from '../../codegen/project.ts';
import type { Task } from '../../compiler/control/program.ts';
import type { RuntimeCall, Statement } from '../../compiler/ir/nodes.ts';
import { variablesRead } from '../../compiler/ir/walk.ts';
import { type Diagnostic, note } from '../../language/diagnostic.ts';
import type { Peripheral } from '../peripheral.ts';
import { describeHertz } from '../quantities.ts';
import { type Paced, paceTasks, timerSetUp } from './pacing.ts';
import { RUNTIME_CONSTANTS, runtimeFunctions } from './runtime-calls.ts';
import { RUNTIME_HEADER, runtimeHeader } from './runtime-header.ts';
import { SPECS, type Spec } from './spec.ts';
import { standIn } from './stand-in.ts';

const NO_RUNTIME = `The PS_* runtime is not included: ${RUNTIME_HEADER} only declares it. None of this has run on a chip.`;
const [ENABLE, DISABLE] = ['PS_EnableIntr();', 'PS_DisableIntr();'];

const signature = ({ name, acknowledge }: Paced): string => `${acknowledge ? 'interrupt ' : ''}void ${name}(void)`;
const calls = (list: readonly RuntimeCall[], { spelling }: Listing): string[] =>
  list.map((call) => `${printCall(call, spelling)};`);

function probes({ body, publish, report }: Task, listing: Listing): string[] {
  if (report.length === 0) return [];
  const used = variablesRead([...body, ...publish], 'chip');
  const unused = [...variablesRead(report, 'chip')].filter((variable) => !used.has(variable));
  const otherwise = unused.map((variable) => `(void)${listing.spelling.variable(variable)};`);
  return [
    '#ifdef _DEBUG',
    ...listing.statements(report),
    ...(unused.length > 0 ? ['#else', ...otherwise] : []),
    '#endif',
  ];
}

/** An interrupt starts with others held off. All but the fastest task admit them while they compute. */
function taskDefinition(paced: Paced, isFastest: boolean, listing: Listing): string[] {
  const { task, acknowledge, source } = paced;
  const guarded = (part: readonly Statement[]): string[] =>
    part.length > 0 ? [DISABLE, ...listing.statements(part), ENABLE] : [];
  const [enable, disable] = isFastest ? [[], []] : [[ENABLE], [DISABLE]];
  const opening = acknowledge ? [...listing.statements(task.receive), ...enable] : guarded(task.receive);
  const closing = acknowledge
    ? [...disable, ...listing.statements(task.publish), ...calls([acknowledge], listing)]
    : guarded(task.publish);
  const body = paragraphs(opening, listing.statements(task.body), probes(task, listing), closing);
  return [comment(`${describeHertz(task.rateHz)}, ${source}.`), ...functionDefinition(signature(paced), body)];
}

function initialize(
  spec: Spec,
  peripherals: readonly Peripheral[],
  paced: readonly Paced[],
  listing: Listing,
): string[] {
  const taskOf = (peripheral: Peripheral): string | undefined =>
    paced.find(({ task }) => task.pacedBy === peripheral)?.name;
  const body = paragraphs(
    [
      `PS_SysInit(${spec.oscillatorMegahertz}, ${spec.pllMultiplier}); ${comment(describeHertz(spec.clockHz))}`,
      'PS_StartStopPwmClock(0);',
      'PS_InitTimer(0, 0xffffffff);',
    ],
    ...peripherals.map((item) =>
      section(`${item.instance.name}: ${item.summary}`, calls(item.setUp(taskOf(item)), listing)),
    ),
    calls(
      paced.flatMap((item) => timerSetUp(item, spec)),
      listing,
    ),
    ['PS_StartStopPwmClock(1);'],
  );
  return functionDefinition('void Initialize(void)', body);
}

function main(paced: readonly Paced[], names: Names): string[] {
  const polled = paced
    .filter(({ acknowledge }) => !acknowledge)
    .map((item) => ({ ...item, last: names.claim(`${item.name}_clock`) }));
  const polls = polled.flatMap(({ task, name, last }) => [
    `if (PS_GetSysTimer() - ${last} >= ${task.periodClocks}u) {`,
    ...indent([`${last} += ${task.periodClocks}u;`, `${name}();`]),
    '}',
  ]);
  const clocks = polled.map(({ last }) => `uint32_t ${last} = PS_GetSysTimer();`);
  const body = ['Initialize();', ENABLE, 'PS_EnableDbgm();', ...clocks, 'for (;;) {', ...indent(polls), '}'];
  return functionDefinition('int main(void)', body);
}

function write(
  spec: Spec,
  { design, control }: Source,
  name: string,
  banner: readonly string[],
  diagnostics: Diagnostic[],
): Project {
  const paced = paceTasks(control.tasks);
  const enumerators = RUNTIME_CONSTANTS.flatMap((line) => line.match(/\w+/g) ?? []);
  const names = new Names(['Initialize', ...paced.map((item) => item.name), ...enumerators]);
  const listing = makeListing(control, names, (probe) => names.claim(`fGbl${probe.name}`, true));
  const probeLines = listing.define('volatile', listing.variables('output'));
  const code = paragraphs(
    paced.map((item) => `${signature(item)};`),
    listing.preamble,
    probeLines.length > 0 ? ['#ifdef _DEBUG', ...section('Probes, for the debugger.', probeLines), '#endif'] : [],
    ...paced.map((item, index) => taskDefinition(item, index === 0, listing)),
    initialize(spec, control.peripherals, paced, listing),
    main(paced, names),
  );
  const functions = runtimeFunctions(new Set(code.join('\n').match(/\bPS_\w+(?=\()/g)));
  const source = paragraphs(blockComment([...banner, '', NO_RUNTIME]), [`#include "${RUNTIME_HEADER}"`], code);
  const hint = `Supply the functions of ${RUNTIME_HEADER}, or use \`target none\` for C that needs no runtime.`;
  diagnostics.push(note('runtime-not-included', design.target.span, NO_RUNTIME, hint));
  return {
    files: [{ path: `${name}.c`, text: fileText(source) }, runtimeHeader(functions)],
    host: () => standIn(paced, functions, listing),
  };
}

export const F2833X_TEMPLATES = Object.fromEntries(
  Object.entries(SPECS).map(([id, spec]): [string, Template] => [
    id,
    { isFirmware: true, write: (...args) => write(spec, ...args) },
  ]),
);
