import { type Part, type PartPort, type Sheet, signalNode } from '../sheet.ts';
import { keepingPoses } from './arrange.ts';
import { freshNameFor, hoist, isPortNet, renamingNet } from './names.ts';
import { addTransition } from './states.ts';
import { EditRefused, edited, nameMaker, partOf, settingArgument } from './text.ts';

/** Edits of what is joined to what. */

export interface End {
  readonly part: string;
  readonly port: string;
}

const MADE_UP_NET = /^n\d+$/;

function portAt(sheet: Sheet, end: End): { part: Part; port: PartPort } {
  const part = partOf(sheet, end.part);
  const port = part.ports.find(({ name }) => name === end.port);
  if (!port) throw new EditRefused(`\`${end.part}\` has no \`${end.port}\`.`);
  if (part.kind === 'state') throw new EditRefused('Select the state, and change its transitions in its form.');
  return { part, port };
}

/** An operator has no open inputs, so one of its inputs is opened by making it 0. */
function setPort(sheet: Sheet, end: End, text: string | undefined): Sheet {
  const { part, port } = portAt(sheet, end);
  if (part.template) return edited(sheet, settingArgument(sheet.source, part, port.name, text));
  if (part.kind === 'port') throw new EditRefused('A port keeps its own net. Change the pins at the other end.');
  return edited(
    sheet,
    port.spans.map((span) => ({ span, text: text ?? '0' })),
  );
}

const driverOf = (sheet: Sheet, { node, kind }: PartPort): Part | undefined =>
  kind === 'input' && node
    ? sheet.parts.find(({ id, ports }) => ports.some(({ name }) => signalNode(id, name) === node))
    : undefined;

/**
 * Gives parts that stand inside expressions statements of their own, and says what each is now called. Innermost
 * parts go first and their owners keep their spans' starts, by which they are found again.
 */
export function giveNames(sheet: Sheet, ids: readonly string[]): { sheet: Sheet; names: Map<string, string> } {
  const loose = sheet.parts.filter(({ id, isNamed }) => !isNamed && ids.includes(id));
  const names = new Map<string, string>();
  let current = sheet;
  const lastFirst = loose.toSorted((a, b) => b.span.start - a.span.start || a.span.end - b.span.end);
  for (const { id, span, kind } of lastFirst) {
    const again = current.parts.find((part) => !part.isNamed && part.span.start === span.start && part.kind === kind);
    if (!again) continue;
    names.set(id, freshNameFor(current, again.id));
    current = hoist(current, again.id, names.get(id) as string);
  }
  return { sheet: current, names };
}

/** Changes an input without losing a part that stood inside it. */
function feed(sheet: Sheet, input: End, source: End | undefined): Sheet {
  const displaced = driverOf(sheet, portAt(sheet, input).port);
  const named = giveNames(sheet, [input.part, source?.part ?? '', displaced?.id ?? '']);
  const find = (end: End): End => ({ ...end, part: named.names.get(end.part) ?? end.part });
  if (!source) return setPort(named.sheet, find(input), undefined);
  const { port } = portAt(named.sheet, find(source));
  if (port.text === '') throw new EditRefused('That pin is on no net yet. Wire it first.');
  return setPort(named.sheet, find(input), port.kind === 'pin' ? `v(${port.text})` : port.text);
}

/** The net whose name matters less takes the other's name. */
function joinNets(sheet: Sheet, first: string, second: string): Sheet {
  const worth = (net: string): number => (net === 'gnd' || isPortNet(sheet, net) ? 2 : MADE_UP_NET.test(net) ? 0 : 1);
  if (first === second) return sheet;
  if (worth(first) + worth(second) === 4) {
    throw new EditRefused(`\`${first}\` and \`${second}\` come from outside this subcircuit. Join them there.`);
  }
  const [kept, lost] = worth(second) > worth(first) ? [second, first] : [first, second];
  return edited(sheet, renamingNet(sheet, lost, kept));
}

function joinPin(sheet: Sheet, end: End, net: string): Sheet {
  const { port } = portAt(sheet, end);
  return port.node ? joinNets(sheet, net, port.text) : setPort(sheet, end, net);
}

/**
 * Pin to pin joins their nets, output to input drives it, and pin to input reads the net's voltage. State to state is a
 * transition, whatever the ports.
 */
export function connect(sheet: Sheet, from: End, to: End): Sheet {
  if ([from, to].some(({ part }) => partOf(sheet, part).kind === 'state'))
    return addTransition(sheet, from.part, to.part);
  const [first, second] = [portAt(sheet, from).port, portAt(sheet, to).port];
  return keepingPoses(sheet, () => {
    if (first.kind === 'pin' && second.kind === 'pin') {
      const net = first.text || second.text || nameMaker(sheet.source)('n');
      return joinPin(joinPin(sheet, from, net), to, net);
    }
    if (first.kind !== 'input' && second.kind === 'input') return feed(sheet, to, from);
    if (first.kind === 'input' && second.kind !== 'input') return feed(sheet, from, to);
    if (first.kind === second.kind)
      throw new EditRefused(`Two ${first.kind}s cannot be joined. Wire an output to an input.`);
    throw new EditRefused('A signal cannot drive a pin. Put a controlled source between them.');
  });
}

export function ground(sheet: Sheet, end: End): Sheet {
  if (portAt(sheet, end).port.kind !== 'pin') throw new EditRefused('Only an electrical pin can be grounded.');
  return keepingPoses(sheet, () => joinPin(sheet, end, 'gnd'));
}

/** Each pin gets a net of its own, and each input is left open. */
export function disconnect(sheet: Sheet, ends: readonly End[]): Sheet {
  return keepingPoses(sheet, () => {
    const named = giveNames(
      sheet,
      ends.filter((end) => portAt(sheet, end).port.kind === 'input').map(({ part }) => part),
    );
    let current = named.sheet;
    for (const { part: id, port } of ends) {
      const end = { part: named.names.get(id) ?? id, port };
      const part = current.parts.find((candidate) => candidate.id === end.part);
      const kind = part?.ports.find(({ name }) => name === port)?.kind;
      if (kind === 'input') current = feed(current, end, undefined);
      if (kind === 'pin' && part?.template) current = setPort(current, end, nameMaker(current.source)('n'));
    }
    return current;
  });
}
