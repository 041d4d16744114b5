import { moveParts } from '../../src/schematic/edit/arrange.ts';
import { around, type Bounds, inflate, overlap, type Point, snap } from '../../src/schematic/geometry.ts';
import type { Canvas } from './canvas.ts';
import type { SchematicDocument } from './document.ts';
import { type Hit, hitAt } from './hit.ts';
import { endOf, SELECT, type Tool, useTool } from './tools.ts';

export interface PointerHost {
  readonly document: SchematicDocument;
  readonly canvas: Canvas;
  /** False in a page's example, where the page must still scroll. */
  readonly isEditable: boolean;
  tool: Tool;
  hover(hit: Hit): void;
}

/** One press of a pointer, from down to up. */
interface Gesture {
  drag?(point: Point, event: PointerEvent): void;
  finish?(point: Point, hit: Hit, hasMoved: boolean): void;
}

const REACH_PIXELS = { mouse: 7, touch: 14 };
const MAX_REACH = 12;
const CLICK_SLOP_PIXELS = 4;

const boxThrough = ({ left, top, right, bottom }: Bounds): Point[] => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
  [left, top],
];

/** Mouse, pen and touch. Nothing is laid out or wired during a drag, so the size of the circuit does not slow it. */
export function listenToPointer(host: PointerHost): void {
  const { document, canvas } = host;
  const surface = canvas.element;
  const pressed = new Map<number, PointerEvent>();
  let active: { gesture: Gesture; down: PointerEvent; hasMoved: boolean } | undefined;
  const hitOf = (event: MouseEvent): Hit => {
    const pixels = (event as PointerEvent).pointerType === 'touch' ? REACH_PIXELS.touch : REACH_PIXELS.mouse;
    return hitAt(document.drawing, canvas.toSheet(event), Math.min(MAX_REACH, pixels / canvas.scale));
  };
  const end = (): void => {
    active = undefined;
    canvas.clearSketch();
  };

  surface.addEventListener('pointerdown', (event) => {
    end();
    pressed.set(event.pointerId, event);
    surface.setPointerCapture(event.pointerId);
    if (pressed.size === 1) active = { gesture: gestureFor(host, event, hitOf(event)), down: event, hasMoved: false };
  });
  surface.addEventListener('pointermove', (event) => {
    const before = pressed.get(event.pointerId);
    const other = [...pressed.values()].find(({ pointerId }) => pointerId !== event.pointerId);
    if (before) pressed.set(event.pointerId, event);
    if (before && other) pinch(canvas, before, event, other);
    else if (active) {
      active.hasMoved ||= gapBetween(active.down, event) > CLICK_SLOP_PIXELS;
      if (active.hasMoved) active.gesture.drag?.(canvas.toSheet(event), event);
    } else {
      host.hover(hitOf(event));
      preview(host, canvas.toSheet(event));
    }
  });
  surface.addEventListener('pointerup', (event) => {
    const finished = active;
    pressed.delete(event.pointerId);
    end();
    finished?.gesture.finish?.(canvas.toSheet(event), hitOf(event), finished.hasMoved);
  });
  surface.addEventListener('pointercancel', (event) => {
    pressed.delete(event.pointerId);
    end();
  });
  surface.addEventListener('pointerleave', () => host.hover({}));
  surface.addEventListener('dblclick', (event) => {
    const { part } = hitOf(event);
    if (part?.level) document.open([...document.entered, part]);
  });
  if (!host.isEditable) return;
  surface.addEventListener('contextmenu', (event) => event.preventDefault());
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    canvas.zoom(2 ** -Math.max(-0.3, Math.min(0.3, event.deltaY / (event.ctrlKey ? 100 : 400))), canvas.toSheet(event));
  };
  surface.addEventListener('wheel', onWheel, { passive: false });
}

const gapBetween = (a: PointerEvent, b: PointerEvent): number =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

function pinch(canvas: Canvas, before: PointerEvent, after: PointerEvent, other: PointerEvent): void {
  const middle = { clientX: (before.clientX + other.clientX) / 2, clientY: (before.clientY + other.clientY) / 2 };
  canvas.zoom(gapBetween(after, other) / (gapBetween(before, other) || 1), canvas.toSheet(middle));
  canvas.pan((after.clientX - before.clientX) / 2, (after.clientY - before.clientY) / 2);
}

function preview({ tool, canvas, document }: PointerHost, point: Point): void {
  if (tool.kind === 'place') canvas.sketch([boxThrough(inflate(around([[snap(point[0]), snap(point[1])]]), 20))]);
  if (tool.kind !== 'wire') return;
  const placed = document.drawing.parts.find(({ part }) => part.id === tool.from.part);
  const from = placed?.terminals.find(({ port }) => port.name === tool.from.port)?.at;
  if (placed) canvas.sketch([[from ?? [placed.pose.x, placed.pose.y], point]]);
}

function gestureFor(host: PointerHost, down: PointerEvent, hit: Hit): Gesture {
  const { document, canvas, tool } = host;
  const start = canvas.toSheet(down);
  const use = (point: Point, at: Hit): void => {
    if (host.isEditable) canvas.isFitting = false;
    host.tool = useTool(document, host.tool, at, point);
  };
  let last = down;
  const panning = (click: () => void): Gesture => ({
    drag(_, event) {
      if (host.isEditable) canvas.pan(event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    },
    finish: (_point, _hit, hasMoved) => hasMoved || click(),
  });
  if (down.button !== 0 || down.altKey) return panning(() => undefined);
  if (tool.kind !== 'select' && tool.kind !== 'several') return panning(() => use(start, hit));

  const adds = down.shiftKey || down.ctrlKey || down.metaKey || tool.kind === 'several';
  const { terminal, part, wire } = hit;
  if (terminal && !adds) {
    host.tool = { kind: 'wire', from: endOf(terminal) };
    return {
      drag: (point) => preview(host, point),
      // A click leaves the wire hanging until the next one.
      finish: (point, at, hasMoved) => hasMoved && use(point, at),
    };
  }
  if (part) return moving(host, start, part.id, adds);
  if (wire) return panning(() => document.select({ parts: [], node: wire.node }));
  if (down.pointerType === 'touch' && !adds) return panning(() => document.select());
  return {
    drag: (point) => canvas.sketch([boxThrough(around([start, point]))]),
    finish(point) {
      const caught = document.drawing.parts.filter(({ bounds }) => overlap(bounds, around([start, point])));
      document.select({
        parts: [...new Set([...(adds ? document.selection.parts : []), ...caught.map((placed) => placed.part.id)])],
      });
      if (caught.length === 0) host.tool = SELECT;
    },
  };
}

function moving({ document, canvas }: PointerHost, start: Point, id: string, adds: boolean): Gesture {
  const before = document.selection.parts;
  const wasSelected = before.includes(id);
  const ids = wasSelected ? before : [...(adds ? before : []), id];
  const ghost = canvas
    .groupsOf(ids)
    .filter((group) => group.matches('.part'))
    .map(({ innerHTML }) => innerHTML)
    .join('');
  const wires = document.drawing.wires.filter(({ terminals }) => terminals.length > 1);
  const bands = wires.flatMap(({ terminals }) =>
    terminals.filter(({ part }) => ids.includes(part.id)).map(({ at }) => at),
  );
  let isShown = false;
  const offsetTo = (point: Point): Point => [snap(point[0] - start[0]), snap(point[1] - start[1])];
  return {
    drag(point) {
      const [dx, dy] = offsetTo(point);
      if (!isShown) canvas.setLayer('ghost', ghost);
      isShown = true;
      canvas.sketch(
        bands.map(([x, y]) => [
          [x, y],
          [x + dx, y + dy],
        ]),
        [dx, dy],
      );
    },
    finish(point, _hit, hasMoved) {
      const [dx, dy] = offsetTo(point);
      if (hasMoved && (dx !== 0 || dy !== 0)) {
        canvas.isFitting = false;
        document.edit((sheet) => ({ sheet: moveParts(sheet, ids, dx, dy), ids }));
      } else if (wasSelected) document.select({ parts: adds ? before.filter((other) => other !== id) : [id] });
      else document.select({ parts: ids });
    },
  };
}
