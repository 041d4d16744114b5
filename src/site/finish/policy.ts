import { hash } from 'node:crypto';
import { scriptsOf } from './scripts-of.ts';

/** Gives a page its content security policy. It is in the page because a static host may allow no headers. */
export function withPolicy(html: string): string {
  const hashes = new Set(scriptsOf(html).inline.map((text) => `'sha256-${hash('sha256', text, 'base64')}'`));
  const policy = [
    "default-src 'self'",
    ["script-src 'self' 'wasm-unsafe-eval'", ...hashes].join(' '),
    // The highlighter, the editor and formulas all use inline styles.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
  ].join('; ');
  return html.replace(/<meta charset[^>]*>/, `$&<meta http-equiv="content-security-policy" content="${policy}">`);
}
