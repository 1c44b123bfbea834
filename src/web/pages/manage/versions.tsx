// The pages that list the versions of a game's rules, and compare one with the rules in use.
import type { PropsWithChildren } from 'hono/jsx';
import { Words } from '../../../documents/prose.tsx';
import { directionOf } from '../../../game/direction.ts';
import { managePath } from '../../../game/links.ts';
import { differencesOf } from '../../../game/rules/differences.ts';
import { describeSource, type RulesVersion, SAVE_STOPPED } from '../../../game/rules/version.ts';
import { plural } from '../../../game/text.ts';
import type { Game } from '../../../game/types.ts';
import type { VersionList } from '../../../services/rulebooks/versions.ts';
import { TextAreaField } from '../../components/fields.tsx';
import { Drawer } from '../../components/fold.tsx';
import { ActionButton, Form, LinkButton, Submit } from '../../components/form.tsx';
import { BackLink, Layout } from '../../components/layout.tsx';
import { Prose } from '../../components/prose.tsx';
import type { Html } from '../../render.ts';

/** Times are the host's, so the zone is named. */
const TIME = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  timeZoneName: 'short',
});

export const versionsPath = (game: Game): string => `${managePath(game)}/versions`;
export const rulesPath = (game: Game): string => `${managePath(game)}#rules-card-title`;

function describeMaking(version: RulesVersion): string {
  return [describeSource(version), version.madeAt !== null && TIME.format(version.madeAt)].filter(Boolean).join(' · ');
}

function Frame({ game, title, children }: PropsWithChildren<{ game: Game; title: string }>): Html {
  return (
    <Layout title={title} nav={<BackLink href={rulesPath(game)} to="the rules" />}>
      <div class="stack">
        <h1>{title}</h1>
        {children}
      </div>
    </Layout>
  );
}

export function versionListPage(game: Game, { versions, page, hasOlder }: VersionList): Html {
  return (
    <Frame game={game} title="Versions of the rules">
      {versions.length === 0 && <p class="empty">There are no versions here.</p>}
      {versions.map((version) => (
        <a class="card stack tight version" href={`${versionsPath(game)}/${version.id}`}>
          <b>
            {describeSource(version)} {version.isCurrent && <span class="tag unbroken">In use</span>}
          </b>
          {version.madeAt !== null && <span class="hint">{TIME.format(version.madeAt)}</span>}
          <Words text={version.change} />
        </a>
      ))}
      <p class="links">
        {page > 0 && <a href={`?page=${page - 1}`}>Newer</a>}
        {hasOlder && <a href={`?page=${page + 1}`}>Older</a>}
      </p>
    </Frame>
  );
}

function Differences({ current, text, name }: { current: string; text: string; name: string }): Html {
  const differences = differencesOf(current, text);
  if (differences.length === 0) return <p class="card">It has the same words as the rules in use.</p>;
  return (
    <div class="card stack tight">
      <h2>What differs, in {plural(differences.length - 1, 'place')}</h2>
      <p class="hint">
        <del>Only in the rules now</del> <ins>Only in {name}</ins>
      </p>
      <p class="prose long-text" dir={directionOf(text)} tabindex={0}>
        {differences.map(({ same, removed, added }) => (
          <>
            {same}
            {removed.trim() && <del>{removed}</del>}
            {added.trim() ? <ins>{added}</ins> : added}
          </>
        ))}
      </p>
    </div>
  );
}

/** `current` is the text of the rules in use. */
export function versionPage(game: Game, version: RulesVersion, current: string): Html {
  const isCurrent = version.id === game.rulebookId;
  const restore = `${versionsPath(game)}/${version.id}/restore`;
  return (
    <Frame game={game} title={isCurrent ? 'The rules in use' : 'A version of the rules'}>
      <p class="hint">{describeMaking(version)}</p>
      {!isCurrent && <Differences current={current} text={version.text} name="this version" />}
      <div class="actions">
        {!isCurrent && !game.ended && (
          <ActionButton id="restore" action={restore} label="Restore this version" variant="primary" />
        )}
        <LinkButton href={versionsPath(game)} label="All versions" />
      </div>
      <Drawer id="whole" summary="The whole text" open>
        <Prose text={version.text} />
      </Drawer>
    </Frame>
  );
}

/** The typed text can be changed before it is kept, to take in parts of the other. */
export function stoppedSavePage(game: Game, { text }: RulesVersion, current: string): Html {
  return (
    <Frame game={game} title="Not saved yet">
      <p class="banner">{SAVE_STOPPED}</p>
      <Differences current={current} text={text} name="your text" />
      <Form id="stopped" class="card stack" action={`${managePath(game)}/rules`}>
        <input type="hidden" name="base" value={game.rulebookId} />
        <TextAreaField
          name="rules"
          label="Your text"
          value={text}
          rows={6}
          hint="To keep parts of both, edit it first."
        />
        <div class="actions">
          <Submit label="Keep my text" name="leave" value="yes" />
          <LinkButton href={rulesPath(game)} label="Keep the rules as they are" />
        </div>
      </Form>
      <Drawer id="whole" summary="The rules now" open>
        <Prose text={current} />
      </Drawer>
    </Frame>
  );
}
