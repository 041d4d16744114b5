/** The scripts of a page that Astro wrote: the text of those inline, and the address of the others. */
export function scriptsOf(html: string): { inline: string[]; linked: string[] } {
  const scripts = [...html.matchAll(/<script\b([^>]*)>([\s\S]*?)<\/script>/g)];
  return {
    inline: scripts.flatMap(([, , text]) => text || []),
    linked: scripts.flatMap(([, attributes = '']) => /\bsrc="([^"]*)"/.exec(attributes)?.[1] ?? []),
  };
}
