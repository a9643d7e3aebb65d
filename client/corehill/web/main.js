import { startDrafts } from "./drafts/index.js";
import { HolePage } from "./host/hole.js";
import { HostPage } from "./host/home.js";
import { PlanPage } from "./host/plan.js";
import { html } from "./lib/html.js";
import { startProgress } from "./lib/progress.js";
import { followLinks, followRename, here, routed } from "./lib/router.js";
import { account, server } from "./lib/server.js";
import { FollowSite, operator } from "./lib/site.js";
import { AccountPage } from "./pages/account.js";
import { AuthorPage } from "./pages/author.js";
import { ContestPage, ContestsPage } from "./pages/contests.js";
import { EditorPage } from "./pages/editor.js";
import { EntryPage } from "./pages/entry.js";
import { FamePage, RatingsPage } from "./pages/fame.js";
import { FrontPage } from "./pages/front.js";
import { LeaguePage, LeaguesPage } from "./pages/leagues.js";
import { LearnPage } from "./pages/learn.js";
import { LoginPage, RegisterPage } from "./pages/login.js";
import { LivePage, MatchesPage, MatchPage } from "./pages/matches.js";
import { NewsPage } from "./pages/news.js";
import { PlayerPage } from "./pages/player.js";
import { QueuePage } from "./pages/queue.js";
import { RecoverPage, ResetPage } from "./pages/recovery.js";
import { PrivacyPage, RulesPage } from "./pages/site.js";
import { TaskPage } from "./pages/tasks.js";
import { TournamentPage } from "./pages/tournament.js";
import { TournamentsPage } from "./pages/tournaments.js";
import { Empty, Page } from "./parts/basics.js";
import { Shell } from "./parts/shell.js";
import { ProjectorPage } from "./projector/page.js";
import { render, useErrorBoundary } from "./vendor/preact.js";

const ROUTES = {
  "": FrontPage,
  live: LivePage,
  "live/:channel": LivePage,
  leagues: LeaguesPage,
  "leagues/:league": LeaguePage,
  "leagues/:league/tasks/:task": TaskPage,
  "entries/#id": EntryPage,
  matches: MatchesPage,
  "matches/#id": MatchPage,
  tournaments: TournamentsPage,
  "tournaments/:name": TournamentPage,
  contests: ContestsPage,
  "contests/:name": ContestPage,
  projector: ProjectorPage,
  "projector/:subject": ProjectorPage,
  host: HostPage,
  "host/plan": PlanPage,
  "host/plan/:name": PlanPage,
  "host/hole/:name": HolePage,
  "players/:player": PlayerPage,
  author: AuthorPage,
  ratings: RatingsPage,
  fame: FamePage,
  queue: QueuePage,
  editor: EditorPage,
  learn: LearnPage,
  "learn/:page": LearnPage,
  "learn/:folder/:page": LearnPage,
  news: NewsPage,
  rules: RulesPage,
  privacy: PrivacyPage,
  login: LoginPage,
  register: RegisterPage,
  reset: ResetPage,
  recover: RecoverPage,
  account: AccountPage,
};

function pageHere() {
  const page = routed(ROUTES);
  if (page) return page;
  return html`<${Page} title="No such page">
    <${Empty}>Nothing is at this address. Try the <a href="/leagues">leagues</a> or the <a href="/">front page</a>.<//>
  <//>`;
}

function Guarded() {
  const [error] = useErrorBoundary((caught) => console.error(caught));
  if (!error) return pageHere();
  return html`<${Page} title="This page broke">
    <p class="problem" role="alert">${String(error)}. Reload the page; if it happens again, tell ${operator()}.</p>
  <//>`;
}

function App() {
  const { pathname } = here.value;
  return html`<${FollowSite} /><${Shell}><${Guarded} key=${pathname} /><//>`;
}

followLinks();
startDrafts();
startProgress();
followRename(account);
server.start();
render(html`<${App} />`, /** @type {HTMLElement} */ (document.getElementById("app")));
