import { ContextTracker, ExternalTokenizer, type InputStream } from '@lezer/lr';
import * as terms from '../generated/loop-terms.ts';

/** The tokens of loop.grammar that depend on where they stand. */

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const PERCENT_SIGN = 37;
const LOOKAHEAD_CHARACTERS = 120;

const KEYWORDS: ReadonlyMap<string, number> = new Map([
  ['version', terms.version],
  ['include', terms.include],
  ['target', terms.target],
  ['simulate', terms.simulate],
  ['global', terms.global],
  ['param', terms.param],
  ['range', terms.range],
  ['probe', terms.probe],
  ['measure', terms.measure],
  ['expect', terms.expect],
  ['within', terms.within],
  ['subcircuit', terms.subcircuit],
  ['pin', terms.pin],
  ['input', terms.input],
  ['output', terms.output],
  ['variable', terms.variable],
  ['set', terms.set],
  ['states', terms.states],
  ['state', terms.state],
  ['default', terms._default],
  ['goto', terms.goto],
  ['after', terms.after],
  ['when', terms.when],
  ['handler', terms.handler],
  ['on', terms.on],
  ['true', terms.Boolean],
  ['false', terms.Boolean],
]);

const isLineBreak = (code: number): boolean => code === LINE_FEED || code === CARRIAGE_RETURN;

const isWordCharacter = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95;

function restOfLine(input: InputStream, offset: number): string {
  let text = '';
  for (let code = input.peek(offset); code >= 0 && !isLineBreak(code) && text.length < LOOKAHEAD_CHARACTERS; ) {
    text += String.fromCharCode(code);
    code = input.peek(offset + text.length);
  }
  return text;
}

export const bracketDepth = new ContextTracker<number>({
  start: 0,
  shift(depth, term) {
    if (term === terms.openParenthesis || term === terms.openBracket) return depth + 1;
    if (term === terms.closeParenthesis || term === terms.closeBracket) return Math.max(depth - 1, 0);
    return term === terms.newline ? 0 : depth;
  },
  hash: (depth) => depth,
});

const STATEMENT_START =
  /^\s*(\w+\s*=(?!=)|(probe|measure|target|global|output|subcircuit|set|states?|default|goto|handler)\s+\w|simulate\s*\(|\})/i;
const PARAM_START = /^\s*param\s+\w/i;

/** A line continues inside brackets, unless the next is plainly a statement: one missing `)` then costs one error. */
export const lineBreaks = new ExternalTokenizer(
  (input, stack) => {
    if (!isLineBreak(input.next)) return;
    let continues = stack.context > 0;
    if (continues) {
      const line = restOfLine(input, 1);
      continues = !STATEMENT_START.test(line) && (!PARAM_START.test(line) || stack.canShift(terms.param));
    }
    input.acceptToken(continues ? terms.continuation : terms.newline, 1);
  },
  { contextual: true },
);

/** Keywords in any case, and the `%` that ends a tolerance. `target = 5` still names a signal. */
export const keywords = new ExternalTokenizer(
  (input, stack) => {
    if (input.next === PERCENT_SIGN) {
      const endsStatement = /^\s*($|\/\/|\/\*|\})/.test(restOfLine(input, 1));
      if (endsStatement && stack.canShift(terms.Percent)) input.acceptToken(terms.Percent, 1);
      return;
    }
    let word = '';
    for (let code = input.next; isWordCharacter(code); code = input.peek(word.length)) {
      word += String.fromCharCode(code);
    }
    const term = KEYWORDS.get(word.toLowerCase());
    if (term === undefined || !stack.canShift(term)) return;
    if (term !== terms.Boolean && /^\s*(:|=(?!=))/.test(restOfLine(input, word.length))) return;
    input.acceptToken(term, word.length);
  },
  { contextual: true },
);
