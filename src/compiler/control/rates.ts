import { type Diagnostic, error, type Span } from '../../language/diagnostic.ts';
import { describeHertz } from '../../targets/quantities.ts';

/** Something that runs at one rate. */
export interface RateNode {
  readonly name: string;
  readonly span: Span;
  /** Given, or found by `inferRates`. */
  rateHz?: number;
  /** Its inputs may come from other rates. */
  readonly holds: boolean;
  /** Has no memory and no `fs`, so any rate will do when nothing decides. */
  readonly isExpression: boolean;
  /** It takes the fastest of their rates if nothing else decides, and may differ from them. */
  readonly follows?: RateNode[];
  /** How to give it a rate, where the usual way does not apply. */
  readonly hint?: string;
  /** The sampled operands of each input. */
  readonly inputs: Source[][];
}

export interface Source {
  readonly node: RateNode;
  readonly label: string;
  readonly span: Span;
}

/** So that `1 / 50u` and `20k` are one rate. */
export const canonicalRate = (hertz: number): number => Number(hertz.toPrecision(12));

const sourcesOf = (node: RateNode): RateNode[] => node.inputs.flat().map((source) => source.node);

/** Gives each node without a rate that of a neighbour; the fastest rate goes first. */
function spread(nodes: readonly RateNode[], neighboursOf: (node: RateNode) => readonly RateNode[]): void {
  const seeds = nodes.filter(({ rateHz }) => rateHz).sort((a, b) => (a.rateHz as number) - (b.rateHz as number));
  for (let node = seeds.pop(); node; node = seeds.pop()) {
    for (const neighbour of neighboursOf(node)) {
      if (neighbour.rateHz) continue;
      neighbour.rateHz = node.rateHz;
      seeds.push(neighbour);
    }
  }
}

/** Rates this close were probably meant as one, such as 30 kHz and a period of 33.33 µs. */
const NEARLY_EQUAL = 1e-3;
const holdHint = ({ label }: Source, rateHz: number): string =>
  `Resample it with a hold: \`zoh(${label}, fs: ${Number(rateHz.toPrecision(12))})\`.`;

function mismatch(node: RateNode): Diagnostic | undefined {
  for (const sources of node.holds ? node.inputs : [node.inputs.flat()]) {
    const rateHz = (node.holds ? sources[0]?.node.rateHz : node.rateHz) as number;
    const stray = sources.find((source) => source.node.rateHz !== rateHz);
    if (!stray) continue;
    const other = sources.find((source) => source.node.rateHz === rateHz);
    const isNear = Math.abs((stray.node.rateHz as number) / rateHz - 1) < NEARLY_EQUAL;
    const spell = isNear ? (hertz: number): string => `${hertz} Hz` : describeHertz;
    const describe = ({ label, node }: Source): string => `\`${label}\` (${spell(node.rateHz as number)})`;
    const message = other
      ? `${describe(other)} and ${describe(stray)} meet in \`${node.name}\` without a hold.`
      : `${describe(stray)} enters \`${node.name}\` (${spell(rateHz)}) without a hold.`;
    return error(
      'rate-mismatch',
      stray.span,
      message,
      isNear ? 'If they are meant to be one rate, take both from one `param`.' : holdHint(stray, rateHz),
    );
  }
  return undefined;
}

/** Rates flow with the signals. What that leaves open takes the rate of whatever reads it. */
export function inferRates(nodes: readonly RateNode[], diagnostics: Diagnostic[]): void {
  const readers = new Map(nodes.map((node) => [node, [] as RateNode[]]));
  for (const node of nodes) for (const source of sourcesOf(node)) readers.get(source)?.push(node);
  const readersOf = (node: RateNode): RateNode[] => readers.get(node) ?? [];
  const neighboursOf = (node: RateNode): RateNode[] => [...readersOf(node), ...sourcesOf(node)];

  spread(nodes, readersOf);
  spread(nodes, (node) => (node.holds ? readersOf(node) : neighboursOf(node)));
  spread(nodes, neighboursOf);
  for (const node of nodes)
    node.rateHz ||= Math.max(0, ...(node.follows ?? []).map(({ rateHz = 0 }) => rateHz)) || undefined;
  spread(nodes, neighboursOf);

  const fastestHz = nodes.reduce((most, { rateHz = 0 }) => Math.max(most, rateHz), 0);
  const open = nodes.filter(({ rateHz }) => !rateHz);
  const undecided = open.filter(({ isExpression }) => !isExpression);
  // One report for each connected part, since one `fs` settles it.
  const reported = new Set<RateNode>();
  for (const node of fastestHz ? undecided : [...undecided, ...open]) {
    if (reported.has(node)) continue;
    const part = new Set([node]);
    for (const member of part) for (const neighbour of neighboursOf(member)) part.add(neighbour);
    for (const member of part) reported.add(member);
    const hint = node.isExpression
      ? 'Read it through a hold, as in `zoh(…, fs: 20k)`.'
      : 'Give it one, as in `fs: 20k`.';
    diagnostics.push(
      error('rate-unknown', node.span, `Nothing decides the sampling rate of \`${node.name}\`.`, node.hint ?? hint),
    );
  }
  if (reported.size > 0) return;
  for (const node of open) node.rateHz = fastestHz;
  diagnostics.push(...nodes.flatMap((node) => mismatch(node) ?? []));
}
