import { flipParts, moveParts, rotateParts } from '../../src/schematic/edit/arrange.ts';
import { copyParts, makeSubcircuit, pasteParts } from '../../src/schematic/edit/groups.ts';
import { deleteParts } from '../../src/schematic/edit/parts.ts';
import { disconnect } from '../../src/schematic/edit/wiring.ts';
import { GRID, type Point } from '../../src/schematic/geometry.ts';
import type { Sheet } from '../../src/schematic/sheet.ts';
import type { Canvas } from './canvas.ts';
import type { SchematicDocument } from './document.ts';

const PAN_STEP_PIXELS = 40;

/** What buttons and keys do to the selection. */
export class Actions {
  readonly #document: SchematicDocument;
  readonly #canvas: Canvas;
  /** For the Paste button, as a page may read the real clipboard only on a paste by keyboard. */
  #copied = '';

  constructor(document: SchematicDocument, canvas: Canvas) {
    this.#document = document;
    this.#canvas = canvas;
  }

  #change(change: (sheet: Sheet, ids: readonly string[]) => Sheet): void {
    const { parts } = this.#document.selection;
    this.#canvas.isFitting = false;
    if (parts.length > 0) this.#document.edit((sheet) => change(sheet, parts));
  }

  rotate = (): void => this.#change(rotateParts);

  flip = (): void => this.#change(flipParts);

  remove = (): void => {
    const { node } = this.#document.selection;
    if (!node) this.#change(deleteParts);
    else {
      const ends = (sheet: Sheet) =>
        sheet.parts.flatMap(({ id, ports }) =>
          ports.filter((port) => port.node === node).map(({ name }) => ({ part: id, port: name })),
        );
      this.#document.edit((sheet) => disconnect(sheet, ends(sheet)));
    }
  };

  /** Moves the selection by one step of the grid, or else the view. */
  nudge([dx, dy]: Point): void {
    if (this.#document.selection.parts.length === 0) this.#canvas.pan(-dx * PAN_STEP_PIXELS, -dy * PAN_STEP_PIXELS);
    else this.#change((sheet, ids) => moveParts(sheet, ids, dx * GRID, dy * GRID));
  }

  copy = (): string => {
    const { sheet, selection } = this.#document;
    if (selection.parts.length > 0) this.#copied = copyParts(sheet, selection.parts);
    return selection.parts.length > 0 ? this.#copied : '';
  };

  /** Beneath everything, where it covers nothing. */
  paste = (text = this.#copied): void => {
    const { left, bottom } = this.#document.drawing.bounds;
    if (this.#document.edit((sheet) => pasteParts(sheet, text, [left + 4 * GRID, bottom + 4 * GRID])))
      this.#canvas.fit();
  };

  group = (): void => {
    const title = prompt('Name the subcircuit:', 'Stage')?.trim();
    if (title) this.#document.edit((sheet) => makeSubcircuit(sheet, this.#document.selection.parts, title));
  };

  selectAll = (): void => this.#document.select({ parts: this.#document.sheet.parts.map(({ id }) => id) });

  /** Steps through the parts in the order of the text. */
  selectNext(step: 1 | -1, adds: boolean): void {
    const { drawing, selection } = this.#document;
    const index = drawing.parts.findIndex(({ part }) => part.id === selection.parts.at(-1));
    const next = drawing.parts.at((Math.max(index, step < 0 ? 0 : -1) + step) % drawing.parts.length);
    if (!next) return;
    this.#document.select({
      parts: [...(adds ? selection.parts.filter((id) => id !== next.part.id) : []), next.part.id],
    });
    this.#document.say(`${next.part.id} ${next.part.template?.title ?? ''}`);
    this.#canvas.reveal(next.bounds);
  }
}
