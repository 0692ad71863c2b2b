/** The release that Sequelize 6 names its tables with. It has no types of its own. */
declare module 'inflection' {
  export function pluralize(word: string): string;
  export function singularize(word: string): string;
  export function underscore(word: string): string;
}
