export interface Change {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Small changes that turn one text into another, so that the caret, the folds and the scroll position stay put. */
export function changesBetween(before: string, after: string): Change[] {
  const [old, next] = [splitLines(before), splitLines(after)];
  const changes: Change[] = [];
  let [index, offset, removed, inserted] = [0, 0, '', ''];
  const flush = (): void => {
    let head = 0;
    while (head < removed.length && removed[head] === inserted[head]) head++;
    let tail = 0;
    while (tail < Math.min(removed.length, inserted.length) - head && removed.at(-1 - tail) === inserted.at(-1 - tail))
      tail++;
    const insert = inserted.slice(head, inserted.length - tail);
    if (removed !== inserted) changes.push({ from: offset + head, to: offset + removed.length - tail, insert });
    [offset, removed, inserted] = [offset + removed.length, '', ''];
  };
  for (const line of next) {
    // A blank line is no landmark.
    const found = line.trim() === '' ? -1 : old.indexOf(line, index);
    if (found < 0) {
      inserted += line;
      continue;
    }
    removed = old.slice(index, found).join('');
    flush();
    [index, offset] = [found + 1, offset + line.length];
  }
  removed = old.slice(index).join('');
  flush();
  return changes;
}
