import { continuedIndent, indentNodeProp, LRLanguage } from '@codemirror/language';
import { styleTags, tags } from '@lezer/highlight';
import { parser } from '../../src/language/parse.ts';

/** The grammar names its keyword tokens, and nothing else, in lower case. */
export const KEYWORDS: readonly string[] = parser.nodeSet.types
  .map((type) => type.name)
  .filter((name) => /^[a-z]+$/.test(name));

export const loopLanguage = LRLanguage.define({
  parser: parser.configure({
    props: [
      styleTags({
        [KEYWORDS.join(' ')]: tags.keyword,
        'LineComment BlockComment': tags.comment,
        'Number Boolean Text RawText': tags.literal,
        Key: tags.attributeName,
        Callee: tags.function(tags.variableName),
      }),
      indentNodeProp.add({ Block: continuedIndent({ except: /^\s*}/ }) }),
    ],
  }),
  languageData: { commentTokens: { line: '//' }, closeBrackets: { brackets: ['(', '[', '{', '"'] } },
});
