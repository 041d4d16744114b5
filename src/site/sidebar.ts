import { existsSync, readdirSync } from 'node:fs';
import type { StarlightUserConfig } from '@astrojs/starlight/types';
import { familyLabel, sortFamilies } from '../elements/families.ts';

type Sidebar = NonNullable<StarlightUserConfig['sidebar']>;

/** Lists whatever the content folder holds, so a new page or family needs no edit here. */
export function buildSidebar(content: URL): Sidebar {
  const group = (label: string, folder: string, collapsed: boolean): Sidebar =>
    existsSync(new URL(folder, content))
      ? [{ label, collapsed, items: [{ autogenerate: { directory: `content/${folder}` } }] }]
      : [];
  const families = readdirSync(new URL('elements', content), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);

  return [
    ...group('Guide', 'guide', false),
    ...group('Targets', 'targets', true),
    ...group('Motor drives', 'drives', true),
    { label: 'Examples', link: '/examples/' },
    { label: 'Playground', link: '/playground/' },
    {
      label: 'Elements',
      items: [
        { label: 'All elements', link: '/elements/' },
        ...sortFamilies(families).flatMap((family) => group(familyLabel(family), `elements/${family}`, true)),
      ],
    },
    ...group('Diagnostics', 'errors', true),
  ];
}
