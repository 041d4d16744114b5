/** Number literals, and numbers printed the way engineers write them. */

export type NumberReading =
  | { readonly value: number; readonly unit?: string; readonly prefix?: string }
  | { readonly message: string; readonly hint: string };

const PREFIX_EXPONENTS: ReadonlyMap<string, number> = new Map(
  Object.entries({ p: -12, n: -9, u: -6, '\u00b5': -6, '\u03bc': -6, m: -3, k: 3, K: 3, M: 6, G: 9 }),
);

const UNIT_NAMES = 'V A Ohm H F Hz s W VA var J Wb Nm rpm rad deg'.split(' ');

/** By lower-case spelling. Both ohm signs have a small omega as their lower case. */
const UNITS: ReadonlyMap<string, string> = new Map([
  ...UNIT_NAMES.map((unit): [string, string] => [unit.toLowerCase(), unit]),
  ['ohms', 'Ohm'],
  ['\u03c9', 'Ohm'],
  ['sec', 's'],
  ['\u00b0', 'deg'],
]);

export function canonicalUnit(spelling: string): string | undefined {
  return UNITS.get(spelling.toLowerCase());
}

/** Word processors write a minus sign or an en dash, and Windows-1252 has only the dash. */
export const plainMinus = (text: string): string => text.replace(/[\u2013\u2212]/g, '-');

export interface NumberParts {
  /** Scaled by the prefix. */
  readonly value: number;
  readonly prefix: string;
  /** Whatever follows the prefix. */
  readonly rest: string;
}

/** The prefix joins the exponent before conversion, so `47u` is rounded once and equals 47e-6. */
export function splitNumber(text: string): NumberParts | undefined {
  const match = /^(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?(.*)$/.exec(plainMinus(text));
  if (!match) return undefined;
  const [, digits, exponent = '0', suffix = ''] = match;
  const mega = /^meg/i.exec(suffix)?.[0];
  const prefix = mega ?? (PREFIX_EXPONENTS.has(suffix.charAt(0)) ? suffix.charAt(0) : '');
  const shift = mega ? 6 : (PREFIX_EXPONENTS.get(prefix) ?? 0);
  return { value: Number(`${digits}e${Number(exponent) + shift}`), prefix, rest: suffix.slice(prefix.length) };
}

export const isHexadecimal = (text: string): boolean => /^0x[\da-f]{1,13}$/i.test(text);

/** Reads an unsigned literal such as `1e-5`, `47uF` or `0x1F`. */
export function readNumber(text: string): NumberReading {
  if (isHexadecimal(text)) return { value: Number(text), prefix: '0x' };
  const parts = splitNumber(text);
  if (!parts) return { message: `\`${text}\` is not a number.`, hint: 'Write it like 0.5, 1e-5 or 47u.' };
  const { value, prefix, rest } = parts;
  if (!Number.isFinite(value)) return { message: `\`${text}\` is too large.`, hint: 'Numbers stop at about 1e308.' };
  const scaled = prefix === '' ? { value } : { value, prefix };
  if (rest === '') return scaled;

  const digits = text.slice(0, -(prefix.length + rest.length));
  if (prefix !== '' && /^\d+$/.test(rest) && /^\d+$/.test(digits)) {
    return { message: `\`${text}\` has digits after its prefix.`, hint: `Write ${digits}.${rest}${prefix}.` };
  }
  if (prefix === '' && rest === 'f') {
    return {
      message: `\`${text}\` could mean femto, farads or a C float.`,
      hint: `Write ${digits}e-15, ${digits}F or ${digits}.`,
    };
  }
  const unit = canonicalUnit(rest);
  if (unit === 'Hz' && prefix === 'm' && rest !== unit) {
    return { message: `\`${text}\` could mean millihertz or megahertz.`, hint: `Write ${digits}mHz or ${digits}MHz.` };
  }
  if (unit) return { ...scaled, unit };
  return {
    message: `\`${prefix}${rest}\` in \`${text}\` is not a prefix or a unit.`,
    hint: `Prefixes are p n u m k M G and units are ${UNIT_NAMES.join(' ')}. To multiply, write \`*\`.`,
  };
}

/** The same with an optional sign, as typed into a form or on a command line. */
export function readSignedNumber(text: string): NumberReading {
  const reading = readNumber(plainMinus(text).replace(/^[+-]/, ''));
  return 'value' in reading && plainMinus(text).startsWith('-') ? { ...reading, value: -reading.value } : reading;
}

const PRINTED_PREFIXES = ['p', 'n', 'µ', 'm', '', 'k', 'M', 'G'];
const UNPREFIXED_UNITS = new Set(['deg', 'dB', 'rad', 'rpm', '%']);

/** `30.97 mV` with a unit, and `30.97m`, which reads back as a literal, without. `digits` are significant digits. */
export function formatEngineering(value: number, unit = '', digits = 5): string {
  const join = (number: number, prefix: string): string => `${number}${unit === '' ? '' : ' '}${prefix}${unit}`;
  if (value === 0 || !Number.isFinite(value)) return join(value, '');
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  const thousands = Math.floor(Number(exponent) / 3);
  const prefix = PRINTED_PREFIXES[thousands + PRINTED_PREFIXES.indexOf('')];
  if (prefix === undefined) return `${Number(mantissa)}e${Number(exponent)}${unit === '' ? '' : ` ${unit}`}`;
  if (UNPREFIXED_UNITS.has(unit)) return join(Number(`${mantissa}e${exponent}`), '');
  return join(Number(`${mantissa}e${Number(exponent) - 3 * thousands}`), prefix);
}
