import { isFunctionName } from '../../language/arithmetic.ts';
import type { PortDeclaration, Statement, StatementOf } from '../../language/ast.ts';
import type { Span } from '../../language/diagnostic.ts';
import { type Expression, operandsOf } from '../../language/expression.ts';
import { boxShape, portShape } from '../shapes.ts';
import { type Call, netNode, type Part, type PartPort, type Sheet, signalNode, type Template } from '../sheet.ts';
import { abridge } from '../text.ts';
import { captionOf, constantText, type Values } from './caption.ts';
import { handlerPart, outputsIn, stateParts } from './events.ts';
import { operatorOf, type Reader } from './operators.ts';
import { shapeOf } from './part-shape.ts';
import { argumentsOf, expressionsWithin, isVoltage, termsOf, textOf } from './syntax.ts';
import { templateOf } from './templates.ts';

export interface Level extends Values {
  readonly statements: readonly Statement[];
  /** Names whose values change, though no part on this level makes them: variables, states, and signals around it. */
  readonly changing: ReadonlySet<string>;
  readonly ports: readonly PortDeclaration[];
  readonly subcircuits: Sheet['subcircuits'];
}

/** A gate's formula of up to this length is printed at the gate. */
const MAX_LABEL_CHARACTERS = 22;

export const netName = (written: string): string => (written.toLowerCase() === 'gnd' ? 'gnd' : written);

type Source = Pick<PartPort, 'node' | 'text'>;
type Draft = Omit<Part, 'shape'> & Partial<Pick<Part, 'shape'>>;

/** Turns the statements of one level into parts. */
export class PartReader implements Reader {
  isWhole = true;
  readonly #level: Level;
  readonly #drafts: Draft[] = [];
  /** Each name that stands for a part, with its outputs. */
  readonly #outputs = new Map<string, readonly string[]>();
  readonly #leaving: ReadonlySet<string>;
  readonly #counts = new Map<string, number>();

  constructor(level: Level) {
    this.#level = level;
    this.#leaving = new Set(outputsIn(level.statements));
    for (const { kind, name } of level.ports) if (kind === 'input') this.#outputs.set(name.text, ['out']);
    for (const line of level.statements)
      if (line.kind === 'handler') this.#outputs.set(line.name.text, outputsIn(line.body));
    for (const { name, value } of level.statements.filter((line) => line.kind === 'assignment')) {
      if (this.#outputs.has(name.text)) this.isWhole = false;
      this.#outputs.set(name.text, this.#template(value)?.outputs ?? ['out']);
    }
  }

  read(): Part[] {
    for (const port of this.#level.ports) if (port.kind !== 'param') this.#addPort(port);
    const seen = new Set<string>();
    const { source, statements } = this.#level;
    for (const line of statements) {
      if (line.kind === 'assignment' && !seen.has(line.name.text)) this.#add(line.name.text, line.value, line.span);
      if (line.kind === 'assignment') seen.add(line.name.text);
      if (line.kind === 'set') this.#addSink(line);
      if (line.kind === 'handler') this.#drafts.push(handlerPart(line));
      if (line.kind === 'states') this.#drafts.push(...stateParts(source, [line.name.text], line.body));
    }
    this.#drafts.push(...stateParts(source, [], statements));
    const inputs = this.#drafts.flatMap(({ ports }) => ports.filter(({ kind }) => kind === 'input'));
    const members = expressionsWithin(statements)
      .flatMap(termsOf)
      .filter((term) => term.kind === 'member');
    const used = new Set([
      ...inputs.map(({ node }) => node ?? ''),
      ...members.map(({ owner, member }) => signalNode(this.text(owner), member.text)),
    ]);
    const machines = this.#drafts.filter(({ ports }) => ports.some(({ isShaft }) => isShaft));
    const onMachines = new Set(machines.flatMap(({ ports }) => ports.map(({ node }) => node ?? '')));
    return this.#drafts.map((draft) => ({
      ...draft,
      shape: draft.shape ?? shapeOf(draft.template as Template, draft.ports, { used, onMachines }),
    }));
  }

  text = (expression: Expression): string => textOf(this.#level.source, expression).replace(/\s+/g, ' ');

  isConstant = (expression: Expression): boolean => this.leavesOf(expression).length === 0;

  isReference = (expression: Expression): boolean => {
    if (expression.kind === 'member') return !this.placesElement(expression);
    if (expression.kind !== 'name') return isVoltage(expression);
    return (
      this.#outputs.has(expression.name) ||
      this.#level.changing.has(expression.name) ||
      (expression.name === 't' && !this.#level.params.has('t'))
    );
  };

  placesElement = (expression: Expression): boolean => termsOf(expression).some((term) => this.#template(term));

  leavesOf = (expression: Expression): Expression[] =>
    this.isReference(expression) || this.#template(expression)
      ? [expression]
      : operandsOf(expression).flatMap(this.leavesOf);

  #template(expression: Expression): Template | undefined {
    const template = templateOf(this.#level.subcircuits, expression);
    if (!template && expression.kind === 'call' && !/^(v|length)$/i.test(expression.callee.text)) {
      this.isWhole &&= isFunctionName(expression.callee.text.toLowerCase());
    }
    return template;
  }

  #addPort({ kind, name: { text, span } }: PortDeclaration): void {
    const port: PartPort =
      kind === 'pin'
        ? { name: 'pin', kind: 'pin', node: netNode(text), text, spans: [span] }
        : { name: 'out', kind: 'output', node: signalNode(text, 'out'), text, spans: [] };
    // Nets have their own namespace, so a pin may share its name with a signal.
    const id = kind === 'pin' ? `${text}#pin` : text;
    this.#drafts.push({
      id,
      kind: 'port',
      span,
      isNamed: true,
      ports: [port],
      shape: portShape(port.name),
      caption: [],
    });
  }

  #addSink({ variable, value, span }: StatementOf<'set'>): void {
    const earlier = this.#drafts.filter(
      (draft) => draft.kind === 'sink' && draft.id.startsWith(`${variable.text}.`),
    ).length;
    const id = `${variable.text}.set${earlier > 0 ? `_${earlier + 1}` : ''}`;
    const input: PartPort = { name: 'in1', kind: 'input', ...this.#sourceOf(id, value, id), spans: [value.span] };
    const shape = boxShape(`set ${variable.text}`, { left: [{ name: input.name, text: '' }], right: [] });
    this.#drafts.push({ id, kind: 'sink', span, isNamed: true, expression: value, ports: [input], shape, caption: [] });
  }

  #add(id: string, expression: Expression, span: Span, label?: string): void {
    const template = this.#template(expression);
    const names = template?.outputs ?? ['out'];
    const outputs = names.map((name): PartPort => {
      const text = label ?? (names.length === 1 ? id : `${id}.${name}`);
      return { name, kind: 'output', node: signalNode(id, name), text, spans: [] };
    });
    const common = { id, span, isNamed: label === undefined, isOutput: this.#leaving.has(id), expression };
    if (template) {
      const given = argumentsOf(template, expression as Call);
      const ports = [...this.#callPorts(id, template, given), ...outputs];
      const caption = captionOf(template, given, this.#level);
      this.#drafts.push({
        ...common,
        kind: template.schema ? 'element' : 'subcircuit',
        template,
        level: template.definition && [template.title],
        ports,
        caption,
      });
      return;
    }
    const { shape, inputs, caption } = operatorOf(expression, this, common.isOutput);
    const ports = inputs.map((reads, index): PartPort => {
      const source = this.#sourceOf(id.replace(/#\d+$/, ''), reads[0] as Expression, `${id}.in${index + 1}`);
      return { name: `in${index + 1}`, kind: 'input', ...source, spans: reads.map((read) => read.span) };
    });
    this.#drafts.push({
      ...common,
      kind: 'operator',
      shape,
      ports: [...ports, ...outputs],
      caption: caption ? [caption] : [],
    });
  }

  #callPorts(id: string, { keys, schema }: Template, given: ReadonlyMap<string, Expression>): PartPort[] {
    const hasPins = keys.some(({ kind }) => kind === 'pin');
    return keys.flatMap(({ name, kind }): PartPort[] => {
      if (kind === 'param') return [];
      const written = given.get(name);
      const isShaft = schema?.ports.find((port) => port.name === name)?.shaft;
      const port = { name, kind, text: '', spans: written ? [written.span] : [], isShaft };
      if (!written) return [port];
      const text = this.text(written);
      if (kind === 'pin')
        return [written.kind === 'name' ? { ...port, text: netName(text), node: netNode(netName(text)) } : port];
      const isLabel = hasPins && text.length <= MAX_LABEL_CHARACTERS && !this.placesElement(written);
      if (isLabel && !this.isReference(written)) return [{ ...port, text }];
      return [{ ...port, ...this.#sourceOf(id, written, `${id}.${name}`) }];
    });
  }

  /** What drives an input. Anything but a constant or a reference becomes a part, which `label` then names. */
  #sourceOf(owner: string, written: Expression, label: string): Source {
    const text = abridge(this.text(written), MAX_LABEL_CHARACTERS);
    if (this.isConstant(written)) return { text: constantText(written, this.#level) };
    const origin = written.kind === 'member' ? written.owner : written;
    const member = written.kind === 'member' ? written.member.text.toLowerCase() : undefined;
    const choose = (outputs: readonly string[] = []): string | undefined =>
      outputs.find((output) => (member ? output.toLowerCase() === member : outputs.length === 1));
    if (this.isReference(written)) {
      const port = origin.kind === 'name' ? choose(this.#outputs.get(origin.name)) : undefined;
      const whole = this.text(written);
      return port && origin.kind === 'name' ? { text: whole, node: signalNode(origin.name, port) } : { text: whole };
    }
    const template = this.#template(origin);
    const base = template ? `${owner}.${template.title}` : `${owner}#`;
    const count = (this.#counts.get(base) ?? 0) + 1;
    this.#counts.set(base, count);
    const id = template ? base + (count > 1 ? `_${count}` : '') : base + count;
    this.#add(id, origin, origin.span, label);
    const outputs = template?.outputs ?? ['out'];
    const port = choose(outputs);
    return port ? { text: label, node: signalNode(id, port) } : { text };
  }
}
