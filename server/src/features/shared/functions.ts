export interface FunctionInfo {
  readonly name: string;
  /** A name in square brackets is optional, and `…` repeats the one before it. */
  readonly parameters: readonly string[];
  readonly summary: string;
}

const TIME = '[time], [modifier], …';
const FUNCTIONS = `
abs(number) The number without its sign.
avg(value) The mean of the values that are not NULL.
bm25(table, [weight], …) How well an FTS5 row matches. Lower is better.
ceil(number) Rounds up to a whole number.
changes() How many rows the last INSERT, UPDATE or DELETE changed.
char(code, …) The text with these Unicode code points.
coalesce(value, fallback, …) The first argument that is not NULL.
concat(value, …) Joins the values as text, passing over NULL.
concat_ws(separator, value, …) Joins the values with a separator, passing over NULL.
count(value) The number of values that are not NULL; with *, of rows.
cume_dist() The share of the partition's rows that come no later than this one.
date(${TIME}) The date as YYYY-MM-DD.
datetime(${TIME}) The date and time as YYYY-MM-DD HH:MM:SS.
dense_rank() The row's rank in its partition, with no gaps after ties.
exp(power) e raised to the power.
first_value(value) The value in the first row of the window frame.
floor(number) Rounds down to a whole number.
format(template, [value], …) Fills in a printf-style template.
glob(pattern, text) Whether the text matches a case-sensitive pattern with * and ?.
group_concat(value, [separator]) Joins a group's values, with commas by default.
hex(blob) The bytes as hexadecimal digits.
highlight(table, column, before, after) An FTS5 column's text with its matches marked.
ifnull(value, fallback) The value, or the fallback when it is NULL.
iif(condition, then, else) One of two values, by a condition.
instr(text, part) Where the part first stands, counted from 1; 0 when it doesn't.
json(text) The JSON in its shortest form. Fails on text that is not JSON.
json_array([value], …) A JSON array of the values.
json_array_length(json, [path]) The number of elements in a JSON array.
json_each(json, [path]) A table of the direct children of an array or object.
json_extract(json, path, …) The value at a path such as '$.name'.
json_group_array(value) A group's values as a JSON array.
json_group_object(key, value) A group's pairs as a JSON object.
json_insert(json, path, value, …) Adds values where there are none.
json_object([key], [value], …) A JSON object of the pairs.
json_patch(json, patch) Merges a patch into the JSON.
json_pretty(json, [indent]) The JSON with line breaks and indents.
json_quote(value) The value as JSON.
json_remove(json, path, …) Takes out the values at the paths.
json_replace(json, path, value, …) Overwrites values that exist.
json_set(json, path, value, …) Adds or overwrites values.
json_tree(json, [path]) A table of every value in the JSON, at any depth.
json_type(json, [path]) The kind of a JSON value, such as 'array' or 'text'.
json_valid(text, [flags]) Whether the text is JSON.
julianday(${TIME}) The time as a Julian day number, with a fraction.
lag(value, [offset], [default]) The value in an earlier row of the partition.
last_insert_rowid() The rowid of this connection's last inserted row.
last_value(value) The value in the last row of the window frame.
lead(value, [offset], [default]) The value in a later row of the partition.
length(value) The number of characters in a text, or of bytes in a blob.
like(pattern, text, [escape]) Whether the text matches a pattern with % and _.
ln(number) The natural logarithm.
log([base], number) The logarithm, to base 10 by default.
lower(text) The text with ASCII letters in lower case.
ltrim(text, [characters]) Takes spaces, or the given characters, off the start.
max(value, [value], …) The largest value of a group, or of the arguments.
min(value, [value], …) The smallest value of a group, or of the arguments.
mod(dividend, divisor) The remainder, also for fractions.
nth_value(value, n) The value in the nth row of the window frame.
ntile(groups) Which of that many even groups the row falls in.
nullif(value, other) NULL when the two are equal, else the first.
octet_length(value) The size in bytes.
percent_rank() The row's rank in its partition, from 0 to 1.
pow(base, power) The base raised to the power.
printf(template, [value], …) Fills in a printf-style template.
quote(value) The value as an SQL literal.
random() A random 64-bit integer, negative or positive.
randomblob(size) That many random bytes.
rank() The row's rank in its partition, with gaps after ties.
replace(text, old, new) Replaces every occurrence.
round(number, [digits]) Rounds to that many decimals, or to none.
row_number() The row's number in its partition, from 1.
rtrim(text, [characters]) Takes spaces, or the given characters, off the end.
sign(number) -1, 0 or 1.
snippet(table, column, before, after, ellipsis, tokens) A short excerpt around an FTS5 match.
sqlite_version() The version of the SQLite library.
sqrt(number) The square root.
strftime(format, ${TIME}) The time in a format such as '%Y-%m-%d'.
string_agg(value, separator) Joins a group's values.
substr(text, start, [length]) A part of the text. Positions count from 1.
substring(text, start, [length]) A part of the text. Positions count from 1.
sum(value) The sum, or NULL when there are no values.
time(${TIME}) The time of day as HH:MM:SS.
timediff(later, earlier) The time between two times, as text.
total(value) The sum as a real number, and 0.0 when there are no values.
total_changes() How many rows this connection has changed.
trim(text, [characters]) Takes spaces, or the given characters, off both ends.
trunc(number) Rounds towards zero.
typeof(value) 'null', 'integer', 'real', 'text' or 'blob'.
unhex(text, [ignored]) The bytes that hexadecimal digits spell.
unicode(text) The code point of the first character.
unixepoch(${TIME}) The time in seconds since 1970.
upper(text) The text with ASCII letters in upper case.
zeroblob(size) That many zero bytes.
`;

let known: Map<string, FunctionInfo> | undefined;

/** SQLite's commonly used functions, by name. */
export function describedFunctions(): ReadonlyMap<string, FunctionInfo> {
  known ??= new Map(
    [...FUNCTIONS.matchAll(/^(\w+)\((.*?)\) (.*)$/gm)].map(([, name = '', list, summary = '']) => [
      name,
      { name, parameters: list ? list.split(', ') : [], summary },
    ]),
  );
  return known;
}

export function signatureOf({ name, parameters }: FunctionInfo): string {
  return `${name}(${parameters.join(', ')})`;
}
