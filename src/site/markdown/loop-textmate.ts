import type { LanguageRegistration } from 'shiki';

/** Shiki reads only TextMate grammars. This one colours tokens; the Lezer grammar defines the language. */
export const loopTextMateGrammar: LanguageRegistration = {
  name: 'loop',
  scopeName: 'source.loop',
  repository: {},
  patterns: [
    { name: 'comment.line', match: '//.*' },
    { name: 'comment.block', begin: '/\\*', end: '\\*/' },
    { name: 'string.quoted', match: '"[^"]*"' },
    { name: 'variable.parameter.function', match: '(?<=^|[(,])\\s*\\w+(?=\\s*:)' },
    {
      name: 'keyword.control',
      match:
        '(?i)^\\s*(version|target|simulate|(global\\s+)?param|include|probe|measure)\\b(?!\\s*=)|\\b(expect|within)\\b',
    },
    {
      name: 'constant.numeric',
      match: '(?i)(?<![\\w.])(\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d+)?[\\p{L}]*|\\b(true|false)\\b',
    },
    { name: 'entity.name.function', match: '\\b[A-Za-z_]\\w*(?=\\s*\\()' },
  ],
};
