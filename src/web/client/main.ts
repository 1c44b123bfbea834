import { fitBoard } from './board.ts';
import { showChoiceHints } from './fields.ts';
import { startForms } from './forms.ts';
import { startLive } from './live.ts';
import { startPhoto } from './photo.ts';

startForms();
startPhoto();
startLive();
window.addEventListener('resize', fitBoard);
document.addEventListener('patched', fitBoard);
for (const event of ['change', 'patched']) document.addEventListener(event, showChoiceHints);
