import { isolateHistory, redo, undo } from '@codemirror/commands';
import type { Diagnostic, Span } from '../../src/language/diagnostic.ts';
import { MAX_DRAWN_CHARACTERS, MAX_DRAWN_PARTS, MAX_UNASKED_PINS } from '../../src/language/limits.ts';
import { type Drawing, drawSheet } from '../../src/schematic/drawing.ts';
import { EditRefused } from '../../src/schematic/edit/text.ts';
import { readSheet } from '../../src/schematic/read/index.ts';
import { prefixOf } from '../../src/schematic/readings.ts';
import type { Part, Sheet } from '../../src/schematic/sheet.ts';
import { changesBetween } from '../editor/changes.ts';
import type { Workbench } from '../workbench.ts';

export interface Selection {
  readonly parts: readonly string[];
  readonly node?: string;
}

/** `opened` is another circuit or level, which the view should fit. */
export type News = 'opened' | 'drawing' | 'selection' | 'message';

const NOTHING: Selection = { parts: [] };
/** A drawing that takes longer than this waits for a pause in the typing. */
const INSTANT_DRAWING_MS = 25;
const TYPING_PAUSE_MS = 300;

/** The level on show and what is selected in it. The text is the only state that an edit changes. */
export class SchematicDocument {
  /** The last one from text that could be read. */
  drawing: Drawing = drawSheet(readSheet(''));
  selection = NOTHING;
  message = '';
  /** Why the drawing is not that of the present text. */
  staleReason: string | undefined;
  /** The level can be drawn, but slowly: see `drawAnyway`. */
  awaitsConsent = false;
  #hasConsent = false;
  readonly #workbench: Workbench;
  readonly #listeners: ((news: News) => void)[] = [];
  #entered: readonly Part[] = [];
  #source: string | undefined;
  /** What the last edit made, which need not be read again. */
  #written: Sheet | undefined;
  #drawingMs = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(workbench: Workbench) {
    this.#workbench = workbench;
    workbench.runner.subscribe(({ project, diagnostics }) => {
      if (project.source === this.#source) return;
      this.#source = project.source;
      clearTimeout(this.#timer);
      // Only a newly opened circuit has no diagnostics, not even stale ones.
      this.#hasConsent &&= diagnostics !== undefined;
      if (!diagnostics) this.open([]);
      else if (this.#drawingMs < INSTANT_DRAWING_MS) this.#redraw('drawing');
      else this.#timer = setTimeout(() => this.#redraw('drawing'), TYPING_PAUSE_MS);
    });
  }

  get sheet(): Sheet {
    return this.drawing.sheet;
  }

  /** The parts by which this level was reached. */
  get entered(): readonly Part[] {
    return this.#entered;
  }

  get prefix(): string {
    return prefixOf(this.#entered);
  }

  get isCurrent(): boolean {
    return this.sheet.source === this.#workbench.runner.state.project.source;
  }

  subscribe(listener: (news: News) => void): void {
    this.#listeners.push(listener);
  }

  open(entered: readonly Part[]): void {
    this.#entered = entered;
    this.selection = NOTHING;
    this.#source = this.#workbench.runner.state.project.source;
    this.#redraw('opened');
  }

  /** Holds until another circuit is opened. */
  drawAnyway(): void {
    this.#hasConsent = true;
    this.#redraw('opened');
  }

  select(selection: Selection = NOTHING): void {
    this.selection = selection;
    this.#announce('selection');
  }

  say(message: string): void {
    this.message = message;
    this.#announce('message');
  }

  /** One step of the undo history that the text and the canvas share. False if the edit was refused. */
  edit(change: (sheet: Sheet) => Sheet | { readonly sheet: Sheet; readonly ids: readonly string[] }): boolean {
    if (!this.isCurrent) this.#redraw('drawing');
    try {
      if (this.staleReason) throw new EditRefused(this.staleReason);
      const result = change(this.sheet);
      const next = 'ids' in result ? result.sheet : result;
      if (!next.isWhole)
        throw new EditRefused('That would leave text which cannot be drawn. Make the change in the source.');
      this.#written = next;
      this.write(next.source);
      if ('ids' in result) this.select({ parts: result.ids });
      this.say('');
      return true;
    } catch (thrown) {
      if (!(thrown instanceof EditRefused)) throw thrown;
      this.say(thrown.message);
      return false;
    }
  }

  write(source: string): void {
    const view = this.#workbench.editor.showCircuit();
    const changes = changesBetween(view.state.doc.toString(), source);
    if (changes.length > 0) view.dispatch({ changes, annotations: isolateHistory.of('full') });
    if (!this.isCurrent) this.#redraw('drawing');
  }

  step(direction: 'undo' | 'redo'): void {
    ({ undo, redo })[direction](this.#workbench.editor.showCircuit());
    if (!this.isCurrent) this.#redraw('drawing');
  }

  /** The parts that errors point at. An old drawing's spans no longer fit the text, so there names decide. */
  faultyParts(diagnostics: readonly Diagnostic[]): string[] {
    const spans = diagnostics
      .filter(({ severity, span }) => severity === 'error' && !span.file)
      .map(({ span }) => span);
    if (this.isCurrent) return spans.flatMap((span) => this.partAt(span)?.id ?? []);
    const { source } = this.#workbench.runner.state.project;
    if (source.length > MAX_DRAWN_CHARACTERS) return [];
    const { statements } = readSheet(source, this.sheet.path);
    return spans.flatMap(({ start }) => {
      const statement = statements.findLast(({ span }) => span.start <= start);
      return statement && 'name' in statement && statement.name ? [statement.name.text] : [];
    });
  }

  /** The innermost part whose text holds the span, or else one whose definition does. */
  partAt({ start, end }: Span): Part | undefined {
    const holds = (span: Span | undefined): boolean => span !== undefined && span.start <= start && end <= span.end;
    const { parts } = this.sheet;
    return parts.find(({ span }) => holds(span)) ?? parts.find(({ template }) => holds(template?.definition?.span));
  }

  #redraw(news: News): void {
    clearTimeout(this.#timer);
    const startMs = performance.now();
    const { source } = this.#workbench.runner.state.project;
    const isTooLong = source.length > MAX_DRAWN_CHARACTERS;
    const path = this.#entered.flatMap(({ level }) => level ?? []);
    const written = this.#written;
    const isWritten = !isTooLong && written?.source === source && `${written.path}` === `${path}`;
    const sheet = isWritten ? written : readSheet(isTooLong ? '' : source, path);
    const isTooLarge = sheet.parts.length > MAX_DRAWN_PARTS;
    const pinCount = sheet.parts.reduce((count, { shape }) => count + shape.terminals.size, 0);
    this.awaitsConsent = !isTooLarge && !this.#hasConsent && pinCount > MAX_UNASKED_PINS;
    this.staleReason = undefined;
    if (!sheet.isWhole) this.staleReason = 'The text has an error. The drawing waits until it is mended.';
    if (this.awaitsConsent) this.staleReason = `This level has ${pinCount} pins, and may take seconds to draw.`;
    if (isTooLarge)
      this.staleReason = `A level of more than ${MAX_DRAWN_PARTS} parts is not drawn. Group some in subcircuits.`;
    if (isTooLong) this.staleReason = `A circuit of more than ${MAX_DRAWN_CHARACTERS} characters is not drawn.`;
    if (isTooLarge || this.awaitsConsent) this.drawing = drawSheet(readSheet(''));
    else if (sheet.isWhole || news === 'opened') this.drawing = drawSheet(sheet);
    this.#drawingMs = performance.now() - startMs;

    // The level on show may have been removed.
    if (sheet.isWhole && sheet.path.length < path.length) {
      this.open([]);
      return;
    }
    const { parts, node } = this.selection;
    this.selection = {
      parts: parts.filter((id) => this.sheet.parts.some((part) => part.id === id)),
      node: this.drawing.wires.some((wire) => wire.node === node) ? node : undefined,
    };
    this.#announce(news);
  }

  #announce(news: News): void {
    for (const listener of this.#listeners) listener(news);
  }
}
