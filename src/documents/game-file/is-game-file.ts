import { decodeText } from '../decode-text.ts';
import { kindOf } from '../rulebook/file-kind.ts';

const SAMPLE_BYTES = 1024 * 1024;
/** A field that prose does not have, as in `piece_types:` or `"piecemind":`. */
const OWN_FIELD = /(?:^|[{,])[ \t]*["']?(?:piecemind|piece_types)["']?[ \t]*:/m;
const RULES_FIELD = /(?:^|[{,][ \t]*)["']?rules["']?[ \t]*:|^[ \t]*"rules"[ \t]*:/m;
const NAME_FIELD = /(?:^|[{,])[ \t]*["']?name["']?[ \t]*:/m;

/** Tells a game file from a rulebook. A game file with mistakes still counts, so that it is refused by its line. */
export function isGameFile(bytes: Buffer): boolean {
  const text = kindOf(bytes) ? '' : (decodeText(bytes.subarray(0, SAMPLE_BYTES))?.text ?? '');
  return OWN_FIELD.test(text) || (RULES_FIELD.test(text) && NAME_FIELD.test(text));
}
