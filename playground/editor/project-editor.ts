import { type Diagnostic as EditorDiagnostic, setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Diagnostic, Fix, Span } from '../../src/language/diagnostic.ts';
import { button, element } from '../dom.ts';
import { explanation } from '../explanation.ts';
import type { NamedProject } from '../project.ts';
import { richText } from '../rich-text.ts';
import { TabList } from '../tabs.ts';
import { circuitExtensions, textExtensions } from './extensions.ts';

/** An included file's name, or undefined for the circuit, as in a `Span`. */
type FileKey = string | undefined;

/** Edits a circuit and its included files, each in a tab with its own undo history. */
export class ProjectEditor {
  readonly element: HTMLElement;
  /** The file tabs. */
  readonly bar: HTMLElement;
  readonly #view: EditorView;
  readonly #tabs = new TabList('Source files', (index) => this.#show([...this.#states.keys()][index]));
  readonly #removeButton = button('Remove file', () => this.#removeShownFile());
  readonly #states = new Map<FileKey, EditorState>();
  readonly #onEdit: (project: NamedProject) => void;
  #name = '';
  #shownFile: FileKey;
  #diagnostics: readonly Diagnostic[] = [];
  #offers: readonly Diagnostic[] = [];

  constructor(project: NamedProject, onEdit: (project: NamedProject) => void) {
    this.#onEdit = onEdit;
    this.element = element('div', { class: 'editor' });
    this.bar = element('div', { class: 'bar' }, this.#tabs.element, this.#removeButton);
    this.#view = new EditorView({
      parent: this.element,
      dispatchTransactions: (transactions, view) => {
        view.update(transactions);
        this.#states.set(this.#shownFile, view.state);
        if (transactions.some((transaction) => transaction.docChanged)) this.#reportEdit();
      },
    });
    this.open(project);
  }

  /** Line ends are normalised here, so spans from compiling this text fit the editor. */
  get project(): NamedProject {
    const text = (file: FileKey): string => this.#states.get(file)?.doc.toString() ?? '';
    const included = [...this.#states.keys()].filter((file) => file !== undefined);
    return {
      name: this.#name,
      source: text(undefined),
      files: Object.fromEntries(included.map((file) => [file, text(file)])),
    };
  }

  /** Absent while another file's tab is shown. */
  get circuitView(): EditorView | undefined {
    return this.#shownFile === undefined ? this.#view : undefined;
  }

  /** Brings the circuit's tab to the front, for a change that is made from outside the editor. */
  showCircuit(): EditorView {
    if (!this.circuitView) this.#refreshTabs(undefined);
    return this.#view;
  }

  open({ name, source, files }: NamedProject): void {
    this.#name = name;
    this.#diagnostics = this.#offers = [];
    this.#states.clear();
    this.#states.set(undefined, EditorState.create({ doc: source, extensions: circuitExtensions(source) }));
    for (const [file, text] of Object.entries(files)) this.#createFile(file, text);
    this.#refreshTabs(undefined);
  }

  /** Replacing a file's text is an edit that can be undone. */
  setFile(file: string, text: string): void {
    if (!this.#states.has(file)) this.#createFile(file, text);
    this.#refreshTabs(file);
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
    this.#reportEdit();
  }

  /** What only stands in the way of the C is no fault of the circuit, so it shows faintly, and only if it has a fix. */
  showDiagnostics(diagnostics: readonly Diagnostic[], ofTheC: readonly Diagnostic[] = []): void {
    const offers = ofTheC.filter(({ fixes }) => fixes?.length);
    // The first C comes after the first run.
    if (diagnostics === this.#diagnostics && offers.length === this.#offers.length) return;
    this.#diagnostics = diagnostics;
    this.#offers = offers;
    this.#underline();
  }

  reveal(span: Span): void {
    if (!this.#states.has(span.file)) return;
    this.#refreshTabs(span.file);
    const selection = { anchor: this.#clamp(span.start), head: this.#clamp(span.end) };
    this.#view.dispatch({ selection, scrollIntoView: true });
    this.#view.focus();
  }

  /** The fix must come from compiling the present text. In each file it is one edit that can be undone. */
  applyFix({ edits }: Fix): void {
    for (const file of new Set(edits.map(({ span }) => span.file))) {
      const changes = edits
        .filter(({ span }) => span.file === file)
        .map(({ span, text }) => ({ from: span.start, to: span.end, insert: text }));
      this.#refreshTabs(file);
      this.#view.dispatch({ changes, selection: { anchor: changes[0]?.from ?? 0 }, scrollIntoView: true });
    }
    this.#view.focus();
  }

  /** An edit to the circuit that can be undone, and that leaves the focus and the scroll position alone. */
  replaceQuietly({ start, end }: Span, text: string): void {
    if (this.#shownFile !== undefined) this.#refreshTabs(undefined);
    this.#view.dispatch({ changes: { from: start, to: end, insert: text } });
  }

  #createFile(file: string, doc: string): void {
    this.#states.set(file, EditorState.create({ doc, extensions: textExtensions(file) }));
  }

  #removeShownFile(): void {
    if (!confirm(`Remove ${this.#shownFile} and its text from this circuit?`)) return;
    this.#states.delete(this.#shownFile);
    this.#refreshTabs(undefined);
    this.#reportEdit();
  }

  #reportEdit(): void {
    this.#diagnostics = this.#offers = [];
    this.#onEdit(this.project);
  }

  #refreshTabs(selected: FileKey): void {
    const files = [...this.#states.keys()];
    const labels = files.map((file) => file ?? `${this.#name}.loop`);
    this.#tabs.setLabels(labels, files.indexOf(selected));
  }

  #show(file: FileKey): void {
    const state = this.#states.get(file);
    if (!state || state === this.#view.state) return;
    this.#shownFile = file;
    this.#removeButton.hidden = file === undefined;
    this.#view.setState(state);
    this.#underline();
  }

  #underline(): void {
    const shown = this.#diagnostics;
    // An underline outlives an edit until the next compilation, but the spans of its fixes do not.
    const applyIfFresh = (fix: Fix): void => {
      if (shown === this.#diagnostics) this.applyFix(fix);
    };
    const marks = [...shown, ...this.#offers.map((offer) => ({ ...offer, severity: 'hint' as const }))]
      .filter(({ span }) => span.file === this.#shownFile)
      .map(
        ({ severity, code, span, message, hint, fixes = [] }): EditorDiagnostic => ({
          from: this.#clamp(span.start),
          to: this.#clamp(span.end),
          severity: severity === 'note' ? 'info' : severity,
          message,
          actions: fixes.map((fix) => ({ name: fix.title, apply: () => applyIfFresh(fix) })),
          renderMessage: () => element('div', {}, richText(message), explanation({ hint, code })),
        }),
      );
    this.#view.dispatch(setDiagnostics(this.#view.state, marks));
  }

  #clamp(offset: number): number {
    return Math.min(offset, this.#view.state.doc.length);
  }
}
