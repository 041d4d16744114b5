import type { Statement, StatementOf } from '../../language/ast.ts';
import { boxShape } from '../shapes.ts';
import { type Part, type PartPort, signalNode } from '../sheet.ts';
import { abridge } from '../text.ts';
import { textOf } from './syntax.ts';

/** States and handlers as parts. A transition is a wire from the condition in one state to the next state. */

const MAX_CONDITION_CHARACTERS = 40;
const CORNER_RADIUS = 8;

export const transitionsOf = ({ body }: StatementOf<'state'>): StatementOf<'goto'>[] =>
  body.filter((line) => line.kind === 'goto');

export const outputsIn = (body: readonly Statement[]): string[] =>
  body.flatMap((line) => (line.kind === 'assignment' && line.output ? [line.name.text] : []));

/** `machine` is the path from the sheet to the states: their `states` statement's name, or nothing inside it. */
export function stateParts(source: string, machine: readonly string[], body: readonly Statement[]): Part[] {
  const states = body.filter((line) => line.kind === 'state');
  const idOf = (name: string): string => [...machine, name].join('.');
  const transitions = states.flatMap((from) =>
    transitionsOf(from).map((line, index) => ({
      from,
      line,
      node: `goto:${idOf(from.name.text)}#${index + 1}`,
      text: `${from.name.text} → ${line.target.text}`,
      condition: abridge(source.slice(line.target.span.end, line.span.end), MAX_CONDITION_CHARACTERS),
    })),
  );
  return states.map((state) => {
    const { text: name } = state.name;
    const portOf =
      (kind: PartPort['kind']) =>
      ({ line, node, text }: (typeof transitions)[number], index: number): PartPort => ({
        name: `${kind}${index + 1}`,
        kind,
        node,
        text,
        spans: [line.span],
      });
    const leaving = transitions.filter(({ from }) => from === state);
    const outputs = leaving.map(portOf('output'));
    const inputs = transitions.filter(({ line }) => line.target.text === name).map(portOf('input'));
    if (state.isDefault) inputs.unshift({ name: 'start', kind: 'input', text: '●', spans: [] });
    const sets = state.body.filter((line) => line.kind === 'set' || (line.kind === 'assignment' && line.output));
    return {
      id: idOf(name),
      kind: 'state',
      span: state.span,
      isNamed: true,
      level: [...machine, name],
      ports: [...inputs, ...outputs],
      shape: boxShape(name, {
        left: inputs.map((port) => ({ name: port.name, text: '' })),
        right: outputs.map((port, index) => ({ name: port.name, text: leaving[index]?.condition ?? '' })),
        cornerRadius: CORNER_RADIUS,
      }),
      caption: [
        ...sets.slice(0, 3).map((line) => abridge(textOf(source, line).replace(/^output\s+/i, ''), 30)),
        ...state.body.flatMap((line) => (line.kind === 'states' ? [`states ${line.name.text}`] : [])),
      ],
    };
  });
}

export function handlerPart({ name: { text: id }, span, interrupts, body }: StatementOf<'handler'>): Part {
  const ports = outputsIn(body).map(
    (name): PartPort => ({ name, kind: 'output', node: signalNode(id, name), text: `${id}.${name}`, spans: [] }),
  );
  const right = ports.map(({ name }) => ({ name, text: name }));
  const shape = boxShape('handler', { left: [], right, cornerRadius: CORNER_RADIUS });
  const caption = [`on ${interrupts.map(({ text }) => text).join(', ')}`];
  return { id, kind: 'handler', span, isNamed: true, level: [id], ports, shape, caption };
}
