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

export function abridge(text: string, maxCharacters: number): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length <= maxCharacters ? line : `${line.slice(0, maxCharacters - 1)}…`;
}
