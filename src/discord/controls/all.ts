import { TAP_ACTIONS } from '../../game/view/actions.ts';
import type { Control, Form } from '../interactions/control.ts';
import { benchOffBoard, bringBack, bringBackFromSheet } from './captures.ts';
import { DRAFT_CONTROLS } from './draft.ts';
import { DRAFT_CHANGES } from './draft-changes.ts';
import { editGameForm } from './edit-game.ts';
import { deleteGame, dismiss, endGame, join, kickPlayer, leaveGame, rules, typeCard, typeList } from './game.ts';
import { meantInstruction, meantPlace } from './meaning.ts';
import { openMove, pickMove, rethinkForm, rulingForm, showPrompt, tapControl } from './moves.ts';
import { markersForm, newPiece, pieceForm } from './new-pieces.ts';
import {
  benchPiece,
  clearInstruction,
  editPieceForm,
  instructAllForm,
  instructForm,
  myPieces,
  openPiece,
  pieceList,
  unbenchPiece,
} from './pieces.ts';
import { pinForm, pinSpot, pointOut, pointOutLost, skipPin } from './pins.ts';
import { askAgain, playAgain } from './rematch.ts';
import { RULEBOOK_CONTROLS } from './rulebook.ts';
import { newGameForm, removeType, typeForm } from './setup.ts';
import { sideForm, sideFormByPiece, sideList } from './side-form.ts';
import { deal, putBack, takePiece, takeSide, takeSideByPiece } from './sides.ts';
import { askUndo, cancelTurn, playHeldPhoto, restoreTurn, retryTurn, showSheet, showTurn, undoTurn } from './turns.ts';
import { VERSIONS } from './versions.ts';

/** The controls' names are in messages that stay in Discord for good, so a name is never changed or reused. */
export const CONTROLS: (Control | Form)[] = [
  ...[newGameForm, editGameForm, typeForm, removeType, sideForm, sideFormByPiece, sideList],
  ...RULEBOOK_CONTROLS,
  ...VERSIONS,
  ...DRAFT_CONTROLS,
  ...DRAFT_CHANGES,
  ...[join, rules, typeList, typeCard, dismiss, endGame, deleteGame, leaveGame, kickPlayer],
  ...[takeSide, takeSideByPiece, takePiece, putBack, deal, askAgain, playAgain, instructAllForm],
  ...[newPiece, pieceForm, markersForm],
  ...[myPieces, pieceList, openPiece, instructForm, editPieceForm, clearInstruction, benchPiece, unbenchPiece],
  ...[showTurn, showSheet, cancelTurn, retryTurn, askUndo, undoTurn, restoreTurn, playHeldPhoto],
  ...TAP_ACTIONS.filter((name) => name !== bringBack.name).map(tapControl),
  ...[benchOffBoard, bringBack, bringBackFromSheet],
  ...[pointOut, pointOutLost, pinSpot, pinForm, skipPin, meantPlace, meantInstruction],
  ...[openMove, pickMove, showPrompt, rethinkForm, rulingForm],
];
