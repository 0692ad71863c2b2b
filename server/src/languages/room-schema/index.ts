import type { HostLanguage } from '../../analysis/ir/host-language';
import { JAVA } from '../java/index';

const NO_CODE = { body: [], tooDeep: [], ignoreComments: [], dispose: (): void => undefined };

/** The JSON files that Room exports. They have no code, so what concerns code is Java's and is never asked for. */
export const ROOM_SCHEMA: HostLanguage = {
  ...JAVA,
  name: 'room-schema',
  title: 'Room schemas',
  fileTypes: [
    {
      extensions: [],
      // `schemas/shop.data.ShopDatabase/7.json`
      paths: /[\\/](?:schemas[\\/]|(?:\w+\.)+)[A-Z][\w$]*[\\/]\d+\.json$/,
      editorIds: [],
      parser: { assets: [], load: () => Promise.resolve(), parse: () => NO_CODE },
    },
  ],
  injections: [],
  imports: { ...JAVA.imports, otherLanguages: [], packageMembers: undefined, resolve: () => undefined },
};
