import { FONT_SIZE } from '../elements/symbol-geometry.ts';

export const LINE_HEIGHT = 1.2 * FONT_SIZE;

/** A little over the width in Arial or Helvetica, which the drawing asks for: there is no DOM to measure with. */
export function textWidth(text: string): number {
  let ems = 0;
  for (const character of text) {
    if (/[iljtfrI.,:;!|()[\] */-]/.test(character)) ems += 0.34;
    else if (/[a-ln-vx-z\d_=+<>µ]/.test(character)) ems += 0.59;
    else ems += /[A-LN-VX-Z]/.test(character) ? 0.75 : 1;
  }
  return ems * FONT_SIZE;
}

/** Breaks at spaces, and abridges what would need more lines. */
export function wrap(text: string, maxCharacters: number, maxLines: number): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines.at(-1);
    const joins = last !== undefined && (last.length + word.length < maxCharacters || lines.length === maxLines);
    if (joins) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => abridge(line, 1.5 * maxCharacters));
}

export function abridge(text: string, maxCharacters: number): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length <= maxCharacters ? line : `${line.slice(0, maxCharacters - 1)}…`;
}
