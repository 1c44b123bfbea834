// The pages of a rulebook that need a model: the offer to read them, its progress, and each page beside its text.
import { countUnreadable, UNREADABLE } from '../../../game/pages/page.ts';
import {
  countPages,
  describeOffer,
  describePrice,
  describeReading,
  describeState,
  describeUse,
  mayUse,
  offerOfAll,
  type PageView,
  REMOVE_QUESTION,
  REPLACE_QUESTION,
  REREAD_QUESTION,
  type RulebookView,
  toRead,
  wantedPages,
} from '../../../game/pages/progress.ts';
import { BaseField } from '../../components/base-field.tsx';
import { hasFeedbackUnder } from '../../components/feedback.tsx';
import { TextAreaField } from '../../components/fields.tsx';
import { Fold } from '../../components/fold.tsx';
import { ActionButton, ConfirmButton, Form } from '../../components/form.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageProps } from './context.ts';

interface PagesProps extends ManageProps {
  view: RulebookView;
}

function ReadingCard({ context: { base }, view }: PagesProps): Html {
  const { isReading, receipt, readers } = view;
  const [pages, all] = [wantedPages(view), offerOfAll(view)];
  const [offer, reading] = [describeOffer(view), describeReading(view)];
  const read = pages.filter(({ state }) => state === 'read').length;
  const action = (id: string): { id: string; action: string } => ({
    id: `pages-${id}`,
    action: `${base}/pages/${id}`,
  });
  return (
    <div class="card stack" data-announce={isReading ? undefined : reading}>
      <p>{reading || receipt}</p>
      {isReading && <progress max={pages.length} value={read} aria-label="Pages read" />}
      {offer && <p class="banner">{offer}</p>}
      {all && <p class="hint">{all.terms}</p>}
      <div class="actions">
        {offer && readers.length > 0 && (
          <ActionButton {...action('read')} label={`Read ${countPages(toRead(view))}`} variant="primary" />
        )}
        {all && <ActionButton {...action('read-all')} label={all.label} />}
        {isReading && <ActionButton {...action('cancel')} label="Cancel" />}
        {mayUse(view) && (
          <ConfirmButton {...action('use')} label="Use this text">
            {describeUse(view)}
          </ConfirmButton>
        )}
        {!isReading && view.sharesRules && (
          <ConfirmButton {...action('replace')} label="Replace the rules">
            {REPLACE_QUESTION}
          </ConfirmButton>
        )}
        {!isReading && (
          <ConfirmButton {...action('discard')} label="Discard the pages">
            The rules stay as they are now.
          </ConfirmButton>
        )}
        <Fold id="pages-fold" summary="Check the pages" open={hasFeedbackUnder(`${base}/page/`)}>
          <p class="hint">Open a page to compare it with its text, correct that, or have it read by itself.</p>
        </Fold>
      </div>
    </div>
  );
}

function PageCard({ context: { base }, view, page }: PagesProps & { page: PageView }): Html {
  const { id, label, state, kind, text, offline, failure } = page;
  const path = `${base}/page/${id}`;
  const photos = view.pages.filter((each) => each.kind === 'photo');
  const gaps = countUnreadable(text);
  const isFlagged = failure !== '' || gaps > 0 || page.isLeftOut;
  const button = (verb: string, words: string): Html => (
    <ActionButton id={`page-${id}-${verb}`} action={`${path}/${verb}`} label={words} />
  );
  const readLabel = state === 'unread' ? 'Read this one' : 'Read it again';
  const reading = page.isCorrected ? (
    <ConfirmButton id={`page-${id}-reread`} action={`${path}/reread`} label={readLabel}>
      {REREAD_QUESTION}
    </ConfirmButton>
  ) : (
    button('read', readLabel)
  );
  const summary = (
    <>
      <img class="page-thumbnail" src={`${path}/small.jpg`} alt="" loading="lazy" />
      <span class="page-label">
        {label} <span class={isFlagged ? 'status error' : 'hint'}>{describeState(page)}</span>
      </span>
    </>
  );
  // Photos show until they are read, so that their order can be checked.
  const isShown = isFlagged || (kind === 'photo' && state !== 'read');
  return (
    <Fold id={`page-${id}`} class={`card drawer page${isShown ? '' : ' settled'}`} summary={summary}>
      {failure && <p class="warning">{failure}</p>}
      <div class="actions">
        {state !== 'reading' && reading}
        {photos.indexOf(page) > 0 && button('earlier', 'Move up')}
        {kind === 'photo' && photos.at(-1) !== page && button('later', 'Move down')}
        {kind === 'photo' && (
          <ConfirmButton id={`page-${id}-remove`} action={`${path}/remove`} label="Remove">
            {REMOVE_QUESTION}
          </ConfirmButton>
        )}
      </div>
      <p class="hint">{describePrice(view, [page])}</p>
      <div class="beside">
        <a href={`${path}/whole.jpg`} target="_blank" rel="noopener">
          <img src={`${path}/whole.jpg`} alt={`${label}, which opens at full size`} loading="lazy" />
        </a>
        <Form id={`page-${id}-text`} action={`${path}/text`} mode="edit">
          <TextAreaField name="text" label={`Text of ${label.toLowerCase()}`} value={text ?? offline} rows={12} />
          <BaseField base={page.stamp} />
          <div class="actions">
            <button type="submit" id={`page-${id}-save`}>
              Save the text
            </button>
            {gaps > 0 && (
              <button type="button" id={`page-${id}-find`} class="quiet" data-find={UNREADABLE}>
                Find {UNREADABLE}
              </button>
            )}
          </div>
        </Form>
      </div>
    </Fold>
  );
}

export function pageParts({ context, view }: PagesProps): Part[] {
  return [
    part('reading-part', <ReadingCard context={context} view={view} />),
    ...view.pages.map((page) => part(`page-part-${page.id}`, <PageCard context={context} view={view} page={page} />)),
  ];
}
