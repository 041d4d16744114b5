import { loadRegistry } from './load-registry.ts';
import { writeGenerated } from './write-generated.ts';

try {
  writeGenerated('elements.json', JSON.stringify([...loadRegistry(['content/elements']).values()]));
} catch (failure) {
  console.error((failure as Error).message);
  process.exit(1);
}
