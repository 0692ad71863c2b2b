/** The text that stands for a run-time name, such as `‹prefix›`. To SQLite, the brackets are letters. */
export const symbolFor = (label: string): string => `‹${label}›`;

/** Such a name is written nowhere, so it must never be put into a file. */
export const hasSymbol = (text: string): boolean => /‹\w+›/.test(text);
