import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';

// `npm run bench` runs every *.bench.ts here; `npm run bench -- spice` only those with that word in their name.
const words = process.argv.slice(2);
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const file of readdirSync(import.meta.dirname).sort()) {
  if (!file.endsWith('.bench.ts') || (words.length > 0 && !words.some((word) => file.includes(word)))) continue;
  await import(`./${file}`);
}
