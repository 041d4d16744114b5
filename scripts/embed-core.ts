import { readFileSync } from 'node:fs';
import { writeGenerated } from './write-generated.ts';

/** The library carries the core as text, so that it loads in any runtime and under any bundler. */
writeGenerated('core-base64.ts', `export default '${readFileSync('src/generated/core.wasm', 'base64')}' as string;\n`);
