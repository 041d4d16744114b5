export const SITE_FOLDER = 'build/test-site';

/** Not the root, so that a link or asset that ignores the base is found out. */
export const BASE = '/lab/loopsmith/';
