import { startBoard } from './board.ts';
import { showChoiceHints, stepCount } from './fields.ts';
import { startForms } from './forms.ts';
import { startLive } from './live.ts';
import { startMap } from './map.ts';
import { startPhoto } from './photo.ts';
import { startPin } from './pin.ts';
import { startRulebook } from './rulebook.ts';

startForms();
startPhoto();
startLive();
startMap();
startPin();
startRulebook();
startBoard();
for (const event of ['change', 'patched']) document.addEventListener(event, showChoiceHints);
document.addEventListener('click', stepCount);
