import { listExamples } from '../../documents/game-file/examples.ts';
import { Words } from '../../documents/prose.tsx';
import { gamePath } from '../../game/links.ts';
import type { Game } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import type { Actor } from '../../services/people/actor.ts';
import { PlayerChips } from '../components/chip.tsx';
import { CheckField, DOCUMENTS, FileField, InputField, PasswordField, PHOTOS } from '../components/fields.tsx';
import { Form, Submit } from '../components/form.tsx';
import { GameBanners } from '../components/game-status.tsx';
import { Layout, Section, Title } from '../components/layout.tsx';
import type { Html } from '../render.ts';
import type { WebTable } from '../table.ts';
import { SAMPLE_TURN } from './sample-turn.tsx';

const NO_CORRECTIONS = { type: 'text', autocorrect: 'off', spellcheck: false } as const;

function DemoCard({ table }: { table: WebTable }): Html {
  const { modelAdvice } = table.services.games;
  return (
    <Section id="demo" class="card stack" title={modelAdvice ? 'No model is set up yet' : 'First time here?'}>
      <p>The demo has a drawn board and scripted pieces. It calls no model and costs nothing.</p>
      <Form id="demo" action="/demo">
        {table.password && <PasswordField />}
        <Submit label="Try the scripted demo" variant={modelAdvice ? 'primary' : 'quiet'} />
      </Form>
      {modelAdvice && (
        <p class="hint">
          <b>For real games:</b> {modelAdvice} Then start Piecemind again.
        </p>
      )}
      {modelAdvice && table.health().discord === null && (
        <p class="hint">
          <b>For Discord:</b> set DISCORD_TOKEN there too, from discord.com/developers/applications.
        </p>
      )}
    </Section>
  );
}

function RecentGamesCard({ games }: { games: Game[] }): Html {
  return (
    <Section id="recent" class="card stack" title="Your games">
      {games.map((game) => (
        <a class="button quiet" href={gamePath(game)}>
          <span>
            <Words text={game.name} /> · {game.code}
          </span>
        </a>
      ))}
    </Section>
  );
}

function FindGameCard(): Html {
  return (
    <Section id="join" class="card stack" title="Take a seat">
      <Form id="find" action="/join">
        <InputField
          name="code"
          label="Game code"
          placeholder="·····"
          required
          attributes={{ ...NO_CORRECTIONS, class: 'code', autocomplete: 'off', autocapitalize: 'characters' }}
        />
        <Submit label="Join game" />
      </Form>
    </Section>
  );
}

function NewGameCard({ table }: { table: WebTable }): Html {
  return (
    <Section id="new" class="card stack" title="Set a table">
      <Form id="new" action="/game" files>
        <fieldset>
          <legend>Start from</legend>
          <CheckField
            name="example"
            value="blank"
            label="Your own rulebook"
            hint="or none, to type the rules in"
            checked
          />
          <FileField
            name="game_file"
            label="Rulebook or game file"
            hint="PDF, Word, OpenDocument, HTML, text, or photos of its pages. An exported game works too."
            accept={`${DOCUMENTS},.yaml,.yml,.json,${PHOTOS}`}
            multiple
            edge={table.services.rulebooks.edge}
          />
          {listExamples().map(({ id, summary, blueprint }) => (
            <CheckField name="example" value={id} label={blueprint.name} hint={summary} />
          ))}
        </fieldset>
        <InputField name="name" label="Name (optional)" />
        {table.password && <PasswordField />}
        <Submit label="New game" />
      </Form>
    </Section>
  );
}

export function homePage(table: WebTable, recent: Game[]): Html {
  const hasModel = table.services.games.modelAdvice === undefined;
  return (
    <Layout title="Piecemind">
      <div class="hero">
        <h1>
          The pieces have
          <br />
          minds of their own.
        </h1>
        <p>Photograph your board. Every piece looks, thinks, and tells you its move.</p>
      </div>
      {recent.length > 0 && <RecentGamesCard games={recent} />}
      {SAMPLE_TURN}
      {!hasModel && <DemoCard table={table} />}
      <FindGameCard />
      <NewGameCard table={table} />
      {hasModel && <DemoCard table={table} />}
    </Layout>
  );
}

export function joinPage(actor: Actor, { game, players }: Overview): Html {
  return (
    <Layout title={`Join ${game.name}`}>
      <div class="hero">
        <p class="hint">Game {game.code}</p>
        <Title text={game.name} />
      </div>
      <GameBanners game={game} />
      {!game.ended && (
        <Form id="join" class="card stack" action={gamePath(game)}>
          <InputField
            name="name"
            label="Your name"
            hint="Letters and digits, with no spaces."
            required
            attributes={{ ...NO_CORRECTIONS, autofocus: true, autocomplete: 'nickname' }}
          />
          <Submit label="Join game" />
        </Form>
      )}
      {players.length > 0 ? <PlayerChips players={players} /> : <p class="hint">You are the first one here.</p>}
      <p class="links">
        <a href={`${gamePath(game)}/board`}>Just watch</a>
        {actor.manager && <a href={`${gamePath(game)}/manage`}>Manage</a>}
      </p>
    </Layout>
  );
}

export function clonePage(table: WebTable, game: Game): Html {
  return (
    <Layout title={`Clone ${game.name}`}>
      <div class="hero">
        <p class="hint">Clone</p>
        <Title text={game.name} />
      </div>
      <Form id="clone" class="card stack" action={`${gamePath(game)}/clone`}>
        <p>The copy has the same rules, settings, piece types and sides, and no players. You will be its manager.</p>
        {table.password && <PasswordField />}
        <Submit label="Make the copy" />
      </Form>
    </Layout>
  );
}
