import manifest from '../../package.json' with { type: 'json' };
import { didYouMean, listOf } from '../language/near-miss.ts';
import { COMMANDS, type Command, type Invocation } from './commands.ts';
import { Failure } from './failure.ts';
import { commandHelp, generalHelp, usageOf } from './help.ts';

export interface Request {
  readonly command: Command;
  readonly invocation: Invocation;
}

const asksForHelp = (word: string): boolean => word === '--help' || word === '-h';

/** A command to run, or text to print. Throws a `Failure` on wrong usage. */
export function parseCommandLine([name, ...words]: readonly string[]): Request | string {
  const choices = `Choose ${listOf(COMMANDS.keys(), 'or')}; \`loopsmith --help\` describes them.`;
  if (name === undefined) throw new Failure('No command is given.', choices);
  if (name === 'help' && words[0] !== undefined) return parseCommandLine([words[0], '--help']);
  if (name === 'help' || asksForHelp(name)) return generalHelp();
  if (name === '--version') return manifest.version;

  const command = COMMANDS.get(name);
  if (!command) {
    const otherwise = name.endsWith('.loop') ? `To simulate it, write \`loopsmith run ${name}\`.` : choices;
    throw new Failure(`There is no command \`${name}\`.`, didYouMean(name, COMMANDS.keys(), otherwise));
  }
  if (words.some(asksForHelp)) return commandHelp(name, command);
  return { command, invocation: readInvocation(name, command, words) };
}

function readInvocation(name: string, command: Command, words: string[]): Invocation {
  const usage = `Usage: ${usageOf(name, command)}`;
  const declared = new Map(Object.entries(command.options));
  const options = new Map<string, string[]>();
  const files: string[] = [];

  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === '--') {
      files.push(...words.splice(0));
    } else if (word === '-' || !word.startsWith('-')) {
      files.push(word);
    } else {
      const [, flag = '', joined] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      const key = flag.replace(/^--/, '');
      const option = declared.get(key);
      if (!option) {
        const flags = Array.from(declared.keys(), (known) => `--${known}`);
        throw new Failure(`\`${name}\` has no option \`${flag}\`.`, didYouMean(flag, flags, usage));
      }
      const value = joined ?? (option.value && !words[0]?.startsWith('--') ? words.shift() : undefined);
      if (option.value && !value) throw new Failure(`\`${flag}\` needs a value.`, `Write \`${flag} ${option.value}\`.`);
      if (!option.value && value !== undefined) throw new Failure(`\`${flag}\` takes no value.`, usage);
      if (options.has(key) && !option.isRepeatable) throw new Failure(`\`${flag}\` is given twice.`, 'Remove one.');
      options.set(key, [...(options.get(key) ?? []), ...(value ? [value] : [])]);
    }
  }

  const extra = files[command.takesFile ? 1 : 0];
  if (extra !== undefined) throw new Failure(`\`${extra}\` is one argument too many.`, usage);
  if (command.takesFile && !files[0]) throw new Failure(`\`${name}\` needs a FILE.`, usage);
  for (const [key, { isRequired, value }] of declared) {
    if (isRequired && !options.has(key)) throw new Failure(`\`${name}\` needs \`--${key} ${value}\`.`, usage);
  }
  return { file: files[0] ?? '', options };
}
