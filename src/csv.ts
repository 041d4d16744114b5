/** Exported rows as CSV. */

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
function textCell(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvHeadings(headings: readonly string[]): string {
  return `${headings.map(textCell).join(',')}\n`;
}

export function csvHeader(probeLabels: readonly string[]): string {
  return csvHeadings(['time', ...probeLabels]);
}

/** Nine steps of 1 ms come to 0.009000000000000001. A time sheds such noise unless that takes it near a neighbour. */
function tidyTime(seconds: number, before = -Infinity, after = Infinity): number {
  const tidy = Number(seconds.toPrecision(15));
  return Math.abs(tidy - seconds) < Math.min(seconds - before, after - seconds) / 4 ? tidy : seconds;
}

/** Each probe's value has the fewest digits that read back exactly. */
export function csvRows(rows: Float64Array, width: number): string {
  let text = '';
  for (let start = 0; start < rows.length; start += width) {
    const time = tidyTime(rows[start] as number, rows[start - width], rows[start + width]);
    text += `${[time, ...rows.subarray(start + 1, start + width)].join(',')}\n`;
  }
  return text;
}
