import type { Listing } from '../../codegen/c/listing.ts';
import type { Names } from '../../codegen/c/names.ts';
import { functionDefinition, indent, paragraphs, section } from '../../codegen/c/text.ts';
import { sampledBy } from '../../compiler/control/device-wiring.ts';
import type { Control, Task, TaskInput } from '../../compiler/control/program.ts';
import { runtimeCall } from '../calls.ts';
import { calls, type Paced, pace, probes, taskHeading } from '../firmware-text.ts';
import type { Vector } from '../peripheral.ts';
import { optionalNumberOf } from '../settings.ts';
import { CLOCKS_PER_MICROSECOND, type Platform, TASK_TIMERS } from './boards.ts';
import type { Conversion } from './peripherals/adc.ts';
import { madeCall, raise } from './stand-in.ts';

/** The functions of the user's own C file. No task interrupts another, since we do not know that PE-OS allows it. */

function timerVector(timer: number, periodClocks: number): Vector {
  const microseconds = periodClocks / CLOCKS_PER_MICROSECOND;
  return {
    summary: `on timer ${timer}`,
    setUp: (task) => [runtimeCall('PE_AttachTimer', timer, microseconds, task)],
    registers: [{ name: madeCall('timer#_init', timer, microseconds), value: 1, meaning: 'Its period in us.' }],
    raise: raise('timer#_init_vector', timer),
  };
}

export const paceTasks = (tasks: readonly Task[]): Paced[] => pace(tasks, TASK_TIMERS, timerVector);

export function conversionsFor(inputs: readonly TaskInput[], listing: Listing): string[] {
  const requests = inputs.map(({ reading }) => (reading as Partial<Conversion> | undefined)?.convert);
  return [...new Set(calls(requests, listing))];
}

function taskDefinition(paced: Paced, tasks: readonly Task[], listing: Listing, ending: string[]): string[] {
  const { task, name } = paced;
  const body = paragraphs(
    conversionsFor(sampledBy(task, tasks), listing),
    ...[task.receive, task.body].map(listing.statements),
    probes(task, listing),
    listing.statements(task.publish),
    ending,
  );
  return [taskHeading(paced), ...functionDefinition(`void ${name}(void)`, body)];
}

function initialize(platform: Platform, { peripherals }: Control, paced: readonly Paced[], listing: Listing): string[] {
  const boards = new Set(peripherals.flatMap(({ instance }) => optionalNumberOf(instance, 'board') ?? []));
  const usesLibrary = listing.preamble.some((line) => /return PE_Math\w+\(/.test(line));
  const periods = peripherals.flatMap(({ pacers = [] }) => pacers.map(({ periodClocks }) => periodClocks));
  const wait = `PE_Wait(${Math.ceil(Math.max(...periods) / CLOCKS_PER_MICROSECOND)});`;
  const attachments = paced.flatMap(({ name, vectors }) => vectors.flatMap(({ setUp }) => setUp(name)));
  const releases = peripherals.flatMap(({ release = [] }) => release);
  const body = paragraphs(
    [
      'PE_Init();',
      ...(usesLibrary ? ['PE_CheckLibrary();'] : []),
      ...(platform.hasBoards ? [...boards].map((board) => `PE_InitBoard(${board});`) : []),
    ],
    ...peripherals.map(({ instance, summary, setUp }) =>
      section(`${instance.name}: ${summary}`, calls(setUp, listing)),
    ),
    section('Interrupts.', calls(attachments, listing)),
    section(
      'The gates may turn on once the first commands have reached the carriers.',
      periods.length > 0 ? [wait, ...calls(releases, listing)] : [],
    ),
  );
  return functionDefinition('void Initialize(void)', body);
}

/** With no timer left, the fastest task keeps the time for the main loop. */
function main(polled: readonly Paced[], clock: string, names: Names): string[] {
  const lasts = polled.map(({ name }) => names.claim(`${name}_clock`));
  const polls = polled.flatMap(({ task, name }, k) => [
    `if (${clock} - ${lasts[k]} >= ${task.periodClocks}u) {`,
    ...indent([
      `${lasts[k]} += ${task.periodClocks}u;`,
      'PE_DisableInterrupts();',
      `${name}();`,
      'PE_EnableInterrupts();',
    ]),
    '}',
  ]);
  const starts = lasts.map((last) => `uint32_t ${last} = 0;`);
  return functionDefinition('int main(void)', [
    ...starts,
    'Initialize();',
    'PE_EnableInterrupts();',
    'for (;;) {',
    ...indent(polls),
    '}',
  ]);
}

export function programFunctions(
  platform: Platform,
  control: Control,
  paced: readonly Paced[],
  listing: Listing,
  names: Names,
): string[] {
  const polled = paced.filter(({ task, vectors }) => vectors.length === 0 && !task.handler);
  const clock = names.claim('clocks', true);
  const ending = ({ periodClocks }: Task): string[] => [
    ...(polled.length > 0 ? [`${clock} += ${periodClocks}u;`] : []),
    'PE_Watch();',
  ];
  return paragraphs(
    section("The main loop's time.", polled.length > 0 ? [`static volatile uint32_t ${clock} = 0;`] : []),
    ...paced.map((item, index) => taskDefinition(item, control.tasks, listing, index === 0 ? ending(item.task) : [])),
    initialize(platform, control, paced, listing),
    main(polled, clock, names),
  );
}
