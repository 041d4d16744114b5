import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { Span } from '../../src/language/diagnostic.ts';
import { contains } from '../../src/schematic/edit/text.ts';
import { offsetAt } from '../text-offset.ts';
import type { Workbench } from '../workbench.ts';
import type { Canvas } from './canvas.ts';
import type { SchematicDocument } from './document.ts';

/** Lights the same thing up in the schematic, the source and the generated C. */

export interface Subject {
  readonly parts: readonly string[];
  readonly node?: string;
  /** Text that is the subject though no part on this level stands for it. */
  readonly span?: Span;
  /** The source is not marked under its own pointer or caret, where a mark would disturb its help. */
  readonly isFromSource?: boolean;
}

const setMarks = StateEffect.define<readonly Span[]>();
const MARK = Decoration.mark({ class: 'linked' });
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(value, { effects, changes }) {
    const spans = effects.findLast((effect) => effect.is(setMarks))?.value as readonly Span[] | undefined;
    return spans
      ? Decoration.set(
          spans.map(({ start, end }) => MARK.range(start, end)),
          true,
        )
      : value.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Links {
  readonly #workbench: Workbench;
  readonly #document: SchematicDocument;
  readonly #canvas: Canvas;
  #hovered: Subject | undefined;
  /** What was last selected, in any of the three. */
  #chosen: Subject = { parts: [] };
  #ranges: Range[] = [];

  constructor(workbench: Workbench, document: SchematicDocument, canvas: Canvas) {
    [this.#workbench, this.#document, this.#canvas] = [workbench, document, canvas];
    const { editor, results } = workbench;
    const inSource = (offset: number | null | undefined): Subject | undefined => {
      const subject = typeof offset === 'number' ? this.#subjectAt({ start: offset, end: offset }) : undefined;
      return subject && { ...subject, isFromSource: true };
    };
    const inCode = (event: MouseEvent): Subject | undefined => {
      const listing = this.#listing();
      if (!listing?.contains(event.target as Node)) return undefined;
      const offset = offsetAt(listing, event);
      const origin = this.#origins(listing).find(({ start, end }) => start <= offset && offset <= end);
      return origin && this.#subjectAt(origin.span);
    };
    editor.element.addEventListener('mousemove', (event) =>
      this.hover(inSource(editor.circuitView?.posAtCoords(event))),
    );
    for (const type of ['keyup', 'mouseup']) {
      editor.element.addEventListener(type, () =>
        this.#choose(inSource(editor.circuitView?.state.selection.main.head), false),
      );
    }
    results.addEventListener('mousemove', (event) => this.hover(inCode(event)));
    results.addEventListener('click', (event) => {
      const subject = inCode(event);
      if (subject) this.#choose(subject, true);
    });
    for (const area of [editor.element, results]) area.addEventListener('mouseleave', () => this.hover(undefined));
    // The C is replaced when it is generated again, coloured, or brought to the front.
    new MutationObserver(
      () => this.#listing() && this.#markCode(this.#spansOf(this.#hovered ?? this.#chosen), false),
    ).observe(results, { childList: true, subtree: true });
    document.subscribe((news) => {
      if (news === 'message') return;
      // The source may be in the middle of its own update.
      queueMicrotask(() => this.#choose(document.selection, news === 'selection'));
    });
  }

  hover(subject: Subject | undefined): void {
    if (JSON.stringify(subject) === JSON.stringify(this.#hovered)) return;
    this.#hovered = subject;
    this.#show(false);
  }

  #choose(subject: Subject | undefined, scrolls: boolean): void {
    this.#chosen = subject ?? { parts: [] };
    this.#hovered = undefined;
    this.#show(scrolls);
  }

  #subjectAt(span: Span): Subject | undefined {
    if (!this.#document.isCurrent) return undefined;
    const part = this.#document.partAt(span);
    if (!part) return span.end > span.start ? { parts: [], span } : undefined;
    const pin = part.ports.find(({ kind, spans }) => kind === 'pin' && spans.some((own) => contains(own, span)));
    return pin
      ? { parts: [], node: pin.node }
      : { parts: [part.id], ...(!contains(part.span, span) && span.end > span.start && { span }) };
  }

  #spansOf({ parts, node, span }: Subject): Span[] {
    const { sheet, isCurrent } = this.#document;
    if (span || !isCurrent) return span && isCurrent ? [span] : [];
    return sheet.parts.flatMap((part) => {
      const ports = node ? part.ports.filter((port) => port.node === node) : [];
      const isWhole = parts.includes(part.id) || ports.some(({ kind }) => kind === 'output');
      return isWhole ? [part.span] : ports.flatMap(({ spans }) => spans);
    });
  }

  #show(scrolls: boolean): void {
    const subject = this.#hovered ?? this.#chosen;
    const spans = this.#spansOf(subject).filter(({ start, end }) => end > start);
    this.#canvas.mark('linked', subject.parts, [subject.node]);
    this.#markCode(spans, scrolls);
    const view = this.#workbench.editor.circuitView;
    if (!view) return;
    if (!view.state.field(marks, false)) view.dispatch({ effects: StateEffect.appendConfig.of(marks) });
    view.dispatch({ effects: setMarks.of(subject.isFromSource ? [] : spans) });
    const { scrollDOM } = view;
    const top = scrolls && spans[0] ? view.lineBlockAt(spans[0].start).top : undefined;
    // Scrolling the source alone, and never the page, leaves the canvas under the pointer.
    if (top !== undefined && (top < scrollDOM.scrollTop || top > scrollDOM.scrollTop + scrollDOM.clientHeight - 40)) {
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
    }
  }

  #listing(): HTMLElement | null {
    return this.#workbench.results.querySelector('.listing');
  }

  #origins(listing: HTMLElement) {
    const { code } = this.#workbench.runner.state;
    return code?.isStale === false
      ? (code.value.origins ?? []).filter(({ path }) => path === listing.dataset.path)
      : [];
  }

  #markCode(spans: readonly Span[], scrolls: boolean): void {
    const listing = this.#listing();
    if (!CSS.highlights) return;
    const highlight = CSS.highlights.get('linked') ?? new Highlight();
    CSS.highlights.set('linked', highlight);
    for (const range of this.#ranges) highlight.delete(range);
    const definitions = this.#document.sheet.parts.flatMap(({ span, template }) =>
      template?.definition && spans.includes(span) ? [template.definition.span] : [],
    );
    // An operator has no C of its own: it is part of the statement that it stands in.
    const related = (listing ? this.#origins(listing) : []).filter(({ span }) =>
      [...spans, ...definitions].some((own) => contains(own, span) || contains(span, own)),
    );
    this.#ranges = listing ? related.map(({ start, end }) => rangeIn(listing, start, end)) : [];
    for (const range of this.#ranges) highlight.add(range);
    const [first] = this.#ranges;
    if (scrolls && listing && first) {
      const offset = first.getBoundingClientRect().top - listing.getBoundingClientRect().top;
      if (offset < 0 || offset > listing.clientHeight - 40) listing.scrollTop += offset - listing.clientHeight / 3;
    }
  }
}

function rangeIn(root: HTMLElement, start: number, end: number): Range {
  const range = new Range();
  const walker = root.ownerDocument.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let [node, offset] = [walker.nextNode(), 0]; node && offset < end; node = walker.nextNode()) {
    const { length } = node as Text;
    if (offset <= start && start < offset + length) range.setStart(node, start - offset);
    if (end <= offset + length) range.setEnd(node, end - offset);
    offset += length;
  }
  return range;
}
