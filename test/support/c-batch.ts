import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { FLAGS } from '../../src/cli/host-compiler.ts';
import { SANITIZE, SIXTEEN_BIT, STRICT } from '../control/bench.ts';

/**
 * Builds many generated projects as one program, since starting a compiler costs far more than a project does. Each
 * project's identifiers get a prefix, and the nth C files of all projects share one translation unit.
 */

const KEYWORDS = `auto break case char const continue default do double else enum extern float for goto if inline int
  long register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
  defined`;
/** A runtime and its host model. Projects that have the same ones share a single build of them. */
const RUNTIME_FILE = /^(PS_|PE_board|mwio|pro_f28335|verify\.(log|os|math)|DSP28|verify\.chip).*\.[ch]$/;
const RUNTIME_NAME =
  /^(PS_|PE_(?!Hook|HOOKS)|PWM_[A-Z]+_|ePwm|eAdc|eT[zZ]|VERIFY_|interrupt$|verify_(?!word|read|write|input))/;
/** What is not an identifier of the project, or else an identifier in the group. */
const TOKEN =
  /\/\*.*?\*\/|\/\/[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|#\s*(?:include|pragma)[^\n]*|#\s*\w+|\d[\w.]*|\w+Regs\.[\w.]+|([A-Za-z_]\w*)/gs;

/** The names that C and its headers own. They keep their spelling, so a clash with one still shows. */
function foreignNames(projects, compiler) {
  const includes = new Set(projects.flat().flatMap(({ text }) => text.match(/#include <std\w+\.h>/g) ?? []));
  const input = [...includes].join('\n');
  const headers = execFileSync(compiler, [...FLAGS, '-E', '-P', '-dD', '-xc', '-'], { input, encoding: 'utf8' });
  return new Set(`${KEYWORDS} ${headers.replace(/^#define (\w+).*/gm, '$1')}`.match(/\w+/g));
}

function withPrefix(text, prefix, isForeign, isHarness) {
  return text.replace(TOKEN, (token, name) => {
    if (name === 'main') return isHarness ? `${prefix}main` : `${prefix}firmware_main`;
    return !name || name.startsWith('__') || isForeign(name) ? token : prefix + name;
  });
}

class Program {
  #folder = mkdtempSync(join(tmpdir(), 'loopsmith-'));
  #shared;

  /** Each project is the files of `generateWithHarness`. Its `label` names its folder, and so shows in complaints. */
  constructor(projects, runtime, compiler) {
    const foreign = foreignNames([runtime, ...projects.map(({ files }) => files)], compiler);
    const isForeign = (name) => foreign.has(name) || (runtime.length > 0 && RUNTIME_NAME.test(name));
    this.#shared = runtime.map(({ path, text }) => this.#write(path, text)).filter((path) => path.endsWith('.c'));
    const units = [];
    // The harness is no part of what the user gets, and its stand-ins leave much unused.
    let harnesses = ['parameter', 'variable']
      .map((kind) => `#pragma GCC diagnostic ignored "-Wunused-${kind}"\n`)
      .join('');
    projects.forEach(({ label, files }, index) => {
      const folder = `${index}-${label.replace(/\W+/g, '-')}`;
      const harness = files.at(-1);
      harnesses += `#include "${folder}/${harness.path}"\n`;
      for (const file of files) {
        this.#write(`${folder}/${file.path}`, withPrefix(file.text, `p${index}_`, isForeign, file === harness));
      }
      files
        .filter(({ path }) => path.endsWith('.c') && path !== harness.path)
        .forEach(({ path }, place) => {
          units[place] = `${units[place] ?? ''}#include "${folder}/${path}"\n`;
        });
    });
    const mains = projects.map((_, index) => `p${index}_main`);
    const start = `#undef main\n#include <stdlib.h>\nint ${mains.map((name) => `${name}(void)`).join(', ')};
      static int (*const mains[])(void) = { ${mains.join(', ')} };
      int main(int count, char **words) { return mains[atoi(words[count - 1])](); }\n`;
    const sources = [...units, harnesses, start].map((text, place) => this.#write(`unit${place}.c`, text));
    const warnings = STRICT.filter((flag) => flag !== '-Werror');
    /** Empty if the build was clean. */
    this.complaints = this.#run(compiler, [
      ...FLAGS,
      ...warnings,
      ...SANITIZE,
      '-I.',
      ...sources,
      ...this.#shared,
      '-o',
      'replay.exe',
    ]).stderr;
  }

  /** What Clang says of the generated programs where `int` has 16 bits. */
  complaintsAtSixteenBits(clang) {
    const runtime = this.#shared.filter((path) => path.startsWith('PS_'));
    return this.#run(clang, [...STRICT, ...SIXTEEN_BIT, '-I.', 'unit0.c', ...runtime]).stderr;
  }

  /** Undefined behaviour ends the run with a signal. */
  replay(index, recording) {
    const { status, signal, stdout, stderr } = this.#run(
      join(this.#folder, 'replay.exe'),
      [`${index}`],
      recording.stimulus(),
    );
    return { status, signal, difference: status === 0 ? recording.firstDifference(stdout) : stderr };
  }

  remove() {
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #write(path, text) {
    mkdirSync(dirname(join(this.#folder, path)), { recursive: true });
    writeFileSync(join(this.#folder, path), text);
    return path;
  }

  #run(program, args, input) {
    return spawnSync(program, args, { cwd: this.#folder, input, encoding: 'utf8', maxBuffer: Infinity });
  }
}

/** One `Program` for each distinct runtime. */
export class CBatch {
  #programs = [];
  /** For each project, its program and its index there. */
  #places = new Map();

  constructor(projects, compiler) {
    const runtimeOf = ({ files }) => files.filter(({ path }) => RUNTIME_FILE.test(path));
    const keyOf = ([, project]) =>
      runtimeOf(project)
        .map(({ text }) => text)
        .join();
    for (const group of Map.groupBy(projects.entries(), keyOf).values()) {
      const own = group.map(([, { label, files }]) => ({
        label,
        files: files.filter(({ path }) => !RUNTIME_FILE.test(path)),
      }));
      const program = new Program(own, runtimeOf(group[0][1]), compiler);
      this.#programs.push(program);
      for (const [place, [index]] of group.entries()) this.#places.set(index, [program, place]);
    }
    this.complaints = this.#programs.map(({ complaints }) => complaints).join('');
  }

  complaintsAtSixteenBits(clang) {
    return this.#programs.map((program) => program.complaintsAtSixteenBits(clang)).join('');
  }

  replay(index, recording) {
    const [program, place] = this.#places.get(index);
    return program.replay(place, recording);
  }

  remove() {
    for (const program of this.#programs) program.remove();
  }
}
