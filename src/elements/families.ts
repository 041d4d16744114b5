/** Folders of content/elements/ in reading order. Any other folder follows these, labelled from its name. */
const FAMILY_LABELS: ReadonlyMap<string, string> = new Map([
  ['power', 'Passives and sensors'],
  ['switches', 'Switches and bridges'],
  ['sources', 'Power sources'],
  ['machines', 'Machines and loads'],
  ['signals', 'Signal sources'],
  ['math', 'Arithmetic and limits'],
  ['logic', 'Logic and selection'],
  ['lookup', 'Lookup tables'],
  ['transforms', 'Frame transforms'],
  ['continuous', 'Continuous control'],
  ['discrete', 'Discrete blocks and filters'],
  ['control', 'Controllers and PLLs'],
  ['dmc', 'Motor control (DMC)'],
  ['hardware', 'DSP hardware'],
]);

export function familyLabel(folder: string): string {
  return FAMILY_LABELS.get(folder) ?? folder.charAt(0).toUpperCase() + folder.slice(1).replace(/[-_]/g, ' ');
}

export function sortFamilies(folders: readonly string[]): string[] {
  const known = [...FAMILY_LABELS.keys()].filter((folder) => folders.includes(folder));
  return [...known, ...folders.filter((folder) => !FAMILY_LABELS.has(folder)).sort()];
}
