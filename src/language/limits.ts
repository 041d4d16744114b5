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
/** Listed by one compilation; likewise its warnings and its notes. */
export const MAX_ERRORS = 100;
export const MAX_EXPORTED_ROWS = 100_000_000;
/** The solver's matrices are dense while it works out a switch state. */
export const MAX_PLANT_UNKNOWNS = 2000;
export const MAX_PLANT_PARTS = 2000;
export const MAX_PLANT_COLUMNS = 500;
/** Time is a 64-bit count of fractions of a clock period. */
export const MAX_STOP_SECONDS = 1e9;
export const MAX_BODE_POINTS = 10_000;
export const LOWEST_BODE_HERTZ = 1e-4;
export const HIGHEST_BODE_HERTZ = 1e8;
/** Of one array in the control: far more than a controller's memory, and small enough to stop a typing slip. */
export const MAX_ARRAY_ELEMENTS = 2 ** 20;
export const MAX_ARRAY_ELEMENTS_IN_ALL = 2 ** 21;
/** The page draws each of these. */
export const MAX_PROBES = 256;
export const MAX_MEASURES = 2000;
export const MAX_SLIDERS = 100;
export const MAX_SAMPLING_HERTZ = 1e9;
/** The playground draws and highlights on the page's own thread, which more than this would hold up. */
export const MAX_DRAWN_PARTS = 1000;
/** A tangle of more takes seconds to draw, so the user is asked first. */
export const MAX_UNASKED_PINS = 1000;
export const MAX_LISTED_RANGES = 500;
export const MAX_DRAWN_CHARACTERS = 100_000;
