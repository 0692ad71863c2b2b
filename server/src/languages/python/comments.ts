const COMMENT_BEFORE_COMMENT = /^[ \t]*#.*\r?\n(?:[ \t]*\r?\n)*(?=[ \t]*#(.*))/gm;

/**
 * After each comment, Python's grammar looks past all those that follow, which takes quadratic time. So it is shown a
 * run of them as one line. Inside a string that changes nothing, because strings are decoded from the real text.
 */
export function joinCommentLines(text: string): string {
  return text.replace(COMMENT_BEFORE_COMMENT, (line, next: string) =>
    line.trimEnd().endsWith('\\') || (line + next).includes('rowcall-ignore') ? line : line.replace(/[\r\n]/g, ' '),
  );
}
