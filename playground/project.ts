/** Everything that a run depends on. */
export interface Project {
  readonly source: string;
  /** Included files, by name. */
  readonly files: Readonly<Record<string, string>>;
}

export interface NamedProject extends Project {
  /** Names downloads and drafts; has no extension. */
  readonly name: string;
}

export const DEFAULT_NAME = 'circuit';
