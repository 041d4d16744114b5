import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { EditorView, hoverTooltip, keymap, tooltips } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import { MAX_DRAWN_CHARACTERS } from '../../src/language/limits.ts';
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

/** The highlighter can spend seconds in one step of a vast, malformed text, so a vast one opens plain. */
export function circuitExtensions(source: string): Extension {
  return [textExtensions('Circuit source'), source.length > MAX_DRAWN_CHARACTERS ? [] : languageSupport];
}

const languageSupport: Extension = [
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
