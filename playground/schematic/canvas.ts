import type { Drawing } from '../../src/schematic/drawing.ts';
import { type Bounds, GRID, inflate, overlap, type Point } from '../../src/schematic/geometry.ts';
import { escapeXml, SVG_STYLE, svgContent } from '../../src/schematic/svg.ts';
import { element, required } from '../dom.ts';

const ZOOM = { least: 0.05, most: 6, fitted: 1.5 };
/** Above and below the drawing, for the values at the scope's cursor. */
const READOUT_ROOM = 8;
const MIN_DOT_PITCH_PIXELS = 12;
const TERMINAL_RADIUS = 2.5;

const rectangleSvg = ({ left, top, right, bottom }: Bounds, attributes: string): string =>
  `<rect x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" ${attributes}/>`;

/** Shows a drawing, and pans and zooms. All markup comes from the library's printer, which escapes users' text. */
export class Canvas {
  readonly element = element('div', { class: 'canvas', tabindex: '0', role: 'application', 'aria-label': 'Schematic' });
  /** Follows the drawing and the size of the pane, until the user takes over. */
  isFitting = true;
  readonly #world: SVGGElement;
  readonly #ghost: Element;
  #drawing: Drawing | undefined;
  #origin: Point = [0, 0];
  #scale = ZOOM.fitted;

  constructor() {
    // What follows the pointer has an image of its own, so that the browser need not paint the drawing again.
    const images = [['backs', 'content', 'terminals', 'values'], ['gesture ghost']].map((layers) => {
      const groups = layers.map((name) => `<g class="${name}"/>`);
      return `<svg class="schematic" aria-hidden="true" ${SVG_STYLE}><g class="world">${groups.join('')}</g></svg>`;
    });
    this.element.innerHTML = images.join('');
    this.#world = required(this.element, '.world') as Element as SVGGElement;
    this.#ghost = required(this.element, '.ghost') as Element;
    this.#ghost.insertAdjacentHTML('afterend', '<path class="gesture"/>');
    new ResizeObserver(() => this.isFitting && this.fit()).observe(this.element);
  }

  get scale(): number {
    return this.#scale;
  }

  get centre(): Point {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return this.toSheet({ clientX: left + width / 2, clientY: top + height / 2 });
  }

  show(drawing: Drawing): void {
    this.#drawing = drawing;
    this.setLayer('content', svgContent(drawing));
    const backs = drawing.parts.map(({ part, bounds }) =>
      rectangleSvg(inflate(bounds, 3), `rx="3" data-part="${escapeXml(part.id)}"`),
    );
    this.setLayer('backs', backs.join(''));
    const lone = new Set(
      drawing.wires
        .filter(({ node, terminals }) => terminals.length === 1 && /^net:(?!gnd$)/.test(node))
        .map(({ terminals }) => terminals[0]),
    );
    const dots = drawing.parts
      .flatMap(({ terminals }) => terminals)
      .map((terminal) => {
        const { part, port, at } = terminal;
        const isOpen = port.text === '' || lone.has(terminal);
        return `<circle cx="${at[0]}" cy="${at[1]}" r="${TERMINAL_RADIUS}" class="${isOpen ? 'open' : ''}" data-terminal="${escapeXml(`${part.id}.${port.name}`)}"/>`;
      });
    this.setLayer('terminals', dots.join(''));
    if (this.isFitting) this.fit();
  }

  setLayer(name: 'backs' | 'content' | 'terminals' | 'values' | 'ghost', markup: string): void {
    required(this.element, `.world > .${name}`).innerHTML = markup;
  }

  /** Dashed lines, and the offset of the `ghost` layer. Only attributes change: new nodes would restyle the page. */
  sketch(lines: readonly (readonly Point[])[], [dx, dy]: Point = [0, 0]): void {
    this.#ghost.setAttribute('transform', `translate(${dx} ${dy})`);
    this.#ghost.nextElementSibling?.setAttribute('d', lines.map((points) => `M${points.join('L')}`).join(''));
  }

  clearSketch(): void {
    this.sketch([]);
    if (this.#ghost.firstChild) this.#ghost.replaceChildren();
  }

  /** The groups that draw these parts and nodes. */
  groupsOf(parts: Iterable<string>, nodes: Iterable<string | undefined> = []): SVGElement[] {
    const [partSet, nodeSet] = [new Set(parts), new Set(nodes)];
    return [...this.#world.querySelectorAll<SVGElement>('[data-part], [data-node]')].filter(
      ({ dataset: { part, node } }) => (part === undefined ? nodeSet.has(node) : partSet.has(part)),
    );
  }

  /** Gives a class to these parts and nodes alone. */
  mark(name: string, parts: Iterable<string>, nodes: Iterable<string | undefined> = []): void {
    for (const old of this.#world.querySelectorAll(`.${name}`)) old.classList.remove(name);
    for (const group of this.groupsOf(parts, nodes)) group.classList.add(name);
  }

  toSheet({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return [(clientX - left - this.#origin[0]) / this.#scale, (clientY - top - this.#origin[1]) / this.#scale];
  }

  fit(): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!this.#drawing || width === 0) return;
    const { left, top, right, bottom } = inflate(this.#drawing.bounds, 0, READOUT_ROOM);
    this.#scale = Math.max(ZOOM.least, Math.min(ZOOM.fitted, width / (right - left), height / (bottom - top)));
    this.#origin = [(width - (left + right) * this.#scale) / 2, (height - (top + bottom) * this.#scale) / 2];
    this.isFitting = true;
    this.#apply();
  }

  pan(dxPixels: number, dyPixels: number): void {
    this.#origin = [this.#origin[0] + dxPixels, this.#origin[1] + dyPixels];
    this.isFitting = false;
    this.#apply();
  }

  zoom(factor: number, [x, y] = this.centre): void {
    const before = this.#scale;
    this.#scale = Math.max(ZOOM.least, Math.min(ZOOM.most, before * factor));
    this.pan(x * (before - this.#scale), y * (before - this.#scale));
  }

  /** Pans only if the rectangle is out of sight. */
  reveal(bounds: Bounds): void {
    const [x, y] = this.centre;
    const { clientWidth, clientHeight } = this.element;
    const view = inflate(
      { left: x, top: y, right: x, bottom: y },
      clientWidth / this.#scale / 2,
      clientHeight / this.#scale / 2,
    );
    if (!overlap(inflate(view, -GRID), bounds))
      this.pan((x - bounds.left) * this.#scale, (y - bounds.top) * this.#scale);
  }

  #apply(): void {
    const [x, y] = this.#origin;
    let pitch = 2 * GRID * this.#scale;
    while (pitch < MIN_DOT_PITCH_PIXELS) pitch *= 2;
    for (const image of this.element.querySelectorAll('svg')) {
      image.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
      const scaling = `scale(${this.#scale})`;
      if (image.firstElementChild?.getAttribute('transform') !== scaling)
        image.firstElementChild?.setAttribute('transform', scaling);
    }
    this.element.style.backgroundSize = `${pitch}px ${pitch}px`;
    this.element.style.backgroundPosition = `${x - pitch / 2}px ${y - pitch / 2}px`;
  }
}
