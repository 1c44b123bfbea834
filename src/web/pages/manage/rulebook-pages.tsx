// The pages of a rulebook that need a model: the offer to read them, its progress, and each page beside its text.
import { type PageAction, pageActions, rulebookActions } from '../../../game/pages/actions.ts';
import { countUnreadable, UNREADABLE } from '../../../game/pages/page.ts';
import {
  describeOffer,
  describePrice,
  describeReading,
  describeState,
  offerOfAll,
  type PageView,
  type RulebookView,
  wantedPages,
} from '../../../game/pages/progress.ts';
import { hasFeedbackUnder } from '../../components/feedback.tsx';
import { BaseField, TextAreaField } from '../../components/fields.tsx';
import { Fold } from '../../components/fold.tsx';
import { ActionButton, ConfirmButton, Form, Submit } from '../../components/form.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageProps } from './context.ts';

interface PagesProps extends ManageProps {
  view: RulebookView;
}

/** `path` is that of the pages, or of one page, under the manage page's `base`. */
function buttonsOf(base: string, path: string, actions: PageAction[]): Html[] {
  return actions.map(({ verb, label, warning, isMain }) => {
    const button = { label, id: `${path.replace('/', '-')}-${verb}`, action: `${base}/${path}/${verb}` };
    if (warning) return <ConfirmButton {...button}>{warning}</ConfirmButton>;
    return <ActionButton {...button} variant={isMain ? 'primary' : 'quiet'} />;
  });
}

function ReadingCard({ context: { base }, view }: PagesProps): Html {
  const { isReading, receipt } = view;
  const [pages, all] = [wantedPages(view), offerOfAll(view)];
  const [offer, reading] = [describeOffer(view), describeReading(view)];
  const read = pages.filter(({ state }) => state === 'read').length;
  return (
    <div class="card stack" data-announce={isReading ? undefined : reading}>
      <p>{reading || receipt}</p>
      {isReading && <progress max={pages.length} value={read} aria-label="Pages read" />}
      {offer && <p class="banner">{offer}</p>}
      {all && <p class="hint">{all.terms}</p>}
      <div class="actions">
        {buttonsOf(base, 'pages', rulebookActions(view))}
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
  const gaps = countUnreadable(text);
  const isFlagged = failure !== '' || gaps > 0 || page.isLeftOut;
  const summary = (
    <>
      <img class="page-thumbnail" src={`${path}/small.jpg`} alt="" loading="lazy" />
      <span class="words">
        {label} <span class={isFlagged ? 'status error' : 'hint'}>{describeState(page)}</span>
      </span>
    </>
  );
  // Photos show until they are read, so that their order can be checked.
  const isShown = isFlagged || (kind === 'photo' && state !== 'read');
  return (
    <Fold id={`page-${id}`} class={`card drawer page${isShown ? '' : ' settled'}`} summary={summary}>
      {failure && <p class="warning">{failure}</p>}
      <div class="actions">{buttonsOf(base, `page/${id}`, pageActions(view, page))}</div>
      <p class="hint">{describePrice(view, [page])}</p>
      <div class="beside stack">
        <a href={`${path}/whole.jpg`} target="_blank" rel="noopener">
          <img src={`${path}/whole.jpg`} alt={`${label}, which opens at full size`} loading="lazy" />
        </a>
        <Form id={`page-${id}-text`} action={`${path}/text`} mode="edit">
          <TextAreaField name="text" label={`Text of ${label.toLowerCase()}`} value={text ?? offline} rows={12} />
          <BaseField base={page.stamp} />
          <div class="actions">
            <Submit label="Save the text" />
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
