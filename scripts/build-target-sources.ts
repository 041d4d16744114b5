import { globSync, readFileSync } from 'node:fs';
import { writeGenerated } from './write-generated.ts';

/** The library reads no files, so the targets' C sources are gathered into one module for it. */

const ROOT = 'src/targets';
const paths = globSync('**/*.{c,h,asm}', { cwd: ROOT }).map((path) => path.replaceAll('\\', '/'));
const sources = paths.sort().map((path) => [path, readFileSync(`${ROOT}/${path}`, 'utf8')]);
writeGenerated('target-sources.json', JSON.stringify(Object.fromEntries(sources)));
