import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const token = (name: string): string => `var(--astro-code-token-${name})`;

const colours = HighlightStyle.define([
  { tag: tags.comment, color: token('comment') },
  { tag: tags.keyword, color: token('keyword') },
  { tag: tags.literal, color: token('constant') },
  { tag: tags.attributeName, color: token('parameter') },
  { tag: tags.function(tags.variableName), color: token('function') },
]);

const SELECTION = '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground';

const chrome = EditorView.theme({
  '&': { color: 'var(--astro-code-foreground)', fontSize: 'var(--code-size)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--sl-font-mono)', lineHeight: 'var(--code-line-height)' },
  '.cm-content': { padding: '0.75rem 0' },
  '.cm-cursor': { borderLeftColor: 'var(--sl-color-white)' },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--sl-color-gray-3)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '2rem' },
  '.cm-activeLine, .cm-activeLineGutter': { background: 'none' },
  '&.cm-focused .cm-activeLineGutter': { color: 'var(--sl-color-text-accent)' },
  [SELECTION]: { background: 'var(--selection)' },
  '.cm-selectionMatch': { background: 'none', outline: '1px solid var(--sl-color-gray-4)' },
  '.cm-panels': { background: 'var(--sl-color-gray-6)', color: 'inherit' },
  '.cm-button, .cm-textfield': { background: 'var(--surface)', color: 'inherit' },
  '.cm-tooltip': {
    background: 'var(--sl-color-black)',
    border: '1px solid var(--sl-color-gray-4)',
    borderRadius: 'var(--radius)',
    maxWidth: 'min(34rem, 92vw)',
  },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--selection)', color: 'inherit' },
  '.cm-completionDetail': { color: 'var(--sl-color-gray-3)', fontStyle: 'normal' },
  '.cm-tooltip.cm-completionInfo': { padding: '0', whiteSpace: 'normal' },
});

export const editorTheme: Extension = [chrome, syntaxHighlighting(colours)];
