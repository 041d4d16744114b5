import { readFileSync } from 'node:fs';
import { compile } from '../../src/compiler/index.ts';
import { decodeLink } from '../../src/link.ts';

/** Reads a list of circuits or links, and prints the first error of each on a line, as soon as it has it. */
for (const text of JSON.parse(readFileSync(0, 'utf8'))) {
  try {
    const { source, files } = text.startsWith('#v1=') ? decodeLink(text) : { source: text, files: {} };
    console.log(compile(source, { files }).diagnostics.find(({ severity }) => severity === 'error')?.message ?? 'fine');
  } catch (failure) {
    console.log(failure.hint ? failure.message : String(failure));
  }
}
