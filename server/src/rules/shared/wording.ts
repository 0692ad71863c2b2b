import { HOLE } from '../../sql/tokens';
import { withCommas } from '../../text/numbers';
import type { Finding } from './rule';

const LONGEST_QUOTE = 60;
const MOST_PER_STATEMENT = 5;

/** A name or a piece of SQL, as messages show it. */
export function code(text: string): string {
  const flat = text.replaceAll(HOLE, '…').replace(/[ \t\r\n]+/g, ' ');
  return `\`${flat.length > LONGEST_QUOTE ? `${[...flat.slice(0, LONGEST_QUOTE)].slice(0, -1).join('')}…` : flat}\``;
}

export function count(number: number, noun: string): string {
  return `${withCommas(number)} ${noun}${number === 1 ? '' : 's'}`;
}

/** "a, b and c", cut short when there are many. */
export function listOf(parts: readonly string[], conjunction = 'and', most = 8): string {
  const shown = parts.length > most ? [...parts.slice(0, most - 1), `${parts.length - most + 1} more`] : parts;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function namesOf(things: readonly { readonly name: string }[], conjunction = 'and'): string {
  return listOf(
    things.map(({ name }) => code(name)),
    conjunction,
  );
}

export function didYouMean(names: readonly string[]): string {
  return names[0] === undefined ? '' : ` Did you mean ${code(names[0])}?`;
}

/** One finding for each of the first few rows that share a fault. The last of them counts the rest. */
export function forFirstRows<T>(rows: readonly T[], describe: (row: T) => Finding): Finding[] {
  const rest = rows.length - MOST_PER_STATEMENT;
  return rows.slice(0, MOST_PER_STATEMENT).map((row, index) => {
    const finding = describe(row);
    const isLast = rest > 0 && index === MOST_PER_STATEMENT - 1;
    return isLast
      ? { ...finding, message: `${finding.message} The same goes for ${count(rest, 'more row')}.` }
      : finding;
  });
}
