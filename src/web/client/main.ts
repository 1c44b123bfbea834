import { fitBoard } from './board.ts';
import { startForms } from './forms.ts';
import { startLive } from './live.ts';
import { startPhoto } from './photo.ts';

startForms();
startPhoto();
startLive();
window.addEventListener('resize', fitBoard);
