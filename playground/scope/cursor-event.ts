/** Bubbles from the scope when its cursor moves. `detail` is the time in seconds, or null when it has left. */
export const CURSOR_EVENT = 'scope-cursor';
