import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { PHOTO } from '../../test/support/photos.ts';
import { decodeText } from './decode-text.ts';

const WESTERN = 'Règles du café\n\nA “scout” moves 1–2 squares and costs €3.\nÜber alles: naïve towers don’t move.';

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
  ['utf-16le', false],
  ['utf-16be', false],
  ['utf-32le', true],
  ['windows-1252', false],
])('%s (mark: %s) reads the same with any line ends', (encoding, addBOM) => {
  for (const end of ['\n', '\r\n', '\r']) {
    expect(decodeText(iconv.encode(WESTERN.replaceAll('\n', end), encoding, { addBOM }))?.text).toBe(WESTERN);
  }
});

test.each([
  ['windows-1252', 'Café'],
  ['windows-1252', 'Each piece’s move costs £1.'],
  ['windows-1252', 'Jede Figur zieht ein Feld. Türme dürfen größere Züge machen, Läufer müssen schräg ziehen.'],
  ['windows-1252', '¿Quién gana? El peón que llegue al final. ¡Atención a la señal!'],
  [
    'windows-1250',
    'Każdy pionek może przesunąć się o jedno pole. Wygrywa gracz, który pierwszy dotrze do końca planszy.',
  ],
  [
    'windows-1250',
    'Každá figurka se může posunout o jedno pole. Vyhrává hráč, který se jako první dostane na konec desky.',
  ],
  ['windows-1251', 'Каждая фигура может сделать один шаг. Побеждает тот, кто первым дойдёт до края доски.'],
  ['windows-1253', 'Κάθε πιόνι μπορεί να κάνει ένα βήμα. Κερδίζει όποιος φτάσει πρώτος στην άλλη πλευρά του ταμπλό.'],
  [
    'windows-1254',
    'Her taş bir kare ilerleyebilir. Karşı tarafa ilk ulaşan oyuncu oyunu kazanır ve diğerleri için oyun biter.',
  ],
  ['shift_jis', 'それぞれの駒は一マス進むことができます。先に向こう側に着いた人の勝ちです。'],
])('%s is recognised, and reported as a guess: %s', (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding))).toEqual({ text, guessedEncoding: expect.any(String) });
});

test('a binary file is not text', () => {
  expect(decodeText(PHOTO.bytes)).toBeNull();
});

test('one stray byte does not spoil a UTF-8 file', () => {
  const bytes = Buffer.concat([Buffer.from('Règles du café à thé: '), iconv.encode('5 €', 'windows-1252')]);
  expect(decodeText(bytes)?.text).toBe('Règles du café à thé: 5 €');
});

test.each([
  ['windows-1251', 'Маленькая красная пешка, которая всегда идёт вперёд.'],
  ['shift_jis', '小さな赤い駒です。いつも前に進みます。'],
  ['gb18030', '这是一个小的红色棋子，它总是向前走，不会后退。'],
  ['euc-kr', '작은 빨간 말입니다. 언제나 앞으로 가고 뒤로는 가지 않습니다.'],
])('a line of %s is recognised in a file that is mostly English', (encoding, line) => {
  const text = `${'Each piece may step one square, and the first to reach the far side wins.\n'.repeat(9)}description: ${line}`;
  expect(decodeText(iconv.encode(text, encoding))?.text).toBe(text);
});

test.each([
  [1_000_000, true],
  [1_100_000, false],
])('a file of %i letters and a stray byte is mended: %s; either way the guess is reported', (letters, mended) => {
  const bytes = Buffer.concat([Buffer.from('é é é '), Buffer.alloc(letters, 'a'), Buffer.from([0xe9])]);
  const { guessedEncoding } = decodeText(bytes) ?? {};
  expect(guessedEncoding).toBeDefined();
  expect(guessedEncoding === 'UTF-8 with stray bytes').toBe(mended);
});
