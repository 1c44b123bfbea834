import { LIMITS } from '../../game/limits.ts';
import type { Html } from '../render.ts';
import { Submit } from './form.tsx';

const DOCUMENTS = '.txt,.md,.markdown,.pdf,.docx,.odt,.fodt,.html,.htm,text/*';

interface PickerProps {
  /** The id of the form around it. */
  id: string;
  /** How many pixels long a photo needs to be. */
  edge: number;
  /** Photos are of use only where a model can read them. */
  takesPhotos: boolean;
}

/** Buttons that choose a rulebook's files, as `rules_file`. The page's script sends the form once they are chosen. */
export function RulebookPicker({ id, edge, takesPhotos }: PickerProps): Html {
  const input = {
    class: 'unseen',
    type: 'file',
    name: 'rules_file',
    'data-page-edge': edge,
    'data-most-files': LIMITS.pages,
  };
  return (
    <>
      <div class="row">
        <label class="button quiet">
          {takesPhotos ? 'Choose files' : 'Choose a file'}
          <input
            {...input}
            id={`${id}-files`}
            multiple
            accept={takesPhotos ? `${DOCUMENTS},image/*,.heic,.heif` : DOCUMENTS}
          />
        </label>
        {takesPhotos && (
          <label class="button quiet">
            Photograph a page
            <input {...input} id={`${id}-camera`} accept="image/*" capture="environment" />
          </label>
        )}
      </div>
      <noscript>
        <Submit label="Send the rulebook" />
      </noscript>
    </>
  );
}
