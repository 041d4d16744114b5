const WIDTH = 120;
const CONTINUATION = ' '.repeat(8);

/** Brackets, whole comments, and the spaces at which a line may break: after a comma or a bracket, or before an operator. */
const TOKENS = /\/\*.*?\*\/|[()[\]]|(?<=,) | (?=(?:[-+*/%&|^?:<>]|&&|\|\||<<|>>|[<>=!]=) )/g;

/** The place, within the width and not too early, that is inside the fewest brackets. */
function breakIn(line: string, earliest: number): number | undefined {
  let depth = 0;
  let best: { at: number; depth: number } | undefined;
  for (const { 0: token, index } of line.matchAll(TOKENS)) {
    if (index >= WIDTH) break;
    if (token === '(' || token === '[') depth++;
    if (token === ')' || token === ']') depth--;
    const at = token === '(' ? index + 1 : index;
    const isCandidate = (token === ' ' || token === '(') && at > earliest;
    if (isCandidate && depth <= (best?.depth ?? Infinity)) best = { at, depth };
  }
  return best?.at;
}

/** Continues a long statement on further lines. */
export function foldLine(line: string): string[] {
  const margin = ' '.repeat(line.length - line.trimStart().length) + CONTINUATION;
  const lines: string[] = [];
  let rest = line;
  while (rest.length > WIDTH) {
    const at = breakIn(rest, Math.max(margin.length, WIDTH / 3));
    if (at === undefined) break;
    lines.push(rest.slice(0, at));
    rest = margin + rest.slice(at).trimStart();
  }
  return [...lines, rest];
}
