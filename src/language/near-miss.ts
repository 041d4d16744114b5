/** Hints for misspelt names. */

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (previous[j] ?? Infinity) + 1,
        (row[j - 1] ?? Infinity) + 1,
        (previous[j - 1] ?? Infinity) + Number(a[i - 1] !== b[j - 1]),
        swapped ? (twoBack[j - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length] ?? Infinity;
}

const LONGEST_COMPARED = 64;

/** The closest candidate, if one is close enough to be what was meant. A difference of case costs nothing. */
function nearMiss(written: string, candidates: Iterable<string>): string | undefined {
  if (written.length > LONGEST_COMPARED) return undefined;
  let best: string | undefined;
  let allowed = Math.min(Math.floor((written.length + 1) / 3), 2);
  for (const candidate of candidates) {
    if (candidate === written || Math.abs(candidate.length - written.length) > allowed) continue;
    const distance = editDistance(written.toLowerCase(), candidate.toLowerCase());
    if (distance <= allowed) [best, allowed] = [candidate, distance - 1];
  }
  return best;
}

export function didYouMean(written: string, candidates: Iterable<string>, otherwise: string): string {
  const meant = nearMiss(written, candidates);
  return meant === undefined ? otherwise : `Did you mean \`${meant}\`?`;
}

/** `a`, `b` and `c`. */
export function listOf(words: Iterable<string>, conjunction = 'and'): string {
  const quoted = Array.from(words, (word) => `\`${word}\``);
  const last = quoted.pop() ?? 'nothing';
  return quoted.length === 0 ? last : `${quoted.join(', ')} ${conjunction} ${last}`;
}
