export const HASH_COMMENT_LINES = /^[ \t]*#.*/gm;

/** `// …`, a block comment on a line of its own, and one whose further lines all start with `*`. */
export const SLASH_COMMENT_LINES =
  /^[ \t]*(?:\/\/.*|\/\*(?:(?:.*\r?\n[ \t]*\*(?!\/))*.*\r?\n[ \t]*|(?:[^*\n]|\*(?!\/))*)\*\/[ \t]*$)/gm;
