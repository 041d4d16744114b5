import { createCssVariablesTheme, createHighlighterCoreSync } from 'shiki/core';
import { createJavaScriptRegexEngine } from 'shiki/engine/javascript';
import c from 'shiki/langs/c.mjs';
import { element } from '../dom.ts';

const theme = createCssVariablesTheme({ name: 'site', variablePrefix: '--astro-code-' });
const highlighter = createHighlighterCoreSync({ langs: [c], themes: [theme], engine: createJavaScriptRegexEngine() });

export function highlightC(text: string): DocumentFragment {
  const fragment = document.createDocumentFragment();
  highlighter.codeToTokensBase(text, { lang: 'c', theme: 'site' }).forEach((tokens, line) => {
    if (line > 0) fragment.append('\n');
    for (const { content, color = '' } of tokens) {
      const token = element('span', {}, content);
      token.style.color = color;
      fragment.append(token);
    }
  });
  return fragment;
}
