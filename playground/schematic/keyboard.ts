import type { Actions } from './actions.ts';
import type { PointerHost } from './pointer.ts';
import { SELECT, useTool } from './tools.ts';

export const ZOOM_STEP = 1.25;

export interface KeyboardHost extends PointerHost {
  openPalette(): void;
  focusForm(): void;
}

export function listenToKeyboard(host: KeyboardHost, actions: Actions): void {
  const { document, canvas } = host;
  const back = (): void => {
    const { parts, node } = document.selection;
    if (host.tool.kind !== 'select') host.tool = SELECT;
    else if (parts.length > 0 || node) document.select();
    else if (document.entered.length > 0) document.open(document.entered.slice(0, -1));
  };
  const confirm = (): void => {
    if (host.tool.kind !== 'place') host.focusForm();
    else host.tool = useTool(document, host.tool, {}, canvas.centre);
  };
  const plain: Readonly<Record<string, (event: KeyboardEvent) => void>> = {
    a: () => host.openPalette(),
    r: actions.rotate,
    f: actions.flip,
    n: ({ shiftKey }) => actions.selectNext(1, shiftKey),
    p: ({ shiftKey }) => actions.selectNext(-1, shiftKey),
    delete: actions.remove,
    backspace: actions.remove,
    arrowleft: () => actions.nudge([-1, 0]),
    arrowright: () => actions.nudge([1, 0]),
    arrowup: () => actions.nudge([0, -1]),
    arrowdown: () => actions.nudge([0, 1]),
    '+': () => canvas.zoom(ZOOM_STEP),
    '=': () => canvas.zoom(ZOOM_STEP),
    '-': () => canvas.zoom(1 / ZOOM_STEP),
    '0': () => canvas.fit(),
    enter: confirm,
    escape: back,
  };
  const withControl: typeof plain = {
    a: actions.selectAll,
    z: ({ shiftKey }) => document.step(shiftKey ? 'redo' : 'undo'),
    y: () => document.step('redo'),
  };
  canvas.element.addEventListener('keydown', (event) => {
    const action = event.altKey
      ? undefined
      : (event.ctrlKey || event.metaKey ? withControl : plain)[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action(event);
  });

  // These go to the page, not to the canvas, as it holds no text to select.
  for (const type of ['copy', 'cut', 'paste'] as const) {
    addEventListener(type, (event) => {
      if (!canvas.element.matches(':focus')) return;
      event.preventDefault();
      if (type === 'paste') actions.paste(event.clipboardData?.getData('text/plain'));
      else if (document.selection.parts.length > 0) event.clipboardData?.setData('text/plain', actions.copy());
      if (type === 'cut' && document.selection.parts.length > 0) actions.remove();
    });
  }
}
