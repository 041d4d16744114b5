import type { TextEdit } from '../../language/diagnostic.ts';
import { type Part, type PartPort, type Sheet, signalNode } from '../sheet.ts';
import { keepingPoses } from './arrange.ts';
import { isPortNet, renamingNet } from './names.ts';
import { addTransition } from './states.ts';
import {
  adding,
  contains,
  EditRefused,
  edited,
  nameMaker,
  outermost,
  partOf,
  rewritten,
  settingArgument,
} from './text.ts';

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

function setPort(sheet: Sheet, end: End, text: string | undefined): Sheet {
  const { part, port } = portAt(sheet, end);
  if (!part.template) throw new EditRefused('A port keeps its own net. Change the pins at the other end.');
  return edited(sheet, settingArgument(sheet.source, part, port.name, text));
}

/** An operator has no open inputs, so one of its inputs is opened by making it 0. */
const settingOperand = ({ spans }: PartPort, text = '0'): TextEdit[] => spans.map((span) => ({ span, text }));

const driverOf = (sheet: Sheet, { node, kind }: PartPort): Part | undefined =>
  kind === 'input' && node
    ? sheet.parts.find(({ id, ports }) => ports.some(({ name }) => signalNode(id, name) === node))
    : undefined;

type Names = Map<string, string>;

/**
 * Gives parts that stand inside expressions statements of their own, and says what each is now called. Any change to a
 * formula can divide it into other operators with other inputs, so changes to operands are made here, in the same step.
 */
export function giveNames(
  sheet: Sheet,
  ids: readonly string[],
  changeOperands: (names: Names) => TextEdit[] = () => [],
): { sheet: Sheet; names: Names } {
  const fresh = nameMaker(sheet.source);
  const loose = sheet.parts
    .filter(({ id, isNamed }) => !isNamed && ids.includes(id))
    .sort((a, b) => b.span.start - a.span.start || a.span.end - b.span.end)
    .map(({ id, span, template }) => ({ id, span, text: fresh(template?.title ?? 'x') }));
  const names = new Map(loose.map(({ id, text }) => [id, text]));
  const edits = [...changeOperands(names), ...loose];
  if (edits.length === 0) return { sheet, names };
  const lines = loose.map(({ span, text }) => {
    const inner = edits.filter((edit) => !contains(edit.span, span));
    return `${text} = ${rewritten(sheet.source, span, inner)}`;
  });
  return { sheet: edited(sheet, [...outermost(edits), ...(lines.length > 0 ? [adding(sheet, lines)] : [])]), names };
}

/** What reads a port, once its part has a name. */
function readingOf(sheet: Sheet, end: End, names: Names): string {
  const { part, port } = portAt(sheet, end);
  if (port.text === '') throw new EditRefused('That pin is on no net yet. Wire it first.');
  if (port.kind === 'pin') return `v(${port.text})`;
  const name = names.get(part.id);
  if (name === undefined) return port.text;
  return (part.template?.outputs.length ?? 1) === 1 ? name : `${name}.${port.name}`;
}

/** Changes an input without losing a part that stood inside it. */
function feed(sheet: Sheet, input: End, source: End): Sheet {
  const { part, port } = portAt(sheet, input);
  const ids = [part.id, source.part, driverOf(sheet, port)?.id ?? ''];
  if (!part.template)
    return giveNames(sheet, ids, (names) => settingOperand(port, readingOf(sheet, source, names))).sheet;
  const { sheet: next, names } = giveNames(sheet, ids);
  return setPort(next, { ...input, part: names.get(part.id) ?? part.id }, readingOf(sheet, source, names));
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
    const found = ends.map((end) => portAt(sheet, end));
    const inputs = found.filter(({ port }) => port.kind === 'input');
    const named = giveNames(
      sheet,
      inputs.flatMap(({ part, port }) => [part.id, driverOf(sheet, port)?.id ?? '']),
      () => inputs.flatMap(({ part, port }) => (part.template ? [] : settingOperand(port))),
    );
    let current = named.sheet;
    for (const { part, port } of found) {
      if (!part.template || port.kind === 'output') continue;
      const end = { part: named.names.get(part.id) ?? part.id, port: port.name };
      current = setPort(current, end, port.kind === 'pin' ? nameMaker(current.source)('n') : undefined);
    }
    return current;
  });
}
