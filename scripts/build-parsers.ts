import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildParserFile } from '@lezer/generator';
import { writeGenerated } from './write-generated.ts';

/** Each `NAME.grammar` under src/ becomes `NAME-parser.ts` and `NAME-terms.ts`. */
for (const path of readdirSync('src', { recursive: true, encoding: 'utf8' })) {
  if (!path.endsWith('.grammar')) continue;
  const fileName = join('src', path);
  const { parser, terms } = buildParserFile(readFileSync(fileName, 'utf8'), { fileName, typeScript: true });
  const name = basename(path, '.grammar');
  writeGenerated(`${name}-parser.ts`, `// @ts-nocheck\n${parser}`);
  writeGenerated(`${name}-terms.ts`, terms);
}
