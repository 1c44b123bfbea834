import { startForms } from './forms.ts';
import { startLive } from './live.ts';
import { startPhoto } from './photo.ts';

startForms();
startPhoto();
startLive();
