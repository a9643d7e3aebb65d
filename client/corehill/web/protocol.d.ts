// Written by tools/web_types.py from corehill_arena.protocol.

export as namespace Wire;

export interface Action {
  at: number;
  operator: string;
  action: string;
  player: string | null;
  detail: string;
}

export interface Appearance {
  tournament: string;
  title: string;
  status: string;
  entrants: number;
  place: number | null;
  withdrawn: boolean;
  is_final: boolean;
}

export interface Author {
  name: string;
  total: number;
  hills: Array<AuthorsHill>;
  warriors: Array<EntryInfo>;
}

export interface AuthorsHill {
  league: string;
  warriors: number;
  best_rank: number;
}

export interface BoardChange {
  title: string;
  finished: boolean;
  moves: Array<Move>;
  more_moves: number;
}

export interface CarriedWarrior {
  entry: number;
  name: string;
  player: string;
  left_out: string | null;
}

export interface ChallengeHistory {
  established: Array<number>;
  counted_today: number;
  counted_programs: Array<string>;
}

export interface Changed {
  type: "changed";
  topic: string;
}

export interface Checked {
  size: number;
  diagnostics: Array<Diagnostic>;
  asks_for: string | null;
  name: string;
  has_starters_name: boolean;
  asks_for_trial: boolean;
}

export interface Clip {
  format: "gif" | "html" | "png";
  round: number;
  tick: number;
  data: Uint8Array;
}

export interface Comparison {
  verdict: string;
  difference: number;
  low: number;
  high: number;
  old_score: number | null;
  new_score: number | null;
  exact: boolean;
  spent: boolean;
  league: string;
  seed: number;
  matches: number;
  max_matches: number;
  rounds: number;
  opponents: Array<Difference>;
  folders: Array<Difference>;
  notes: Array<string>;
}

export interface Consequences {
  subject: string;
  boards: Array<BoardChange>;
  unchecked: number;
}

export interface Contest {
  id: number;
  name: string;
  title: string;
  description: string;
  status: string;
  starts_at: number | null;
  ends_at: number | null;
  seconds: number;
  frozen_at: number | null;
  private: boolean;
  has_final: boolean;
  final_at: number | null;
  tournament: string | null;
  note: string;
  phase: Phase | null;
  finished_at: number | null;
  parts: Array<ContestPart>;
  formula: Array<string>;
  standings: Array<ContestStanding>;
  plan: ContestPlan | null;
  actions: Array<string>;
  live: boolean;
}

export interface ContestFinal {
  format: string;
  pace: Pace;
  points: number;
}

export interface ContestHill {
  like: string;
  house: boolean;
  refuse_copies: boolean;
  points: number;
}

export interface ContestInfo {
  id: number;
  name: string;
  title: string;
  description: string;
  status: string;
  starts_at: number | null;
  ends_at: number | null;
  seconds: number;
  frozen_at: number | null;
  private: boolean;
  has_final: boolean;
  final_at: number | null;
  tournament: string | null;
  note: string;
  phase: Phase | null;
  finished_at: number | null;
}

export interface ContestPart {
  kind: string;
  title: string;
  game: string;
  league: string;
  task: string | null;
  points: number;
  written: boolean;
}

export interface ContestPlan {
  title: string;
  description: string;
  starts_at: number | null;
  seconds: number;
  private: boolean;
  tasks: Array<string>;
  hill: ContestHill | null;
  final: ContestFinal | null;
}

export interface ContestStanding {
  rank: number;
  player: string;
  score: number;
  points: Array<number | null>;
  figures: Array<number | null>;
  host: boolean;
  medal: string | null;
  reasons: Array<string | null>;
}

export interface Cue {
  pairing: number;
  starts_at: number;
  ends_at: number;
}

export interface Cursor {
  address: string;
  instruction: string;
  place: number;
  listing: number;
  line: number | null;
}

export interface DebugView {
  step: number;
  busy: boolean;
  cursor: Cursor | null;
  own: number;
  names: Array<string>;
  rounds: number;
  place: number;
  panels: Array<Panel>;
  planes: Record<string, Uint8Array>;
  values: Record<string, any>;
  registers: Record<string, any>;
  watchpoints: Array<Watchpoint>;
  offers: Array<Watchpoint>;
  watch_kinds: Array<string>;
  triggered: Array<string>;
}

export interface Departure {
  entry: number | null;
  name: string;
  player: string;
  reason: string;
  author: string;
}

export interface Diagnostic {
  severity: "error" | "warning";
  line: number;
  column: number;
  message: string;
  mend: string;
  text: string;
  length: number;
}

export interface Difference {
  name: string;
  player: string;
  old_score: number;
  new_score: number;
  difference: number;
  low: number | null;
  high: number | null;
  share: number;
}

export interface Door {
  registration: "closed" | "code" | "open";
  join_code: string | null;
  address: string | null;
  qr: Array<string>;
  kept_code: string | null;
  approval: boolean;
}

export interface Draft {
  info: DraftInfo;
  source: string;
  versions: Array<DraftVersion>;
}

export interface DraftInfo {
  key: string;
  league: string;
  task: string | null;
  name: string;
  revision: number;
  saved_at: number;
}

export interface DraftVersion {
  revision: number;
  saved_at: number;
  lines: number;
}

export interface Effect {
  kind: string;
  text: string;
  leagues: Array<string>;
  players: number;
}

export interface Ended {
  type: "ended";
  stream: number;
  message: string;
}

export interface EntryDetail {
  info: EntryInfo;
  source: string | null;
  waiting: Waiting | null;
  report: Report | null;
  history: Array<RankPoint>;
  fall: Fall | null;
  tournaments: Array<Appearance>;
}

export interface EntryInfo {
  id: number;
  league: string;
  season: number;
  game: string;
  task: string | null;
  name: string;
  player: string;
  author: string;
  strategy: string;
  size: number;
  status: string;
  submitted_at: number;
  rank: number | null;
  score: number | null;
  age: number | null;
  private: boolean;
  season_ended: boolean;
  imported: boolean;
}

export interface ErrorMessage {
  type: "error";
  id: number | null;
  code: string;
  message: string;
  diagnostics: Array<Diagnostic>;
  retry_after: number | null;
  invalid: Invalid | null;
}

export interface Example {
  file: string;
  name: string;
  strategy: string;
  source: string;
}

export interface Explanation {
  rounds: Array<number>;
  round_count: number;
  findings: Array<string>;
  kinds: Record<string, string>;
  warriors: Array<Spending>;
  unheld: number;
  periods: Array<Period>;
  ground: Ground;
  moments: Array<Moment>;
  effort: string;
}

export interface FailedMatch {
  id: number;
  kind: string;
  league: string;
  entries: Array<number>;
  at: number | null;
  error: string | null;
  wanted: boolean;
}

export interface Failure {
  input: string;
  expected: string;
  got: string;
  debug_options: Array<string>;
  seed: number;
}

export interface Fall {
  reason: string;
  at: number;
  by: WarriorName | null;
}

export interface FoundEntry {
  id: number;
  name: string;
  player: string;
  league: string;
  task: string | null;
  submitted_at: number;
  hidden: boolean;
  frozen: boolean;
}

export interface Frame {
  type: "frame";
  stream: number;
  key: boolean;
  round: number;
  rounds: number;
  tick: number;
  length: number;
  paused: boolean;
  speed: number;
  planes: Record<string, Uint8Array>;
  values: Record<string, any>;
  history: Array<Sample>;
  tally: MatchTally | null;
}

export interface GameInfo {
  name: string;
  title: string;
  extensions: Array<string>;
  rules: number;
  size_unit: string;
  language: Language;
  modes: Array<string>;
  starter: string;
  vocabulary: Vocabulary;
  scenario_extensions: Array<string>;
  package: string;
  starters: Record<string, string>;
  guide: string;
  debugs: boolean;
  explains: boolean;
  follows_places: boolean;
}

export interface GameRating {
  game: string;
  rank: number;
  score: number;
  rating: number;
  uncertainty: number;
  tournaments: number;
  history: Array<RatingPoint>;
}

export interface GameRecord {
  wins: number;
  ties: number;
  losses: number;
  ties_won: number;
  ties_lost: number;
  forfeits_won: number;
  forfeits_lost: number;
  byes: number;
}

export interface Ground {
  round: number;
  scores: Array<number>;
  width: number;
  height: number;
  settlers: Array<number>;
  holders: Array<number>;
  changes: Array<number>;
  takeovers: Array<Takeover>;
}

export interface HallOfFame {
  kings: Array<Reign>;
  reigns: Array<Reign>;
  longest_lived: Array<EntryInfo>;
}

export interface HeadToHead {
  rival: string;
  game: string;
  wins: number;
  ties: number;
  losses: number;
}

export interface HillEvent {
  id: number;
  league: string;
  kind: string;
  at: number;
  entry: number;
  name: string;
  player: string;
  rank: number | null;
  score: number | null;
  departures: Array<Departure>;
  took_crown: boolean;
  tied_with: WarriorName | null;
  season: number | null;
  author: string;
}

export interface Instruction {
  mnemonic: string;
  syntax: string;
  summary: string;
  encoding: string;
}

export interface Invalid {
  field: string;
  problem: string;
}

export interface Lane {
  kind: string;
  name: string;
  running: number;
  queued: number;
}

export interface Language {
  instructions: Array<Instruction>;
  comment_markers: Array<string>;
  keywords: Array<string>;
  operands: Array<Instruction>;
  basics: Array<Topic>;
  league_marker: string;
  constant_keyword: string;
}

export interface LeagueInfo {
  name: string;
  game: string;
  format: string;
  title: string;
  description: string;
  season: number;
  seasons: number;
  open: boolean;
  leader: Standing | null;
  settings: Record<string, any>;
  hill: Record<string, any> | null;
  rules: number | null;
  how_to_win: Array<string>;
  seeding: Seeding | null;
  leads_to: string | null;
  contest: string | null;
  private: boolean;
  frozen_at: number | null;
  metrics: Array<string>;
  for_newcomers: boolean;
  rankings: Record<string, string>;
  members: number;
}

export interface LineCost {
  line: number;
  energy: number;
  runs: number;
  passed_on: number;
}

export interface Login {
  player: string;
  token: string;
  unread: number;
  host: boolean;
  player_id: number;
  awaiting_approval: boolean;
}

export interface ManualLink {
  page: string;
  title: string;
}

export interface ManualPage {
  title: string;
  blocks: Array<any>;
  contents: Record<string, Array<ManualLink>>;
}

export interface Match {
  game: string;
  rules: number;
  mode: "battle" | "golf" | "mission";
  programs: Array<Uint8Array>;
  settings: Record<string, any>;
  seed: number;
}

export interface MatchDetail {
  info: MatchInfo;
  rounds: Array<Round>;
  verdict: Verdict | null;
  definition: Match | null;
  private: boolean;
}

export interface MatchInfo {
  id: number;
  kind: string;
  status: string;
  league: string;
  game: string;
  mode: string;
  task: string | null;
  tournament: string | null;
  seats: Array<Seat>;
  rounds: number;
  finished_at: number | null;
  state_sha256: string | null;
  provisional: boolean;
}

export interface MatchTally {
  rounds: number;
  wins: Array<number>;
  ties: number;
}

export interface Matrix {
  standings: Array<Standing>;
  cells: Array<Array<MatrixCell | null>>;
}

export interface MatrixBlock {
  counts: Uint8Array;
}

export interface MatrixCell {
  match: number;
  wins: number;
  ties: number;
  losses: number;
}

export interface Medal {
  medal: string;
  kind: string;
  league: string;
  name: string;
  metric: string | null;
  ranked: boolean;
}

export interface Moment {
  round: number;
  tick: number;
  place: number;
  seat: number;
  fatal: boolean;
  text: string;
}

export interface Move {
  player: string;
  name: string;
  rank_before: number | null;
  rank_after: number | null;
  score_before: number | null;
  score_after: number | null;
}

export interface NewsItem {
  id: number;
  at: number;
  kind: string;
  text: string;
  league: string;
  task: string | null;
  entry: number;
  by: number;
  unread: boolean;
  headline: string;
  tournament: string | null;
  contest: string | null;
  place: number | null;
  entrants: number | null;
  season: number | null;
}

export interface Noun {
  one: string;
  many: string;
}

export interface Original {
  entry: number;
  name: string;
  player: string;
  exact: boolean;
  author: string;
}

export interface Pace {
  led_by: "broadcast" | "organiser";
  featured: number;
  seconds: number;
}

export interface Pairing {
  id: number;
  revision: number;
  round: number;
  bracket: string;
  stage: number;
  position: number;
  seeds: [number | null, number | null];
  status: string;
  winner: number | null;
  wins: [number, number];
  ties: number;
  match: number | null;
  winner_to: number | null;
  loser_to: number | null;
  stage_title: string;
  tiebreak: string | null;
}

export interface Panel {
  title: string;
  rows: Array<Row>;
}

export interface Percentages {
  wins: number;
  losses: number;
  ties: number;
  score: number;
  margin: number | null;
}

export interface Period {
  tick: number;
  held: Array<number>;
  taken: Array<number>;
}

export interface Phase {
  text: string;
  until: number | null;
}

export interface PlayerInfo {
  id: number;
  name: string;
  joined_at: number;
  host: boolean;
  banned: boolean;
  entries: number;
  listed_entries: number;
  awaiting_approval: boolean;
  ban_reason: string | null;
  banned_until: number | null;
}

export interface Profile {
  player: string;
  joined_at: number;
  ratings: Array<GameRating>;
  warriors: Array<EntryInfo>;
  medals: Array<Medal>;
  head_to_head: Array<HeadToHead>;
  contest_medals: Array<Medal>;
  player_id: number;
}

export interface Progress {
  type: "progress";
  id: number;
  done: number;
  total: number;
  seeding: boolean;
  match: MatchInfo | null;
  report: Report | null;
  comparison: Comparison | null;
}

export interface QueueInfo {
  workers: number;
  lanes: Array<Lane>;
  submissions: Array<EntryInfo>;
  pending: number;
  set_aside: number;
}

export interface RankPoint {
  at: number;
  rank: number;
  score: number;
}

export interface RatingLine {
  rank: number;
  name: string;
  player: string;
  score: number;
  rating: number;
  uncertainty: number;
  tournaments: number;
}

export interface RatingPoint {
  tournament: string;
  at: number;
  place: number;
  entrants: number;
  rating: number;
  uncertainty: number;
}

export interface Receipt {
  id: number;
  name: string;
  warnings: Array<Diagnostic>;
  retired: Array<string>;
}

export interface RecoveryStatus {
  codes_left: number;
  made_at: number | null;
}

export interface Reign {
  league: string;
  season: number;
  entry: number;
  name: string;
  player: string;
  crowned_at: number;
  ended_at: number | null;
  defences: number;
  author: string;
}

export interface Reply {
  type: "reply";
  id: number;
  result: any;
}

export interface Report {
  rank: number | null;
  score: number | null;
  matches: Array<MatchInfo>;
  departures: Array<Departure>;
  standings: Array<Standing>;
  verdict: Verdict | null;
  ranks: Record<string, number>;
  warnings: Array<Diagnostic>;
  original: Original | null;
  notes: Array<string>;
  provisional: boolean;
  frozen: boolean;
  took_crown: boolean;
  tied_with: WarriorName | null;
  best_match: number | null;
  ranking: string;
  margin: number | null;
  total: Total | null;
  folders: Array<Total>;
  would_be_refused: boolean;
  members: number;
}

export interface Requests {
  approve_player: { ask: { player: string; id?: number }; result: null };
  ban_player: { ask: { player: string; remove_entries?: boolean; reason?: string; seconds?: number | null; id?: number }; result: null };
  cancel_tournament: { ask: { tournament: string; id?: number }; result: TournamentInfo };
  carry_over: { ask: { league: string; season?: number | null; id?: number }; result: Array<CarriedWarrior> };
  change_password: { ask: { old: string; new: string; id?: number }; result: null };
  check: { ask: { game: string; source: string; league?: string | null; task?: string | null; id?: number }; result: Checked };
  claim_host: { ask: { key: string; id?: number }; result: null };
  compare: { ask: { league: string; old: string; new: string; opponents?: Array<number>; seed?: number | null; max_matches?: number | null; id?: number }; result: Comparison };
  control: { ask: { stream: number; paused?: boolean | null; speed?: number | null; round?: number | null; tick?: number | null; id?: number }; result: null };
  create_tournament: { ask: { name: string; league: string; format: string; starts_at?: number | null; rounds?: number | null; key?: string | null; title?: string; description?: string; pace?: Pace | null; refuse_copies?: boolean; ranked?: boolean; id?: number }; result: TournamentInfo };
  debug: { ask: { league: string; source: string; task?: string | null; opponents?: Array<number>; seat?: number | null; round?: number; input?: string; seed?: number; step?: number; move?: "back" | "end" | "line" | "look" | "on" | "run" | "run_back" | "start" | "step"; breakpoints?: Array<number>; place?: number | null; follow?: boolean; watchpoints?: Array<string>; id?: number }; result: DebugView };
  delete_account: { ask: { password: string; id?: number }; result: null };
  delete_contest: { ask: { contest: string; id?: number }; result: null };
  delete_draft: { ask: { key: string; id?: number }; result: null };
  delete_player: { ask: { player: string; id?: number }; result: null };
  disqualify_entry: { ask: { entry: number; id?: number }; result: null };
  drop_hole: { ask: { contest: string; league: string; task: string; id?: number }; result: null };
  enter_tournament: { ask: { tournament: string; source: string; key: string; name?: string; id?: number }; result: Receipt };
  explain: { ask: { league: string; source: string; opponents: Array<number>; name?: string; seat?: number | null; round?: number | null; id?: number }; result: Explanation };
  explain_match: { ask: { match: number; seat?: number; round?: number | null; id?: number }; result: Explanation };
  extend_contest: { ask: { contest: string; ends_at: number; id?: number }; result: ContestInfo };
  find_entries: { ask: { containing?: string; player_id?: number | null; before?: number | null; limit?: number; id?: number }; result: Array<FoundEntry> };
  get_author: { ask: { name: string; offset?: number; limit?: number; id?: number }; result: Author };
  get_challenge_history: { ask: { league: string; id?: number }; result: ChallengeHistory };
  get_clip: { ask: { match: number; format?: "gif" | "html" | "png"; round?: number | null; tick?: number | null; id?: number }; result: Clip };
  get_contest: { ask: { contest: string; live?: boolean; id?: number }; result: Contest };
  get_door: { ask: { origin?: string | null; id?: number }; result: Door };
  get_draft: { ask: { key: string; revision?: number | null; id?: number }; result: Draft };
  get_entry: { ask: { entry: number; id?: number }; result: EntryDetail };
  get_files: { ask: { entries: Array<number>; id?: number }; result: Array<WarriorFile> };
  get_hall_of_fame: { ask: { league?: string | null; limit?: number; id?: number }; result: HallOfFame };
  get_leaderboard: { ask: { league: string; task?: string | null; metric?: string | null; season?: number | null; offset?: number; limit?: number; search?: string; player?: string | null; id?: number }; result: Array<Standing> };
  get_league: { ask: { league: string; season?: number | null; id?: number }; result: LeagueInfo };
  get_manual: { ask: { page?: string; id?: number }; result: ManualPage };
  get_match: { ask: { match: number; trial?: boolean; id?: number }; result: MatchDetail };
  get_matrix: { ask: { league: string; season?: number | null; entries?: Array<number> | null; id?: number }; result: Matrix };
  get_matrix_block: { ask: { league: string; rows: Array<number>; columns: Array<number>; season?: number | null; id?: number }; result: MatrixBlock };
  get_profile: { ask: { player: string; rival?: string | null; player_id?: number | null; id?: number }; result: Profile };
  get_queue: { ask: { id?: number }; result: QueueInfo };
  get_recovery_status: { ask: { id?: number }; result: RecoveryStatus };
  get_reset_link: { ask: { key: string; id?: number }; result: ResetLink };
  get_rivals: { ask: { entry: number; limit?: number; id?: number }; result: Rivals };
  get_site: { ask: { id?: number }; result: SiteInfo };
  get_site_page: { ask: { page: "privacy" | "rules" | "welcome"; id?: number }; result: SitePage };
  get_task: { ask: { task: string; league?: string | null; id?: number }; result: TaskInfo };
  get_titles: { ask: { subjects: Array<string>; id?: number }; result: Record<string, string> };
  get_tournament: { ask: { tournament: string; id?: number }; result: Tournament };
  get_written_hole: { ask: { contest: string; hole: string; id?: number }; result: WrittenHole };
  hello: { ask: { protocol: number; sources_as_written?: boolean; id?: number }; result: Welcome };
  hide_entry: { ask: { entry: number; same_author?: boolean; id?: number }; result: null };
  inspect: { ask: { stream: number; place?: number; id?: number }; result: Array<Panel> };
  list_actions: { ask: { limit?: number; id?: number }; result: Array<Action> };
  list_compiling: { ask: { id?: number }; result: Array<string> };
  list_contests: { ask: { before?: number | null; limit?: number; id?: number }; result: Array<ContestInfo> };
  list_drafts: { ask: { league?: string | null; id?: number }; result: Array<DraftInfo> };
  list_entries: { ask: { player?: string | null; league?: string | null; before?: number | null; limit?: number; id?: number }; result: Array<EntryInfo> };
  list_examples: { ask: { game: string; id?: number }; result: Array<Example> };
  list_games: { ask: { id?: number }; result: Array<GameInfo> };
  list_history: { ask: { league?: string | null; season?: number | null; before?: number | null; limit?: number; after?: number | null; id?: number }; result: Array<HillEvent> };
  list_leagues: { ask: { contest?: string | null; id?: number }; result: Array<LeagueInfo> };
  list_matches: { ask: { league?: string | null; entry?: number | null; player?: string | null; tournament?: string | null; before?: number | null; limit?: number; id?: number }; result: Array<MatchInfo> };
  list_members: { ask: { league: string; season?: number | null; id?: number }; result: Array<Standing> };
  list_news: { ask: { player?: string | null; before?: number | null; limit?: number; id?: number }; result: Array<NewsItem> };
  list_pairings: { ask: { tournament: string; since?: number; round?: number | null; seed?: number | null; among?: Array<number>; limit?: number; match?: number | null; id?: number }; result: Array<Pairing> };
  list_players: { ask: { containing?: string; before?: number | null; limit?: number; player_id?: number | null; only?: "banned" | "hosts" | "waiting" | null; id?: number }; result: Array<PlayerInfo> };
  list_ratings: { ask: { game?: string; offset?: number; limit?: number; id?: number }; result: Array<RatingLine> };
  list_set_aside: { ask: { limit?: number; id?: number }; result: Array<FailedMatch> };
  list_tasks: { ask: { league?: string | null; id?: number }; result: Array<TaskInfo> };
  list_tokens: { ask: { id?: number }; result: Array<TokenInfo> };
  list_tournaments: { ask: { status?: string | null; league?: string | null; before?: number | null; limit?: number; id?: number }; result: Array<TournamentInfo> };
  list_wrong_solutions: { ask: { id?: number }; result: Array<WrongSolution> };
  log_in: { ask: { name: string; password: string; label?: string; id?: number }; result: Login };
  log_out: { ask: { id?: number }; result: null };
  log_out_everywhere: { ask: { id?: number }; result: null };
  make_recovery_codes: { ask: { password: string; id?: number }; result: Array<string> };
  make_reset_link: { ask: { player: string; id?: number }; result: ResetLink };
  mark_news_read: { ask: { through: number; id?: number }; result: null };
  next_round: { ask: { tournament: string; after?: number | null; id?: number }; result: TournamentInfo };
  open_source: { ask: { entry: number; id?: number }; result: null };
  ping: { ask: { id?: number }; result: null };
  play_friendly: { ask: { league: string; entries: Array<number>; id?: number }; result: MatchInfo };
  preview_disqualification: { ask: { entry?: number | null; player?: string | null; remove_entries?: boolean; id?: number }; result: Consequences };
  register: { ask: { name: string; password: string; label?: string; join_code?: string; as_host?: boolean; id?: number }; result: Login };
  reload: { ask: { dry_run?: boolean; id?: number }; result: Array<Effect> };
  remove_entry: { ask: { entry: number; id?: number }; result: null };
  rename_player: { ask: { player: string; name: string; id?: number }; result: null };
  reset_password: { ask: { player: string; password: string; id?: number }; result: null };
  resume: { ask: { token: string; id?: number }; result: Login };
  retire: { ask: { entry: number; id?: number }; result: null };
  retry_matches: { ask: { id?: number }; result: number };
  revoke_token: { ask: { token_id: number; id?: number }; result: null };
  run_contest: { ask: { contest: string; action: "end" | "final" | "freeze" | "open_sources" | "proceed" | "reveal" | "skip_final" | "start"; id?: number }; result: ContestInfo };
  save_contest: { ask: { plan: ContestPlan; contest?: string | null; whole?: boolean; id?: number }; result: ContestInfo };
  save_draft: { ask: { key: string; league: string; name: string; source: string; task?: string | null; revision?: number; keep?: boolean; earlier?: Array<string>; rename?: boolean; id?: number }; result: DraftInfo };
  save_passes: { ask: { tasks: Array<TaskName>; id?: number }; result: null };
  set_approval: { ask: { required: boolean; id?: number }; result: null };
  set_pace: { ask: { tournament: string; led_by: "broadcast" | "organiser"; id?: number }; result: TournamentInfo };
  set_registration: { ask: { registration: "closed" | "code" | "open"; join_code?: string; id?: number }; result: null };
  start_season: { ask: { league: string; id?: number }; result: number };
  start_tournament: { ask: { tournament: string; id?: number }; result: TournamentInfo };
  stop_comparing: { ask: { id?: number }; result: null };
  submit: { ask: { league: string; source: string; key: string; task?: string | null; name?: string; id?: number }; result: Receipt };
  subscribe: { ask: { topic: string; id?: number }; result: null };
  trial: { ask: { league: string; source: string; task?: string | null; name?: string; opponents?: Array<number>; live?: boolean; replaces?: boolean; id?: number }; result: Report };
  unban_player: { ask: { player: string; id?: number }; result: null };
  unsubscribe: { ask: { topic: string; id?: number }; result: null };
  unwatch: { ask: { stream: number; id?: number }; result: null };
  use_recovery_code: { ask: { name: string; code: string; password: string; label?: string; id?: number }; result: Login };
  use_reset_link: { ask: { key: string; password: string; label?: string; id?: number }; result: Login };
  watch_channel: { ask: { channel?: string; id?: number }; result: number };
  watch_match: { ask: { match: number; trial?: boolean; round?: number; tick?: number; paused?: boolean; speed?: number; input?: string | null; seed?: number | null; id?: number }; result: number };
  withdraw_from_tournament: { ask: { tournament: string; id?: number }; result: null };
  write_hole: { ask: { contest: string; game: string; title: string; statement: string; settings: Record<string, any>; solution: string; more?: string; editing?: string | null; overwrite?: boolean; keep?: boolean; id?: number }; result: Verdict };
}

export interface ResetLink {
  player: string;
  key: string;
  expires_at: number;
}

export interface RetrySafe {
  approve_player: unknown;
  carry_over: unknown;
  check: unknown;
  compare: unknown;
  create_tournament: { key: NonNullable<unknown> };
  debug: unknown;
  delete_draft: unknown;
  enter_tournament: unknown;
  explain: unknown;
  explain_match: unknown;
  find_entries: unknown;
  get_author: unknown;
  get_challenge_history: unknown;
  get_clip: unknown;
  get_contest: unknown;
  get_door: unknown;
  get_draft: unknown;
  get_entry: unknown;
  get_files: unknown;
  get_hall_of_fame: unknown;
  get_leaderboard: unknown;
  get_league: unknown;
  get_manual: unknown;
  get_match: unknown;
  get_matrix: unknown;
  get_matrix_block: unknown;
  get_profile: unknown;
  get_queue: unknown;
  get_recovery_status: unknown;
  get_reset_link: unknown;
  get_rivals: unknown;
  get_site: unknown;
  get_site_page: unknown;
  get_task: unknown;
  get_titles: unknown;
  get_tournament: unknown;
  get_written_hole: unknown;
  hello: unknown;
  hide_entry: unknown;
  list_actions: unknown;
  list_compiling: unknown;
  list_contests: unknown;
  list_drafts: unknown;
  list_entries: unknown;
  list_examples: unknown;
  list_games: unknown;
  list_history: unknown;
  list_leagues: unknown;
  list_matches: unknown;
  list_members: unknown;
  list_news: unknown;
  list_pairings: unknown;
  list_players: unknown;
  list_ratings: unknown;
  list_set_aside: unknown;
  list_tasks: unknown;
  list_tokens: unknown;
  list_tournaments: unknown;
  list_wrong_solutions: unknown;
  log_in: unknown;
  log_out: unknown;
  make_recovery_codes: unknown;
  make_reset_link: unknown;
  mark_news_read: unknown;
  next_round: { after: NonNullable<unknown> };
  open_source: unknown;
  ping: unknown;
  play_friendly: unknown;
  preview_disqualification: unknown;
  reload: unknown;
  resume: unknown;
  retire: unknown;
  save_draft: unknown;
  save_passes: unknown;
  set_approval: unknown;
  stop_comparing: unknown;
  submit: unknown;
  subscribe: unknown;
  trial: unknown;
  unban_player: unknown;
  unsubscribe: unknown;
  watch_channel: unknown;
  watch_match: unknown;
}

export interface Rival {
  warrior: Standing;
  duel: MatrixCell | null;
  likeness: number | null;
}

export interface Rivals {
  best: Array<Rival>;
  worst: Array<Rival>;
  alike: Array<Rival>;
}

export interface Round {
  scores: Array<number>;
  places: Array<[number, number]>;
  state_sha256: string;
}

export interface Row {
  text: string;
  owner?: number;
  current?: boolean;
  watch?: string;
}

export interface Sample {
  tick: number;
  measures: Record<string, Array<number>>;
}

export interface Seat {
  entry: number | null;
  name: string;
  player: string;
  wins: number;
  ties: number;
  losses: number;
  points: number;
  mean_score: number | null;
  margin: number | null;
  exact_mean_score: number | null;
  author: string;
}

export interface Seeding {
  done: number;
  total: number;
}

export interface Showing {
  type: "showing";
  stream: number;
  match: MatchInfo;
  caption: string;
  repeat: boolean;
}

export interface SiteInfo {
  name: string;
  contact: string;
  pages: Array<string>;
}

export interface SitePage {
  title: string;
  markdown: string;
  blocks: Array<any>;
}

export interface Spending {
  name: string;
  wins: number;
  mean_score: number;
  energy: Record<string, number>;
  lines: Array<LineCost>;
  settled: number;
  taken: number;
  source: string;
  label: string;
}

export interface Standing {
  rank: number;
  name: string;
  player: string;
  score: number;
  entry: number | null;
  size: number | null;
  wins: number | null;
  ties: number | null;
  losses: number | null;
  age: number | null;
  solved: number | null;
  medal: string | null;
  exact_score: number | null;
  author: string;
  match: number | null;
}

export interface Takeover {
  tick: number;
  place: number;
  by: number;
  lost_by: number;
}

export interface TaskInfo {
  league: string;
  game: string;
  format: string;
  name: string;
  title: string;
  statement: string;
  examples: Array<Record<string, string>>;
  step_limit: number | null;
  goal: number | null;
  metrics: Array<string>;
  par: Record<string, number>;
  best: Record<string, number>;
  mine: Record<string, number>;
  solvers: number;
  passed: boolean;
}

export interface TaskName {
  league: string;
  task: string;
}

export interface TokenInfo {
  id: number;
  label: string;
  created_at: number;
  current: boolean;
}

export interface Topic {
  title: string;
  text: string;
}

export interface Total {
  folder: string;
  matches: number;
  wins: number;
  ties: number;
  losses: number;
  points: number;
  margin: number | null;
  percent: Percentages | null;
}

export interface Tournament {
  id: number;
  name: string;
  league: string;
  game: string;
  format: string;
  status: string;
  ranked: boolean;
  organiser: string | null;
  entrants: number;
  max_size: number | null;
  round: number;
  rounds: number;
  created_at: number;
  starts_at: number | null;
  started_at: number | null;
  ended_at: number | null;
  every: number | null;
  winners: Array<string>;
  note: string;
  title: string;
  description: string;
  pace: Pace | null;
  between_rounds: boolean;
  refuse_copies: boolean;
  contest: string | null;
  standings: Array<TournamentStanding>;
  tiebreaks: Array<string>;
  revision: number;
  pending: number;
  cues: Array<Cue>;
  next_round_at: number | null;
  brackets: Record<string, string>;
  actions: Array<string>;
}

export interface TournamentInfo {
  id: number;
  name: string;
  league: string;
  game: string;
  format: string;
  status: string;
  ranked: boolean;
  organiser: string | null;
  entrants: number;
  max_size: number | null;
  round: number;
  rounds: number;
  created_at: number;
  starts_at: number | null;
  started_at: number | null;
  ended_at: number | null;
  every: number | null;
  winners: Array<string>;
  note: string;
  title: string;
  description: string;
  pace: Pace | null;
  between_rounds: boolean;
  refuse_copies: boolean;
  contest: string | null;
}

export interface TournamentStanding {
  rank: number;
  name: string;
  player: string;
  score: number;
  entry: number | null;
  seed: number;
  wins: number;
  ties: number;
  losses: number;
  tiebreaks: Record<string, number>;
  status: string;
  medal: string | null;
  record: GameRecord | null;
}

export interface Verdict {
  passed: boolean;
  metrics: Record<string, number>;
  cases: number;
  failure: Failure | null;
}

export interface Vocabulary {
  size: Noun;
  tick: Noun;
  place: Noun;
  effort: string;
  measures: Record<string, string>;
  activity_bits: Record<string, number>;
  alphabet: string;
  bit_fields: Array<[string, number]>;
  lead: string;
  lives: string;
  quotes_percentages: boolean;
}

export interface Waiting {
  position: number;
  done: number;
  total: number;
}

export interface WarriorFile {
  entry: number;
  name: string;
  data: Uint8Array | null;
  author: string;
  submitted_at: number | null;
}

export interface WarriorName {
  entry: number | null;
  name: string;
  player: string;
  author: string;
}

export interface Watchpoint {
  text: string;
  label: string;
}

export interface Welcome {
  protocol: number;
  version: string;
  port: number | null;
  tls: boolean;
  workbench: boolean;
  now: number;
  site: SiteInfo;
  web_port: number | null;
  public_url: string | null;
}

export interface WrittenHole {
  game: string;
  title: string;
  statement: string;
  settings: Record<string, any>;
  solution: string;
}

export interface WrongSolution {
  league: string;
  task: string;
  entry: number;
  text: string;
}
