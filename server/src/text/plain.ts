// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\x0a-\x1f\x7f-\x9f\u200e\u200f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Text from the workspace on one line, with nothing in it that a terminal or a log viewer would act on. */
export function plain(text: string): string {
  return text.replace(CONTROL, '\ufffd');
}

/** For a notification, which would turn `[text](command:…)` into a link. */
export function withoutLinks(text: string): string {
  return plain(text).replaceAll('](', '] (');
}
