/** Whatever may scroll sideways must take the focus, or a keyboard cannot scroll it. Markdown, KaTeX and components all write them. */
export function withFocusableScrollers(html: string): string {
  return html.replace(/<table\b|<span class="katex-display"|<div class="figure"/g, '$& tabindex="0"');
}
