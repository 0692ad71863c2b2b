import { createColors } from 'picocolors';
import { SEVERITIES } from '../../rules/shared/rule';
import { count, listOf } from '../../rules/shared/wording';
import { withCommas } from '../../text/numbers';
import { plain } from '../../text/plain';
import type { Located, Outcome, ShownResult } from './results';

type Colors = ReturnType<typeof createColors>;

const WIDEST_LINE = 140;
const MOST_LINES = 3;
const CONTEXT = 40;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}]/gu;

export function terminalColors(): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return createColors(
    FORCE_COLOR ? FORCE_COLOR !== '0' : !NO_COLOR && process.stdout.isTTY === true && TERM !== 'dumb',
  );
}

const positionOf = ({ file, range }: Located): string => `${file}:${range.start.line}:${range.start.column}`;
const printable = (text: string): string => plain(text).replaceAll('\t', '    ');
const widthOf = (text: string): number => [...printable(text).replace(/\p{M}/gu, '').replace(WIDE, '..')].length;

function codeFrame(
  { range, lines }: ShownResult['excerpt'],
  paint: (text: string) => string,
  colors: Colors,
): string[] {
  if (lines.text === '') return [];
  const last = Math.min(range.end.line, range.start.line + MOST_LINES - 1);
  const gutter = ' '.repeat(String(last).length);
  const frame: string[] = [];
  for (let line = range.start.line; line <= last; line++) {
    const text = lines.lineText(line - 1);
    const start = line === range.start.line ? range.start.column - 1 : text.length - text.trimStart().length;
    const end = line === range.end.line ? range.end.column - 1 : text.length;
    const from = text.length > WIDEST_LINE ? Math.max(0, start - CONTEXT) : 0;
    const to = from + WIDEST_LINE;
    const lead = from > 0 ? '…' : '';
    const marks = '^'.repeat(Math.max(1, widthOf(text.slice(start, Math.min(end, to)))));
    frame.push(
      `  ${colors.dim(`${String(line).padStart(gutter.length)} |`)} ${lead}${printable(text.slice(from, to))}${text.length > to ? '…' : ''}`,
      `  ${colors.dim(`${gutter} |`)} ${' '.repeat(widthOf(lead + text.slice(from, start)))}${paint(marks)}`,
    );
  }
  return frame;
}

function describe(shown: ShownResult, colors: Colors): string {
  const { file, range, cell, severity, code, message, fixes } = shown.result;
  const paint = { error: colors.red, warning: colors.yellow, info: colors.blue, hint: colors.cyan }[severity];
  return [
    `${colors.bold(`${plain(file)}:${range.start.line}:${range.start.column}`)}: ${paint(severity)} ${colors.dim(`[${code}]`)} ${plain(message)}`,
    ...(cell === undefined ? [] : [colors.dim(`  in cell ${cell}`)]),
    ...codeFrame(shown.excerpt, paint, colors),
    ...(shown.definition === undefined ? [] : [colors.dim(`  ${plain(shown.definition)}`)]),
    ...fixes.map(({ title, safe }) => `  ${colors.green(safe ? 'fix (safe):' : 'fix:')} ${plain(title)}`),
    '',
  ].join('\n');
}

function summarize({ results, summary, fixed, lacksSchema }: Outcome, verbose: boolean): string[] {
  const totals = SEVERITIES.flatMap((severity) => {
    const total = results.filter(({ result }) => result.severity === severity).length;
    return total === 0 ? [] : count(total, severity === 'info' ? 'note' : severity);
  });
  const skipped =
    summary.skipped === 0
      ? ''
      : ` ${withCommas(summary.skipped)} could not be checked in full${verbose ? '' : ' (--verbose says why)'}.`;
  const bundles = summary.bundles === 0 ? '' : ` Passed over ${count(summary.bundles, 'minified or generated file')}.`;
  const unread =
    summary.unread === 0
      ? []
      : [
          `Not checked: ${count(summary.unread, 'file')} with SQL in a language that Rowcall doesn't read${verbose ? '' : ' (--verbose lists them)'}.`,
        ];
  const safe = results.filter(({ result }) => result.fixes.some((fix) => fix.safe)).length;
  const unsafe = results.filter(({ result }) => result.fixes.length > 0).length - safe;
  const ways = [
    ...(safe > 0 ? [`--fix repairs ${safe}`] : []),
    ...(unsafe > 0 ? [`--fix --unsafe-fixes repairs ${unsafe}${safe > 0 ? ' more' : ''}`] : []),
  ];
  return [
    ...(fixed === undefined ? [] : [`Applied ${fixed} ${fixed === 1 ? 'fix' : 'fixes'}.`]),
    `${listOf(totals) || (lacksSchema ? 'No schema was found, so no table or column was checked' : 'No problems')} in ${count(summary.statements, 'statement')} of ${count(summary.files, 'file')}.${skipped}${bundles}`,
    ...unread,
    ...(lacksSchema && totals.length > 0 ? ['No schema was found, so no table or column was checked.'] : []),
    ...(ways.length > 0 ? [`${ways.join('; ')}.`] : []),
  ];
}

export function formatText(outcome: Outcome, verbose: boolean): string {
  const colors = terminalColors();
  const skipped = verbose
    ? outcome.skipped.map(({ cause, code, reason, ...place }) => {
        const see = positionOf(cause) === positionOf(place) ? '' : ` (see ${positionOf(cause)})`;
        return colors.dim(plain(`${positionOf(place)}: skipped: ${reason}${see} [${code}]`));
      })
    : [];
  return [
    ...outcome.results.map((shown) => describe(shown, colors)),
    ...skipped,
    ...(verbose ? outcome.bundles : []).map((file) =>
      colors.dim(plain(`${file}: passed over: it is minified or generated; name it to check it`)),
    ),
    ...(verbose ? outcome.unread : []).map((file) =>
      colors.dim(plain(`${file}: not checked: Rowcall doesn't read its language`)),
    ),
    ...summarize(outcome, verbose),
    '',
  ].join('\n');
}
