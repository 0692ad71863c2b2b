import { parseArgs, type ParseArgsConfig } from 'node:util';
import { LANGUAGE_TITLES } from '../languages/index';
import { didYouMean } from '../rules/shared/wording';
import { nearestNames } from '../sql/similar';
import { isSystemError, stackOf } from '../text/errors';
import { check } from './check';
import { explain } from './explain';
import { UsageError } from './failure';
import { format } from './format';
import { schema } from './schema';
import { logToStandardError } from './targets';
import { VERSION } from './formats/version';

const HELP = `Rowcall checks the SQL in scripts and in code against your schema.
It reads SQL, ${LANGUAGE_TITLES}.

Usage:
  rowcall check [paths…]    Check files or folders; the default is the current folder, and - is standard input
  rowcall schema [paths…]   List the tables found, and where each comes from
  rowcall format [paths…]   Format .sql files in place; - is standard input
  rowcall explain CODE      Show a rule's documentation
  rowcall lsp --stdio       Run the language server

Options of check and schema:
  --db FILE                 Use this database (repeatable)
  --schema GLOB             Use this DDL (repeatable)
  --isolated                Discover no schema: a file sees its own DDL and the configured sources
  --format FORMAT           text or json; for check also github or sarif, for schema also mermaid

Options of check:
  --fix                     Apply the safe fixes; for standard input, print the fixed text
  --unsafe-fixes            With --fix, also apply each finding's preferred fix
  --max-warnings N          Exit with 1 when there are more than N warnings
  --verbose                 List what was skipped, and why
  --stdin-filename PATH     Check standard input as this file (default: stdin.sql)

Options of format:
  --check                   Change nothing; list the files that would change, and exit with 1 if there are any
  --indent N                Indent by N spaces, or with tabs for "tab" (default: 2)
  --stdin-filename PATH     Format standard input as this file

  -h, --help                Show this text
  -v, --version             Show the version

Exit status: 0 no errors, 1 errors or too many warnings found, 2 could not run.
`;

const SOURCE_OPTIONS = {
  db: { type: 'string', multiple: true },
  schema: { type: 'string', multiple: true },
  isolated: { type: 'boolean' },
  format: { type: 'string' },
} as const;
const CHECK_OPTIONS = {
  ...SOURCE_OPTIONS,
  fix: { type: 'boolean' },
  'unsafe-fixes': { type: 'boolean' },
  'max-warnings': { type: 'string' },
  verbose: { type: 'boolean' },
  'stdin-filename': { type: 'string' },
} as const;
const FORMAT_OPTIONS = {
  check: { type: 'boolean' },
  indent: { type: 'string' },
  'stdin-filename': { type: 'string' },
} as const;

type Parsed<T extends ParseArgsConfig['options']> = ReturnType<
  typeof parseArgs<{ options: T; allowPositionals: true }>
>;

function parse<T extends NonNullable<ParseArgsConfig['options']>>(args: string[], options: T): Parsed<T> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const unknown = /^Unknown option '(.*?)'/.exec(error.message)?.[1];
    const names = Object.keys(options).map((name) => `--${name}`);
    throw new UsageError(
      unknown ? `There is no option ${unknown}.${didYouMean(nearestNames(unknown, names))}` : error.message,
    );
  }
}

async function dispatch([command, ...args]: string[]): Promise<number> {
  const has = (...flags: string[]): boolean => [command, ...args].some((each) => flags.includes(each ?? ''));
  if (command === 'help' || has('--help', '-h')) return (process.stdout.write(HELP), 0);
  if (has('--version', '-v')) return (process.stdout.write(`${VERSION}\n`), 0);
  if (command === 'explain') return explain(args);
  if (command === 'check') {
    const { positionals, values } = parse(args, CHECK_OPTIONS);
    return check(positionals, values);
  }
  if (command === 'schema') {
    const { positionals, values } = parse(args, SOURCE_OPTIONS);
    return schema(positionals, values);
  }
  if (command === 'format') {
    const { positionals, values } = parse(args, FORMAT_OPTIONS);
    return format(positionals, values);
  }
  if (command === undefined) return (process.stderr.write(HELP), 2);
  const advice =
    didYouMean(nearestNames(command, ['check', 'schema', 'format', 'explain', 'lsp'])) ||
    ' `rowcall --help` lists them.';
  throw new UsageError(`There is no command ${command}.${advice}`);
}

/** Runs a command line, and returns its exit status. */
export async function run(args: string[]): Promise<number> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop early.
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    return await dispatch(args);
  } catch (error) {
    const isExpected = error instanceof UsageError || isSystemError(error);
    logToStandardError(isExpected ? error.message : stackOf(error));
    return 2;
  }
}
