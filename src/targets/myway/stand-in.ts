/** C that speaks to the recording stand-in for PE-OS, in host/. An entry there is a name with some numbers. */

const keyOf = (name: string, numbers: readonly (number | boolean)[]): string =>
  [`"${name}"`, ...numbers.map(Number)].join(', ');

/** A value in the model of the board. */
export const cell = (name: string, ...numbers: number[]): string => `VERIFY_CELL(${keyOf(name, numbers)})`;

export const feedCell =
  (name: string, ...numbers: number[]) =>
  (value: string): string =>
    `${cell(name, ...numbers)} = ${value};`;

/** 1 if the program has made the call, with these as its first arguments. */
export const madeCall = (name: string, ...args: number[]): string => `VERIFY_MADE(${keyOf(name, args)})`;

/** Runs the function that was attached by that call. */
export const raise = (name: string, ...args: (number | boolean)[]): string => `VERIFY_RAISE(${keyOf(name, args)});`;
