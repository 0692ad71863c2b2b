import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { SoughtNames, WordFilter } from '../../server/src/text/word-filter';

const mayHave = (text: string, ...names: string[]) => new WordFilter(text).mayHaveAny(new SoughtNames(names));

test('no word of a text is missed', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'abZ09_ .$é\n'), maxLength: 300 }), (text) =>
      (text.match(/[\w$é]+/g) ?? []).every((word) => mayHave(text, word)),
    ),
  );
});

test('case and underscores make no difference, and other letters do', () => {
  const text = 'row.paidAt = now(); // set when the bill is paid';
  assert.ok(mayHave(text, 'PAID_AT'));
  assert.ok(mayHave(text, 'due_at', 'bill'));
  assert.ok(!mayHave(text, 'due_at', 'paid_on'));
});
