import { parseCommandLine } from './command-line.ts';
import { WORKER_FLAG } from './commands.ts';
import { EXIT, Failure } from './failure.ts';
import { printError, printOut } from './print.ts';

async function main(args: readonly string[]): Promise<number> {
  if (args[0] === WORKER_FLAG && !(await import('node:worker_threads')).isMainThread) {
    (await import('./pool.ts')).serve();
    return EXIT.fine;
  }
  try {
    const request = parseCommandLine(args);
    if (typeof request === 'string') {
      printOut(request);
      return EXIT.fine;
    }
    const { execute } = await request.command.load();
    return await execute(request.invocation);
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    printError(failure.render());
    return failure.exitStatus;
  }
}

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
