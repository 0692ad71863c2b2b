import type { HostLanguage } from '../../analysis/ir/host-language';
import { JAVASCRIPT } from '../javascript/index';
import { parseSchema } from './parse';

/** Prisma's schema language. It has no code, so what concerns code is JavaScript's and is never asked for. */
export const PRISMA: HostLanguage = {
  ...JAVASCRIPT,
  name: 'prisma',
  title: 'Prisma',
  fileTypes: [
    {
      extensions: ['prisma'],
      editorIds: ['prisma'],
      parser: { assets: [], load: () => Promise.resolve(), parse: parseSchema },
    },
  ],
  injections: [],
  imports: { ...JAVASCRIPT.imports, otherLanguages: [], resolve: () => undefined },
};
