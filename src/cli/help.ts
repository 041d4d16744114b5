import { COMMANDS, type Command, type Option } from './commands.ts';
import { tabulate } from './print.ts';

const FILE_HELP = 'FILE is a .loop file, a permalink in quotes, or - for standard input.';

const spell = (name: string, { value }: Option): string => (value ? `--${name} ${value}` : `--${name}`);

export function usageOf(name: string, { takesFile, options }: Command): string {
  const words = Object.entries(options).map(([key, option]) =>
    option.isRequired ? spell(key, option) : `[${spell(key, option)}]${option.isRepeatable ? '...' : ''}`,
  );
  return ['loopsmith', name, ...(takesFile ? ['FILE'] : []), ...words].join(' ');
}

export function commandHelp(name: string, command: Command): string {
  const options = Object.entries(command.options).map(([key, option]) => [spell(key, option), option.help]);
  const paragraphs = [`Usage: ${usageOf(name, command)}`, command.summary, tabulate(options, '  ')];
  return [...paragraphs, ...(command.takesFile ? [FILE_HELP] : [])].join('\n\n');
}

export function generalHelp(): string {
  const commands = Array.from(COMMANDS, ([name, { summary }]) => [name, summary]);
  return [
    'Usage: loopsmith COMMAND [FILE] [options]',
    tabulate(commands, '  '),
    `${FILE_HELP}\n\`loopsmith COMMAND --help\` lists a command's options, and \`loopsmith --version\` prints the version.`,
    'Exit status: 0 fine, 1 a fault in the circuit or a failed expect, 2 wrong usage.',
  ].join('\n\n');
}
