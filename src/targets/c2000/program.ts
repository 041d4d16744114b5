import type { Listing } from '../../codegen/c/listing.ts';
import type { Names } from '../../codegen/c/names.ts';
import { comment, functionDefinition, indent, paragraphs, section } from '../../codegen/c/text.ts';
import type { Statement } from '../../compiler/ir/nodes.ts';
import { calls, probes, taskHeading } from '../firmware-text.ts';
import type { Peripheral, Vector } from '../peripheral.ts';
import { describeHertz } from '../quantities.ts';
import type { Firmware } from './firmware.ts';
import type { Paced } from './pacing.ts';

/** The functions of the user's own C file: the tasks, `Initialize` and `main`. */

const [ENABLE, DISABLE] = ['PS_EnableIntr();', 'PS_DisableIntr();'];

/** A handler with several sources is a plain function, which one small interrupt function for each source calls. */
export const entryNames = ({ name, vectors }: Paced): string[] =>
  vectors.map((_, k) => (vectors.length > 1 ? `${name}_source${k + 1}` : name));

/** The CPU has no priorities once an interrupt runs, so a task masks the lines that only slower tasks use. */
function admission(own: Paced, all: readonly Paced[]): string {
  const isSlower = ({ task }: Paced): boolean => !task.handler && task.rateHz < own.task.rateHz;
  const maskOf = (items: readonly Paced[]): number =>
    items.flatMap(({ vectors }) => vectors).reduce((mask, { cpuLine }) => mask | (cpuLine ? 1 << (cpuLine - 1) : 0), 0);
  const mask = maskOf(all.filter(isSlower)) & ~maskOf(all.filter((item) => !isSlower(item)));
  return mask ? `PS_EnableIntrExcept(0x${mask.toString(16).toUpperCase()}u); ${comment('Slower tasks wait.')}` : ENABLE;
}

/** An interrupt starts with others held off. Handlers and the fastest task keep it so; the rest admit them meanwhile. */
function taskBody(paced: Paced, all: readonly Paced[], listing: Listing): string[] {
  const { task, vectors } = paced;
  const guarded = (part: readonly Statement[]): string[] =>
    part.length > 0 ? [DISABLE, ...listing.statements(part), ENABLE] : [];
  const [enable, disable] = paced === all[0] || task.handler ? [[], []] : [[admission(paced, all)], [DISABLE]];
  const opening = vectors.length > 0 ? [...listing.statements(task.receive), ...enable] : guarded(task.receive);
  const closing = vectors.length > 0 ? [...disable, ...listing.statements(task.publish)] : guarded(task.publish);
  return paragraphs(opening, listing.statements(task.body), probes(task, listing), closing);
}

function taskDefinition(paced: Paced, all: readonly Paced[], listing: Listing): string[] {
  const { name, vectors } = paced;
  const body = taskBody(paced, all, listing);
  const serving = (entry: string, { enter, acknowledge }: Vector, work: readonly string[]): string[] =>
    functionDefinition(
      `interrupt void ${entry}(void)`,
      paragraphs(calls([enter], listing), work, calls([acknowledge], listing)),
    );
  const heading = taskHeading(paced);
  if (vectors.length === 1) return [heading, ...serving(name, vectors[0] as Vector, body)];
  const entries = entryNames(paced).map((entry, k) => serving(entry, vectors[k] as Vector, [`${name}();`]));
  return paragraphs([heading, ...functionDefinition(`void ${name}(void)`, body)], ...entries);
}

function initialize({ clock, paced }: Firmware, peripherals: readonly Peripheral[], listing: Listing): string[] {
  const attachments = paced.flatMap((item) =>
    item.vectors.flatMap(({ setUp }, k) => setUp(entryNames(item)[k] as string)),
  );
  const body = paragraphs(
    [`${calls([clock.setUp], listing)} ${comment(describeHertz(clock.hertz))}`, 'PS_StartStopPwmClock(0);'],
    ...peripherals.map(({ instance, summary, setUp, storage = [] }) =>
      section(`${instance.name}: ${summary}`, [...storage, ...calls(setUp, listing)]),
    ),
    section('Interrupts.', calls(attachments, listing)),
    section('Only now do the counters start, and the gates turn on.', [
      'PS_StartStopPwmClock(1);',
      ...calls(
        peripherals.flatMap(({ release = [] }) => release),
        listing,
      ),
    ]),
  );
  return functionDefinition('void Initialize(void)', body);
}

function main(paced: readonly Paced[], idle: readonly string[], names: Names): string[] {
  const polled = paced
    .filter(({ task, vectors }) => vectors.length === 0 && !task.handler)
    .map((item) => ({ ...item, last: names.claim(`${item.name}_clock`) }));
  const polls = polled.flatMap(({ task, name, last }) => [
    `if (PS_GetSysTimer() - ${last} >= ${task.periodClocks}u) {`,
    ...indent([`${last} += ${task.periodClocks}u;`, `${name}();`]),
    '}',
  ]);
  const clocks = polled.map(({ last }) => `uint32_t ${last} = PS_GetSysTimer();`);
  const body = [
    'Initialize();',
    ENABLE,
    'PS_EnableDbgm();',
    ...clocks,
    'for (;;) {',
    ...indent([...polls, ...idle]),
    '}',
  ];
  return functionDefinition('int main(void)', body);
}

export function programFunctions(
  firmware: Firmware,
  peripherals: readonly Peripheral[],
  listing: Listing,
  names: Names,
): string[] {
  const { paced } = firmware;
  return paragraphs(
    ...paced.map((item) => taskDefinition(item, paced, listing)),
    initialize(firmware, peripherals, listing),
    main(
      paced,
      calls(
        peripherals.flatMap(({ idle = [] }) => idle),
        listing,
      ),
      names,
    ),
  );
}
