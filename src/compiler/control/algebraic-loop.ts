import { type Diagnostic, error, type Span } from '../../language/diagnostic.ts';

const MOST_LISTED = 12;

export function algebraicLoop(cycle: readonly { readonly name: string; readonly span: Span }[]): Diagnostic {
  const [first] = cycle as [(typeof cycle)[number]];
  const names = cycle.map(({ name }) => name);
  const listed = names.length > MOST_LISTED ? [...names.slice(0, MOST_LISTED - 1), '…', names.at(-1)] : names;
  const message = `\`${first.name}\` depends on its own present value: ${[...listed, first.name].join(' → ')}.`;
  const hint = `Break the loop with a delay of one sample: use \`delay(${names.at(-1)})\` in \`${first.name}\`.`;
  return error('algebraic-loop', first.span, message, hint);
}
