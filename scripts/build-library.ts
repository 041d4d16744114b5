import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

/** Writes what `import 'loopsmith'` gives into build/library/: one module, its types, and the schemas. It depends on no package. */

const ENTRY = 'src/index.ts';
const FOLDER = 'build/library';
const SPECIFIER = /(?<=(?:^(?:import|export|\}).*\bfrom |^import |\bimport\()["'])[^"'\n]+/gm;

function write(path: string, text: string): void {
  mkdirSync(dirname(join(FOLDER, path)), { recursive: true });
  writeFileSync(join(FOLDER, path), text);
}

const fromRoot = (path: string): string => relative('.', path).replaceAll('\\', '/');
/** npm leaves out every folder called node_modules. */
const packedPath = (path: string): string => `types/${fromRoot(path).replaceAll('node_modules/', 'vendor/')}`;

const options: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  allowImportingTsExtensions: true,
  declaration: true,
  emitDeclarationOnly: true,
  noCheck: true,
  types: [],
};
const program = ts.createProgram([ENTRY], options);
const declaredPaths = new Set<string>();

/** Follows the declarations' own imports, so that only what the API's types need is written. */
function writeDeclarations(path: string): void {
  const file = program.getSourceFile(path);
  if (!file || declaredPaths.has(path)) return;
  declaredPaths.add(path);
  let text = file.text;
  if (!file.isDeclarationFile) program.emit(file, (_, emitted) => (text = emitted));

  const ownPath = packedPath(path).replace(/(?<!\.d)\.ts$/, '.d.ts');
  const toPackedFile = (specifier: string): string => {
    const imported = ts.resolveModuleName(specifier, path, options, ts.sys).resolvedModule?.resolvedFileName;
    if (!imported) throw new Error(`${path} imports ${specifier}, which has no types.`);
    writeDeclarations(imported);
    return `./${posix.relative(posix.dirname(ownPath), packedPath(imported)).replace(/(\.d)?\.(c?)ts$/, '.$2js')}`;
  };
  write(ownPath, text.replace(SPECIFIER, toPackedFile));
}

/** The command line and the library bundle the same packages. */
function writeLicences(paths: readonly string[]): void {
  const folders = paths.flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(fromRoot(path))?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const name = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!name) throw new Error(`${folder} is bundled, and has no licence file.`);
    return `${posix.relative('node_modules', folder)}\n\n${readFileSync(join(folder, name), 'utf8')}`;
  });
  write('THIRD-PARTY.txt', notices.join('\n\n'));
}

rmSync(FOLDER, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: [ENTRY],
  outfile: `${FOLDER}/index.js`,
  bundle: true,
  format: 'esm',
  target: 'node20',
  metafile: true,
});
write('package.json', '{ "type": "module" }\n');
copyFileSync('src/generated/elements.json', `${FOLDER}/elements.json`);
writeDeclarations(resolve(ENTRY));
writeLicences([...Object.keys(metafile.inputs), ...declaredPaths]);
