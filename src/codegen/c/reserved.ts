import { KERNEL_NAMES } from '../../compiler/kernels/index.ts';

const words = (text: string): string[] => text.trim().split(/\s+/);

const KEYWORDS = words(`
  auto break case char const continue default do double else enum extern float for goto if inline int long register
  restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
  alignas alignof asm bool constexpr false nullptr static_assert thread_local true typeof typeof_unqual main defined
  and and_eq bitand bitor catch class compl delete explicit export friend mutable namespace new not not_eq operator or
  or_eq private protected public template this throw try typename using virtual xor xor_eq
  cregister far interrupt ioport near`);

/** Of compilers, the standard headers and TI's device headers. */
const MACROS = words(`
  linux unix i386 sun MSP430 WIN32 WIN64 NDEBUG NULL EOF BUFSIZ NAN INFINITY HUGE_VAL EDOM ERANGE errno assert stdin
  stdout stderr offsetof complex L_tmpnam FILE TARGET IER IFR EINT DINT ERTM DRTM EALLOW EDIS ESTOP0 PINT GLOBAL_Q`);

const MACRO_PATTERNS = [
  /_t$/,
  /^(\w+Regs|PieVectTable|AdcMirror|AdcResult|Ramfuncs\w+|VERIFY_\w+)$/,
  /^(U?INT\w*|SIZE|PTRDIFF|SIG_ATOMIC|WCHAR|WINT|RAND|TMP|FOPEN|FILENAME)_(MIN|MAX|C|WIDTH)$/,
  /^(BIT\d+|M_(INT\d+|DLOG|RTOS|PI|E)|SEEK_(SET|CUR|END)|(Uint|int|float)(8|16|32|64))$/,
];

/** A name that starts so belongs to a runtime or to the verification harness, whatever follows. */
export const RESERVED_PREFIX = /^(_|\d|PS_|PE_|PSD_|PST_|DSP28|ePwm|eAdc|eT[zZ]|verify_|LOOPSMITH_)/;

const MATH_FUNCTIONS = words(`
  acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc exp exp10 exp2 expm1 fabs fdim finite
  floor fma fmax fmin fmod frexp gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2
  logb lrint lround modf nan nearbyint nextafter nexttoward pow pow10 remainder remquo rint round roundeven scalb
  scalbln scalbn signbit significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn
  cabs cacos cacosh carg casin casinh catan catanh ccos ccosh cexp cimag clog conj cpow cproj creal csin csinh csqrt ctan
  ctanh`);

/** Compilers know these without a header, and linkers find them in the C library. */
const LIBRARY = new Set([
  ...MATH_FUNCTIONS.flatMap((name) => [name, `${name}f`, `${name}l`]),
  ...words(`
    abort abs alloca atexit atof atoi atol bcmp bcopy bsearch bzero calloc clearerr clock close div exit fclose feof ferror
    fflush ffs fgetc fgetpos fgets fopen fork fprintf fputc fputs fread free freopen fscanf fseek fsetpos ftell fwrite getc
    getchar getenv gets imaxabs index isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct
    isspace isupper isxdigit labs ldiv llabs longjmp malloc memchr memcmp memcpy memmove memset open perror printf putc
    putchar puts qsort raise rand read realloc remove rename rewind rindex scanf setbuf setjmp setvbuf signal snprintf
    sprintf srand sscanf strcat strchr strcmp strcpy strcspn strdup strftime strlen strncat strncmp strncpy strpbrk strrchr
    strspn strstr system time tmpfile tmpnam tolower toupper ungetc vfprintf vprintf vsnprintf vsprintf write`),
]);

const EVERYWHERE: ReadonlySet<string> = new Set([...KEYWORDS, ...MACROS, ...KERNEL_NAMES]);

export function isReserved(name: string, isFileScope: boolean): boolean {
  return (
    EVERYWHERE.has(name) || MACRO_PATTERNS.some((pattern) => pattern.test(name)) || (isFileScope && LIBRARY.has(name))
  );
}
