import { testTexts } from '../support/extraction';

const run = (members: string, sql: string): string =>
  `class Use { ${members}\n void f(java.sql.Connection db, boolean b, Plant plant, Bed bed) { db.prepareStatement(${sql}); } }`;
const KIND = 'enum Kind { PLANT, BED { }, POT }';

testTexts({
  'a package with a capital': [
    {
      'shop/DAO/Names.java': 'package shop.DAO; public class Names { public static final String T = "t", C = "c"; }',
      'shop/Use.java': `package shop; import shop.DAO.Names; ${run('', '"SELECT " + shop.DAO.Names.C + " FROM " + Names.T')}`,
    },
    'SELECT c FROM t',
  ],
  'overloads that differ in a type': [
    {
      'Use.java': run(
        'static String of(Plant p) { return "plant"; } static String of(Bed b) { return "bed"; }',
        '"SELECT 1 FROM " + of(bed) + ", " + of(plant) + ", " + of(other())',
      ),
    },
    'SELECT 1 FROM bed, plant, §',
  ],
  'the constants of an enum': [
    { 'Use.java': run(KIND, '"SELECT " + Kind.POT.ordinal() + " FROM " + Kind.values()[1].name()') },
    'SELECT 2 FROM BED',
  ],
  'a switch expression on a known constant': [
    {
      'Use.java': run(
        `${KIND} static String of(Kind kind) {
          return switch (kind) { case PLANT -> "plant"; case BED -> { log(); yield "bed"; } default -> throw new Error(); };
        }`,
        '"SELECT 1 FROM " + of(Kind.BED) + ", " + of(Kind.PLANT)',
      ),
    },
    'SELECT 1 FROM bed, plant',
  ],
});
