import { describeDefault, describeValues, isRequired, unitSymbol } from '../../src/elements/describe.ts';
import { TARGET_IDS } from '../../src/elements/target-ids.ts';
import { renameNet, renamePart } from '../../src/schematic/edit/names.ts';
import { probedExpressions, setValue, toggleProbe } from '../../src/schematic/edit/parts.ts';
import { readSetup, setStopTime, setTarget } from '../../src/schematic/edit/setup.ts';
import { makeDefault, setTransition, transitionTexts } from '../../src/schematic/edit/states.ts';
import { disconnect, type End } from '../../src/schematic/edit/wiring.ts';
import { argumentsOf, textOf } from '../../src/schematic/read/syntax.ts';
import type { Call, Part, PartPort, Template } from '../../src/schematic/sheet.ts';
import { button, element } from '../dom.ts';
import { richText } from '../rich-text.ts';
import { siteUrl } from '../site-url.ts';
import type { Actions } from './actions.ts';
import type { SchematicDocument } from './document.ts';
import { field } from './fields.ts';
import { readingAt } from './tools.ts';

/** The properties of whatever is selected. An element's come from its schema. */

export interface FormHost {
  readonly document: SchematicDocument;
  readonly actions: Actions;
  /** Starts a wire at a port, or ends one there. */
  wire(end: End): void;
}

const heading = (text: string): HTMLElement => element('h3', {}, text);
const row = (...controls: (HTMLElement | undefined | false)[]): HTMLElement =>
  element('div', { class: 'row' }, ...controls);

export function selectionForm(host: FormHost): HTMLElement[] {
  const { document, actions } = host;
  const { parts: ids, node } = document.selection;
  if (node) return nodeForm(host, node);
  const part = ids.length === 1 ? document.sheet.parts.find(({ id }) => id === ids[0]) : undefined;
  const controls = row(
    button('Rotate', actions.rotate, { title: 'R' }),
    button('Flip', actions.flip, { title: 'F' }),
    button('Copy', actions.copy),
    button('Delete', actions.remove),
    !part && button('Make subcircuit', actions.group),
    part && probeButton(document, readingAt(document, part, undefined)),
    part?.kind === 'state' &&
      button('Transition', () => host.wire({ part: part.id, port: '' }), { title: 'Then click the next state' }),
    part?.kind === 'state' &&
      part.ports[0]?.name !== 'start' &&
      button('Make default', () => document.edit((sheet) => makeDefault(sheet, part.id))),
    part?.level !== undefined && button('Enter', () => document.open([...document.entered, part])),
  );
  if (!part) return [heading(`${ids.length} parts`), controls];

  const { template, expression, id } = part;
  const { schema } = template ?? {};
  const title = schema
    ? element('a', { href: siteUrl(schema.page), target: '_blank', title: schema.description }, schema.title)
    : (template?.title ?? part.kind);
  const shownName = part.kind === 'port' ? (part.ports[0]?.text ?? '') : part.isNamed ? id : '';
  const rename = (name: string): boolean =>
    document.edit((sheet) => ({ sheet: renamePart(sheet, id, name), ids: [id.replace(/^\w+(?=#pin$)|.*/, name)] }));
  const formula =
    !template &&
    expression &&
    field({
      name: 'formula',
      value: textOf(document.sheet.source, expression),
      commit: (text) => document.edit((sheet) => setValue(sheet, id, undefined, text)),
    });
  return [
    element('h3', {}, title),
    controls,
    field({ name: 'name', value: shownName, placeholder: 'none', commit: rename }),
    ...(template ? templateFields(host, part, template) : formula ? [formula] : []),
    ...(part.kind === 'state' ? transitionFields(document, part) : []),
  ];
}

function transitionFields(document: SchematicDocument, state: Part): HTMLElement[] {
  return [...transitionTexts(document.sheet, state), ''].map((value, index) =>
    field({
      name: 'goto',
      value,
      placeholder: 'State when …',
      commit: (text) => document.edit((sheet) => setTransition(sheet, state.id, index, text)),
    }),
  );
}

function probeButton(document: SchematicDocument, reading: string | undefined): HTMLElement | undefined {
  if (!reading) return undefined;
  const attributes = {
    'aria-pressed': String(probedExpressions(document.sheet.source).has(reading)),
    title: `Plot ${reading}`,
  };
  return button('Plot', () => document.edit((sheet) => toggleProbe(sheet, reading)), attributes);
}

function templateFields(host: FormHost, part: Part, template: Template): HTMLElement[] {
  const { document } = host;
  const { source, parts } = document.sheet;
  const given = argumentsOf(template, part.expression as Call);
  const argument = (name: string) => ({
    name,
    value: given.has(name) ? textOf(source, given.get(name) as Call) : '',
    commit: (text: string) => document.edit((sheet) => setValue(sheet, part.id, name, text)),
  });
  const params = template.keys
    .filter(({ kind }) => kind === 'param')
    .map(({ name }) => {
      const param = template.schema?.params.find((declared) => declared.name === name);
      const fallback = template.definition?.ports.find((port) => port.name.text === name)?.default;
      if (!param)
        return field({
          ...argument(name),
          placeholder: fallback ? textOf(source, fallback) : 'required',
          isRequired: !fallback,
        });
      const words = param.type === 'boolean' ? ['true', 'false'] : param.options;
      const range = words || describeValues(param) === 'any' ? '' : ` (${describeValues(param)})`;
      return field({
        ...argument(name),
        placeholder: describeDefault(param).replaceAll('`', ''),
        unit: unitSymbol(param.unit),
        help: param.description + range,
        options: words && ['', ...words],
        isRequired: isRequired(param),
      });
    });

  const offered = (kind: PartPort['kind']): string[] => [
    ...new Set(
      parts
        .filter(({ isNamed }) => isNamed)
        .flatMap(({ ports }) => ports.filter((port) => port.kind === kind && port.text).map(({ text }) => text)),
    ),
  ];
  const suggestions = { pin: [...new Set(['gnd', ...offered('pin')])], input: offered('output') };
  const ports = part.ports.map(({ name, kind, node }) => {
    const help = template.schema?.ports.find((port) => port.name === name)?.description;
    const extra = button('Wire', () => host.wire({ part: part.id, port: name }), { 'aria-label': `Wire ${name}` });
    if (kind !== 'output')
      return field({ ...argument(name), placeholder: 'open', help, suggestions: suggestions[kind], extra });
    const note = element('div', { class: 'hint' }, help && richText(help));
    return element(
      'div',
      { class: 'property' },
      element('span', {}, name),
      row(probeButton(document, readingAt(document, part, node))),
      extra,
      note,
    );
  });
  return [...params, ...(ports.length > 0 ? [heading('Ports')] : []), ...ports];
}

function nodeForm({ document, actions }: FormHost, node: string): HTMLElement[] {
  const members = document.sheet.parts.flatMap((part) =>
    part.ports.filter((port) => port.node === node).map((port) => ({ part, port })),
  );
  const net = members.find(({ port }) => port.kind === 'pin')?.port.text;
  const cuts = members
    .filter(({ part, port }) => port.kind !== 'output' && part.kind !== 'port')
    .map(({ part, port }) =>
      button(`${part.id}.${port.name}`, () =>
        document.edit((sheet) => disconnect(sheet, [{ part: part.id, port: port.name }])),
      ),
    );
  return [
    heading(net ? 'Net' : 'Signal'),
    row(probeButton(document, readingAt(document, undefined, node)), button('Delete', actions.remove)),
    ...(net
      ? [field({ name: 'name', value: net, commit: (name) => document.edit((sheet) => renameNet(sheet, net, name)) })]
      : []),
    heading('Disconnect'),
    row(...cuts),
  ];
}

export function setupForm(document: SchematicDocument): HTMLElement[] {
  const { stop, target } = readSetup(document.sheet);
  return [
    heading('Circuit'),
    field({
      name: 'stop',
      value: stop,
      unit: 's',
      help: 'The length of the run.',
      isRequired: true,
      commit: (text) => document.edit((sheet) => setStopTime(sheet, text)),
    }),
    field({
      name: 'target',
      value: target,
      options: TARGET_IDS,
      help: 'The hardware for the C.',
      commit: (id) => document.edit((sheet) => setTarget(sheet, id)),
    }),
  ];
}
