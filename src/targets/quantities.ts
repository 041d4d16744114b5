const PREFIXES: readonly (readonly [string, number])[] = [
  ['M', 1e6],
  ['k', 1e3],
  ['', 1],
  ['m', 1e-3],
  ['u', 1e-6],
];

/** In ASCII, since it also goes into C comments. */
function withPrefix(value: number, unit: string): string {
  const [prefix, scale] = PREFIXES.find(([, size]) => value >= size) ?? (value === 0 ? ['', 1] : ['n', 1e-9]);
  return `${Number((value / scale).toPrecision(7))} ${prefix}${unit}`;
}

export const describeHertz = (hertz: number): string => withPrefix(hertz, 'Hz');
export const describeSeconds = (seconds: number): string => withPrefix(seconds, 's');
