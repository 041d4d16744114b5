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

/** Each number has the fewest digits that read back exactly. */
export function csvRows(rows: Float64Array, width: number): string {
  let text = '';
  for (let start = 0; start < rows.length; start += width) text += `${rows.subarray(start, start + width).join(',')}\n`;
  return text;
}
