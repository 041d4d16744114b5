import { button, element } from '../dom.ts';

const VIEWS = ['Schematic', 'Both', 'Text'] as const;

/** Chooses which of the two forms of the circuit the workspace shows. */
export function viewSwitch(workspace: HTMLElement): HTMLElement {
  const choose = (view: string): void => {
    workspace.dataset.view = view.toLowerCase();
    for (const control of controls) control.ariaPressed = String(control.textContent === view);
  };
  const controls = VIEWS.map((view) => button(view, () => choose(view)));
  choose('Both');
  return element('div', { class: 'view-switch', role: 'group', 'aria-label': 'View' }, ...controls);
}
