import { storePoses } from '../../src/schematic/edit/arrange.ts';
import { connect, type End } from '../../src/schematic/edit/wiring.ts';
import { button, element } from '../dom.ts';
import { errorText } from '../error-text.ts';
import { richText } from '../rich-text.ts';
import type { Workbench } from '../workbench.ts';
import { Actions } from './actions.ts';
import { Canvas } from './canvas.ts';
import { type News, SchematicDocument } from './document.ts';
import { exportPng, exportSvg } from './export.ts';
import { selectionForm, setupForm } from './form.ts';
import type { Hit } from './hit.ts';
import { Inspector } from './inspector.ts';
import { followCursor } from './instant.ts';
import { type KeyboardHost, listenToKeyboard, ZOOM_STEP } from './keyboard.ts';
import { Links } from './links.ts';
import { palette } from './palette.ts';
import { listenToPointer } from './pointer.ts';
import { showRates } from './rates.ts';
import { HINTS, SELECT, type Tool } from './tools.ts';

/** With a side pane it is the editor. Without one it follows the text, and a click probes. */
export function showSchematic(workbench: Workbench, host: HTMLElement, side?: HTMLElement): void {
  new SchematicPanel(workbench, host, side).document.open([]);
}

class SchematicPanel implements KeyboardHost {
  readonly document: SchematicDocument;
  readonly canvas = new Canvas();
  readonly actions: Actions;
  readonly isEditable: boolean;
  readonly #workbench: Workbench;
  readonly #links: Links;
  readonly #inspector: Inspector | undefined;
  readonly #trail = element('nav', { class: 'trail', 'aria-label': 'Levels' });
  readonly #note = element('span', { role: 'status' });
  readonly #consent = button('Draw it', () => this.document.drawAnyway(), { class: 'control', hidden: '' });
  readonly #legend = element('span', { class: 'rate-legend' });
  readonly #toolButtons = new Map<Tool['kind'], HTMLElement>();
  readonly #ratesButton = button('Rates', () => this.#toggleRates(), {
    'aria-pressed': 'false',
    title: 'Colour by sampling rate',
  });
  #tool: Tool;
  #pane: 'palette' | 'setup' | 'selection' = 'selection';

  constructor(workbench: Workbench, host: HTMLElement, side: HTMLElement | undefined) {
    this.#workbench = workbench;
    this.isEditable = side !== undefined;
    this.#tool = side ? SELECT : { kind: 'probe' };
    this.document = new SchematicDocument(workbench);
    this.actions = new Actions(this.document, this.canvas);
    this.document.subscribe((news) => this.#update(news));
    this.#links = new Links(workbench, this.document, this.canvas);
    this.#inspector = side && new Inspector(side, () => this.#closePane());
    const instant = element('span', { class: 'instant' });
    followCursor(workbench, this.document, this.canvas, instant);
    listenToPointer(this);
    if (side) listenToKeyboard(this, this.actions);
    else this.canvas.element.removeAttribute('tabindex');
    this.canvas.element.role = side ? 'application' : 'img';
    workbench.runner.subscribe(({ overrides }) => overrides || this.#markResults());

    const footer = element(
      'div',
      { class: 'canvas-footer' },
      this.#trail,
      this.#note,
      this.#consent,
      this.#legend,
      instant,
    );
    if (!side) this.canvas.element.style.height = `${host.clientHeight}px`;
    host.classList.add(side ? 'editable' : 'live');
    host.replaceChildren(...(side ? [this.#toolbar()] : []), this.canvas.element, footer);
  }

  get tool(): Tool {
    return this.#tool;
  }

  set tool(tool: Tool) {
    this.#tool = tool;
    this.canvas.element.dataset.tool = tool.kind;
    this.canvas.clearSketch();
    for (const [kind, control] of this.#toolButtons) control.ariaPressed = String(kind === tool.kind);
    this.#showNote();
  }

  hover({ part, wire, terminal }: Hit): void {
    this.canvas.element.title = terminal ? `${terminal.part.id}.${terminal.port.name}` : '';
    this.#links.hover(part || wire ? { parts: part ? [part.id] : [], node: wire?.node } : undefined);
  }

  wire(end: End): void {
    const { tool } = this;
    this.tool = tool.kind === 'wire' ? SELECT : { kind: 'wire', from: end };
    if (tool.kind === 'wire') this.document.edit((sheet) => connect(sheet, tool.from, end));
  }

  openPalette(): void {
    this.#pane = 'palette';
    const choose = (tool: Tool): void => {
      this.document.say('');
      this.tool = tool;
      this.canvas.element.focus();
    };
    this.#inspector?.show(() => [palette(this.document.sheet, choose)]);
    this.#inspector?.focus();
  }

  focusForm(): void {
    this.#inspector?.focus();
  }

  #closePane(): void {
    this.document.select();
    this.canvas.element.focus();
  }

  #toolbar(): HTMLElement {
    const { document, canvas } = this;
    const name = (): string => this.#workbench.editor.project.name;
    const toolButton = (label: string, kind: 'probe' | 'ground' | 'several', title: string): HTMLElement => {
      const toggle = (): void => {
        document.say('');
        this.tool = this.tool.kind === kind ? SELECT : { kind };
      };
      this.#toolButtons.set(kind, button(label, toggle, { 'aria-pressed': 'false', title }));
      return this.#toolButtons.get(kind) as HTMLElement;
    };
    const symbol = (label: string, title: string, action: () => void): HTMLElement =>
      button(label, action, { 'aria-label': title, title });
    const showSetup = (): void => {
      this.#pane = 'setup';
      this.#inspector?.show(() => setupForm(document));
    };
    const arrange = (): void => {
      document.edit((sheet) => storePoses(sheet, new Map()));
      canvas.fit();
    };
    const more = element(
      'details',
      { class: 'menu' },
      element('summary', { class: 'control' }, 'More'),
      element(
        'div',
        {},
        toolButton('Select several', 'several', 'The same as holding Shift'),
        button('Paste', () => this.actions.paste()),
        button('Arrange', arrange, { title: 'Forget the stored positions' }),
        button('Run and target', showSetup),
        button('Export SVG', () => exportSvg(document.drawing, name())),
        button('Export PNG', () =>
          exportPng(document.drawing, name()).catch((thrown) => document.say(errorText(thrown))),
        ),
      ),
    );
    more.lastElementChild?.addEventListener('click', () => more.removeAttribute('open'));
    return element(
      'div',
      { class: 'bar canvas-tools' },
      button('Add', () => this.openPalette(), { title: 'Add a part (A)' }),
      toolButton('Ground', 'ground', 'Join a pin to gnd'),
      toolButton('Probe', 'probe', 'Plot a wire or a part'),
      this.#ratesButton,
      symbol('↶', 'Undo', () => document.step('undo')),
      symbol('↷', 'Redo', () => document.step('redo')),
      element('span', { class: 'spacer' }),
      symbol('−', 'Shrink the schematic', () => canvas.zoom(1 / ZOOM_STEP)),
      symbol('+', 'Enlarge the schematic', () => canvas.zoom(ZOOM_STEP)),
      button('Fit', () => canvas.fit()),
      more,
    );
  }

  #toggleRates(): void {
    this.#ratesButton.ariaPressed = String(this.#ratesButton.ariaPressed !== 'true');
    this.#markResults();
  }

  #update(news: News): void {
    const { document, canvas } = this;
    if (news === 'opened') {
      canvas.isFitting = true;
      this.tool = this.isEditable ? SELECT : this.tool;
      const labels = ['Top', ...document.entered.map(({ id }) => id)];
      const steps = labels.map((label, depth) => button(label, () => document.open(document.entered.slice(0, depth))));
      this.#trail.replaceChildren(...(steps.length > 1 ? steps : []));
      this.#trail.hidden = steps.length === 1;
    }
    if (news === 'opened' || news === 'drawing') {
      canvas.show(document.drawing);
      this.#markResults();
    }
    this.#showNote();
    if (news === 'message') return;
    const { parts, node } = document.selection;
    canvas.mark('selected', parts, [node]);
    if (news !== 'drawing') this.#pane = 'selection';
    if (this.#pane === 'palette') return;
    if (this.#pane === 'selection' && parts.length === 0 && !node) this.#inspector?.show(undefined);
    else if (news === 'drawing') this.#inspector?.refresh();
    else this.#inspector?.show(() => selectionForm(this));
  }

  #showNote(): void {
    const { message, staleReason, sheet } = this.document;
    this.#consent.hidden = !this.document.awaitsConsent;
    const idle = sheet.parts.length === 0 && this.isEditable ? 'Press Add to place a part.' : '';
    this.#note.replaceChildren(richText(message || staleReason || HINTS[this.#tool.kind] || idle));
    this.#note.className = message || staleReason ? 'caution' : 'hint';
  }

  #markResults(): void {
    const { document, canvas } = this;
    const { diagnostics, rates } = this.#workbench.runner.state;
    canvas.mark('faulty', diagnostics?.isStale === false ? document.faultyParts(diagnostics.value) : []);
    const isOn = this.#ratesButton.ariaPressed === 'true';
    const isKnown = document.isCurrent && diagnostics?.isStale === false;
    const legend = showRates(canvas, document.sheet, isOn && isKnown ? (rates ?? []) : []);
    this.#legend.replaceChildren(...(isOn && isKnown && legend.length === 0 ? ['Nothing is sampled.'] : legend));
  }
}
