export const TARGET_IDS = [
  'none',
  'f28335',
  'f28334',
  'f28332',
  'f28035',
  'f28034',
  'f28033',
  'f28032',
  'f28031',
  'f28030',
  'pe_pro',
  'pe_expert3',
] as const;

export type TargetId = (typeof TARGET_IDS)[number];
