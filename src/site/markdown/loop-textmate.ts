import type { LanguageRegistration } from 'shiki';

/** Shiki reads only TextMate grammars. This one colours tokens; the Lezer grammar defines the language. */
export const loopTextMateGrammar: LanguageRegistration = {
  name: 'loop',
  scopeName: 'source.loop',
  repository: {},
  patterns: [
    { name: 'comment.line', match: '//.*' },
    { name: 'comment.block', begin: '/\\*', end: '\\*/' },
    { name: 'string.quoted', begin: '"""', end: '"""' },
    { name: 'string.quoted', match: '"[^"]*"' },
    { name: 'variable.parameter.function', match: '(?<=^|[(,])\\s*\\w+(?=\\s*:)' },
    {
      name: 'keyword.control',
      match:
        '(?i)^\\s*(version|target|simulate|(global\\s+)?param|global\\s+variable|include|probe|measure|subcircuit|output|set|states|(default\\s+)?state|goto|handler)\\b(?!\\s*=)|\\b(expect|within)\\b|(?<=[\\w)]\\s+)range(?=\\s*\\()|(?<=\\w\\s+)(after|when|on)(?=\\s+[\\w(!])',
    },
    {
      name: 'constant.numeric',
      match: '(?i)(?<![\\w.])(\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d+)?[\\p{L}]*|\\b(true|false)\\b',
    },
    { name: 'entity.name.function', match: '\\b[A-Za-z_]\\w*(?=\\s*\\()' },
  ],
};
