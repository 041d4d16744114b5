/** Bounds far above real use, so that a hostile or mistaken input is refused quickly. */

export const MAX_SOURCE_CHARACTERS = 4_000_000;
/** UTF-16 takes two bytes for a character. */
export const MAX_FILE_BYTES = 2 * MAX_SOURCE_CHARACTERS;
/** The playground gives each a tab. */
export const MAX_LINKED_FILES = 100;
/** Every stage walks expressions recursively. Each operator of a long sum counts as a level. */
export const MAX_EXPRESSION_DEPTH = 250;
export const MAX_SUBCIRCUIT_DEPTH = 32;
/** Statements and expression nodes, counted after subcircuits are expanded. */
export const MAX_EXPANDED_SIZE = 1_000_000;
export const MAX_ERRORS = 100;
export const MAX_EXPORTED_ROWS = 100_000_000;
/** The solver's matrices are dense while it works out a switch state. */
export const MAX_PLANT_UNKNOWNS = 2000;
export const MAX_PLANT_COLUMNS = 500;
/** Time is a 64-bit count of fractions of a clock period. */
export const MAX_STOP_SECONDS = 1e9;
export const MAX_BODE_POINTS = 10_000;
export const LOWEST_BODE_HERTZ = 1e-4;
export const HIGHEST_BODE_HERTZ = 1e8;
