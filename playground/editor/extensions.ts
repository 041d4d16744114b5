import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { EditorView, hoverTooltip, keymap, tooltips } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import { loopLanguage } from './language.ts';
import { editorTheme } from './theme.ts';

export function textExtensions(label: string): Extension {
  return [
    basicSetup,
    editorTheme,
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    // Outside the editor, help is not cut off by an example's frame or covered by the page's sidebars.
    tooltips({ parent: document.body }),
  ];
}

export const circuitExtensions: Extension = [
  textExtensions('Circuit source'),
  loopLanguage,
  // Help needs the whole registry of elements, so it loads on first use.
  autocompletion({
    override: [async (context) => (await import('./completion.ts')).completeCircuit(context)],
    icons: false,
  }),
  // With no list open Tab still leaves the editor, as keyboard users expect.
  keymap.of([{ key: 'Tab', run: acceptCompletion }]),
  hoverTooltip(async ({ state }, position, side) => (await import('./hover.ts')).hoverHelp(state, position, side), {
    hideOnChange: true,
  }),
];
